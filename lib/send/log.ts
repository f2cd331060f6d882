// Writes the plugin's log lines. Nothing here throws, whatever the logger or the error does.
import type { FastifyBaseLogger, FastifyRequest } from 'fastify'
import type { LogLevel } from '../options.js'
import { listFields } from '../problem/field-errors.js'
import type { ProblemDetails } from '../problem/problem.js'
import { isRecord, recordOf, textOf } from '../problem/values.js'
import { appOf } from '../scope.js'
import { removeCredentials } from './credentials.js'
import { loggable } from './loggable.js'

/** A thrown value, boxed because `undefined` can be thrown too. */
export interface Cause {
  error: unknown
  /** The request's fault has nothing for `exposeErrors`. The server's is logged in full, whatever the status. */
  fault?: 'request' | 'server' | undefined
}

/** A line's members. The functions below add to it, since a copy would cost more than the line does. */
type Line = Record<string, unknown>

export interface ProblemLine {
  traceId: string | undefined
  cause?: Cause | undefined
  /** The problem's `errors`, before `customize` could rename or reshape them. */
  errors?: unknown
  /** What the `log` option chose. */
  level?: LogLevel | undefined
}

const maxFields = 20

/** pino, and Fastify without a logger, give a function of this name for a level that is off. */
function isOff(log: FastifyBaseLogger, level: LogLevel): boolean {
  return log[level]?.name === 'noop'
}

export function logProblem(
  request: FastifyRequest,
  { type, title, status, detail }: ProblemDetails,
  { traceId, cause, errors, level: chosenLevel }: ProblemLine
): void {
  const isServerFault = cause?.fault ? cause.fault === 'server' : status >= 500
  const level = chosenLevel ?? (isServerFault ? 'error' : status >= 500 ? 'warn' : 'info')
  if (isOff(request.log, level)) return
  if (!chosenLevel && level === 'info' && !logsRequests(request)) return

  // Extensions are left out: they can be large, and can hold what a user typed.
  const line: Line = { traceId, problem: { type, title, status, detail: safeText(detail) } }
  if (errors) succeeds(() => (line.fields = listFields(errors)?.slice(0, maxFields)))
  if (isServerFault) line.req = viewRequest(request)

  if (isServerFault && cause) return logError(request.log, line, cause.error, undefined, level)
  if (cause) succeeds(() => (line.error = summarizeError(cause.error, line.fields !== undefined)))
  succeeds(() => request.log[level](line, title))
}

export function logClientAbort(request: FastifyRequest, traceId: string | undefined, error: unknown): void {
  if (!logsRequests(request)) return
  succeeds(() =>
    request.log.info({ traceId, error: summarizeError(error) }, 'The client closed the connection')
  )
}

export function logError(
  log: FastifyBaseLogger,
  line: Line,
  error: unknown,
  message?: string,
  level: LogLevel = 'error'
): void {
  const write = (err: Line): void => {
    line.err = err
    log[level](line, message ?? textOf(err.message) ?? 'Unexpected error')
  }
  if (succeeds(() => write(loggable(error)))) return
  // The app's own serializers can fail too, as on a private member that the copy lacks.
  delete line.req
  if (succeeds(() => write({ ...loggable(error) }))) return
  succeeds(() => write({ message: 'A value was thrown that cannot be read' }))
}

/** The app can decide this with a function, which may throw. */
function logsRequests(request: FastifyRequest): boolean {
  let isOn = false
  succeeds(() => (isOn = appOf(request.server).logsRequests(request)))
  return isOn
}

/** A `req` serializer finds the whole request, and a logger that has none writes two members and no header. */
function viewRequest(request: FastifyRequest): object {
  const url = removeCredentials(request.url)
  // Inheriting from the request would do the same, but V8 is slow to make a prototype of it.
  return new Proxy(
    { method: request.method, url },
    {
      get: (_, name): unknown => (name === 'url' ? url : Reflect.get(request, name)),
      has: (_, name) => name in request
    }
  )
}

/** What a line says of an error that is not the server's fault: no stack, and no members. */
function summarizeError(error: unknown, isAboutFields = false): object | undefined {
  if (!isRecord(error)) return loggable(error)
  const messageOf = (one: unknown): string | undefined =>
    isAboutFields && isFromValidator(one) ? undefined : safeText(recordOf(one).message ?? one)
  const summary = {
    type: textOf(error.name),
    message: messageOf(error),
    code: textOf(error.code),
    cause: messageOf(error.cause)
  }
  return Object.values(summary).some(Boolean) ? summary : undefined
}

/** The message of a parser's or a validation library's error can quote the submitted value. */
function isFromValidator(error: unknown): boolean {
  const { name, validationContext, issues, details, inner, errors } = recordOf(error)
  return (
    name === 'SyntaxError' ||
    validationContext !== undefined ||
    [issues, details, inner, errors].some(Array.isArray)
  )
}

function safeText(text: unknown): string | undefined {
  return textOf(text) && removeCredentials(text as string)
}

function succeeds(run: () => unknown): boolean {
  try {
    run()
    return true
  } catch {
    return false
  }
}
