import type { FastifyBaseLogger, FastifyRequest } from 'fastify'
import type { ProblemDetails } from '../problem/problem.js'
import { isRecord, recordOf, textOf } from '../problem/values.js'
import { appOf } from '../scope.js'
import { loggable } from './loggable.js'

/** A thrown value, boxed because `undefined` can be thrown too. */
export interface Cause {
  error: unknown
  /** The request's fault has nothing for `exposeErrors`. The server's is logged in full, whatever the status. */
  fault?: 'request' | 'server' | undefined
}

/** A line's members. The functions below add to it, since a copy would cost more than the line does. */
type Line = Record<string, unknown>

let knownNoop: unknown

/** What pino, and Fastify without a logger, give for a level that is off. A function's name is slow to read. */
function isOff(write: { name: string }): boolean {
  if (write !== knownNoop && write.name === 'noop') knownNoop = write
  return write === knownNoop
}

export function logProblem(
  request: FastifyRequest,
  problem: ProblemDetails,
  traceId: string | undefined,
  cause: Cause | undefined
): void {
  if (isOff(request.log.error)) return
  const { type, title, status, detail } = problem
  // Extensions are left out: they can be large, and can hold what a user typed.
  const line: Line = { traceId, problem: { type, title, status, detail } }
  if (status < 500 && cause?.fault !== 'server') return logRefusal(request, line, cause, title)

  line.req = viewOf(request)
  if (cause) logError(request.log, line, cause.error)
  else succeeds(() => request.log.error(line, title))
}

/** A `req` serializer finds the whole request, and a logger that has none writes two members and no header. */
function viewOf(request: FastifyRequest): object {
  // Inheriting from the request would do the same, but V8 is slow to make a prototype of it.
  return new Proxy(
    { method: request.method, url: request.url },
    { get: (_, name): unknown => Reflect.get(request, name), has: (_, name) => name in request }
  )
}

/** For what is the client's doing: at `info`, without a stack, and only while requests are logged. */
export function logRefusal(
  request: FastifyRequest,
  line: Line,
  cause: Cause | undefined,
  message: string
): void {
  if (isOff(request.log.info)) return
  if (cause) succeeds(() => (line.error = brief(cause.error)))
  succeeds(() => appOf(request.server).logsRequests(request) && request.log.info(line, message))
}

export function logError(log: FastifyBaseLogger, line: Line, error: unknown, message?: string): void {
  const write = (err: Line): void => {
    line.err = err
    log.error(line, message ?? textOf(err.message) ?? 'Unexpected error')
  }
  if (succeeds(() => write(loggable(error)))) return
  // The app's own serializers can fail too, as on a private member that the copy lacks.
  delete line.req
  if (succeeds(() => write({ ...loggable(error) }))) return
  succeeds(() => write({ message: 'A value was thrown that cannot be read' }))
}

function brief(error: unknown): object {
  if (!isRecord(error)) return loggable(error)
  const { name, message, code, cause } = error
  return {
    type: textOf(name),
    message: textOf(message),
    code: textOf(code),
    cause: textOf(cause) ?? textOf(recordOf(cause).message)
  }
}

function succeeds(run: () => unknown): boolean {
  try {
    run()
    return true
  } catch {
    return false
  }
}
