// Writes the plugin's log lines. Nothing here throws, whatever the logger or the error does.
import type { FastifyBaseLogger, FastifyInstance, FastifyRequest } from 'fastify'
import { asRecord, asText, isRecord } from '../data/values.js'
import type { LogLevel } from '../options.js'
import { callIfDeclared, getDeclaration, isProblemType } from '../problem/define-problem.js'
import type { Cause } from '../problem/failure.js'
import { listFields } from '../problem/field-errors.js'
import type { ProblemDetails } from '../problem/problem.js'
import { getAppState } from '../scope.js'
import { copyForLog, copyText } from './loggable.js'

/** The members of a log line. */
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

/**
 * Whether a line of this level would be dropped, so that it need not be built. pino, and Fastify without a logger,
 * give a function named `noop` for such a level.
 */
function isOff(log: FastifyBaseLogger, level: LogLevel): boolean {
  return log[level]?.name === 'noop'
}

/** `source` is the request, or the app for bytes that never became one. */
export function logProblem(
  source: FastifyRequest | FastifyInstance,
  { type, title, status, detail }: ProblemDetails,
  { traceId, cause, errors, level: chosenLevel }: ProblemLine
): void {
  const isServerFault = cause?.blame ? cause.blame === 'server' : status >= 500
  // A 500 that the request caused is only a warning, so that clients cannot fill the log with errors.
  const level = chosenLevel ?? (isServerFault ? 'error' : status >= 500 ? 'warn' : 'info')
  if (isOff(source.log, level)) return
  if (!chosenLevel && level === 'info' && !logsRequests(source)) return

  // Extensions are left out: they can be large, and can hold what a user typed.
  const line: Line = { traceId, problem: { type, title, status, detail: toSafeText(detail) } }
  if (errors) succeeds(() => addFields(line, errors))
  if (isServerFault && isRequest(source)) line.req = viewRequest(source)

  if (isServerFault && cause) {
    // A declared problem is no `Error`, and has no message to be logged under.
    const { error } = cause
    let isDeclared = false
    succeeds(() => (isDeclared = isProblemType(error) || getDeclaration(error) !== undefined))
    if (!isDeclared) return logError(source.log, line, error, undefined, level)
    return logError(source.log, line, callIfDeclared(error), title, level)
  }
  if (cause) succeeds(() => (line.error = summarizeError(cause.error, line.fields !== undefined)))
  succeeds(() => source.log[level](line, title))
}

function addFields(line: Line, errors: unknown): void {
  const fields = listFields(errors)
  line.fields = fields?.slice(0, maxFields)
  if (fields && fields.length > maxFields) line.moreFields = fields.length - maxFields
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
    log[level](line, message ?? asText(err.message) ?? 'Unexpected error')
  }
  if (succeeds(() => write(copyForLog(error)))) return
  // The app's serializers can throw too, for example on a private member that the error's copy lacks.
  delete line.req
  if (succeeds(() => write({ ...copyForLog(error) }))) return
  succeeds(() => write({ message: 'A value was thrown that cannot be read' }))
}

function isRequest(source: FastifyRequest | FastifyInstance): source is FastifyRequest {
  return !('addHook' in source)
}

/** The app can decide this with a function, which may throw. */
function logsRequests(source: FastifyRequest | FastifyInstance): boolean {
  let isOn = false
  const [app, request] = isRequest(source) ? [source.server, source] : [source]
  succeeds(() => (isOn = getAppState(app).logsRequests(request)))
  return isOn
}

/**
 * The request as a line holds it. A `req` serializer can read all of it. A logger without one sees only the method
 * and the URL, and so writes no header.
 */
function viewRequest(request: FastifyRequest): object {
  const url = copyText(request.url)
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
  if (!isRecord(error)) return copyForLog(error)
  const messageOf = (one: unknown): string | undefined =>
    isAboutFields && isFromValidator(one) ? undefined : toSafeText(asRecord(one).message ?? one)
  const summary = {
    type: asText(error.name),
    message: messageOf(error),
    code: asText(error.code),
    cause: messageOf(error.cause)
  }
  return Object.values(summary).some(Boolean) ? summary : undefined
}

/** The message of a parser's or a validation library's error can quote the submitted value. */
function isFromValidator(error: unknown): boolean {
  const { name, validationContext, issues, details, inner, errors } = asRecord(error)
  return (
    name === 'SyntaxError' ||
    validationContext !== undefined ||
    [issues, details, inner, errors].some(Array.isArray)
  )
}

function toSafeText(text: unknown): string | undefined {
  return asText(text) && copyText(text as string)
}

function succeeds(run: () => unknown): boolean {
  try {
    run()
    return true
  } catch {
    return false
  }
}
