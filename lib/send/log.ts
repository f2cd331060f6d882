import { inspect } from 'node:util'
import type { FastifyBaseLogger, FastifyRequest } from 'fastify'
import { isRequestLoggingOff } from '../fastify-internals.js'
import type { ProblemDetails } from '../problem/problem.js'
import { isError, isRecord, textOf } from '../problem/values.js'

/** A thrown value, boxed because `undefined` can be thrown too. */
export interface Cause {
  error: unknown
}

/** A line's members. The functions below add to it, since a copy would cost more than the line does. */
type Line = Record<string, unknown>

export function logProblem(
  request: FastifyRequest,
  problem: ProblemDetails,
  traceId: string | undefined,
  cause: Cause | undefined
): void {
  const { type, title, status, detail } = problem
  // Extensions are left out: they can be large, and can hold what a user typed.
  const line: Line = { traceId, problem: { type, title, status, detail } }
  if (status < 500) return logRefusal(request, line, cause, title)

  line.req = request
  if (cause) logError(request.log, line, cause.error)
  else succeeds(() => request.log.error(line, title))
}

/** For what is the client's doing: at `info`, without a stack, and only while requests are logged. */
export function logRefusal(
  request: FastifyRequest,
  line: Line,
  cause: Cause | undefined,
  message: string
): void {
  if (cause) succeeds(() => (line.error = brief(cause.error)))
  succeeds(() => isRequestLoggingOff(request.server, request) || request.log.info(line, message))
}

/** An error's getters can throw inside the logger, so each try asks less of it. */
export function logError(log: FastifyBaseLogger, line: Line, error: unknown, message?: string): void {
  const write = (err: { message: unknown }): void => {
    line.err = err
    log.error(line, message ?? textOf(err.message) ?? 'Unexpected error')
  }

  if (succeeds(() => write(isError(error) ? error : inspected(error)))) return
  if (succeeds(() => write(inspected(error)))) return
  succeeds(() => write({ message: 'A value was thrown that cannot be read' }))
}

function brief(error: unknown): object {
  if (!isRecord(error)) return inspected(error)
  const { name, message, code, cause } = error
  return {
    type: textOf(name),
    message: textOf(message),
    code: textOf(code),
    cause: isRecord(cause) ? textOf(cause.message) : textOf(cause)
  }
}

function inspected(value: unknown): { message: string } {
  return { message: typeof value === 'string' ? value : inspect(value, { breakLength: Infinity }) }
}

function succeeds(run: () => unknown): boolean {
  try {
    run()
    return true
  } catch {
    return false
  }
}
