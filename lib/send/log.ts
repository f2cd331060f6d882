import { inspect } from 'node:util'
import type { FastifyBaseLogger, FastifyRequest } from 'fastify'
import { isRequestLoggingOff } from '../fastify-internals.js'
import type { ProblemDetails } from '../problem/problem.js'
import { isError, isRecord, textOf } from '../problem/values.js'

/** A thrown value, boxed because `undefined` can be thrown too. */
export interface Cause {
  error: unknown
}

export function logProblem(request: FastifyRequest, problem: ProblemDetails, cause: Cause | undefined): void {
  const { type, title, status, detail, traceId } = problem
  // Extensions are left out: they can be large, and can hold what a user typed.
  const summary = { type, title, status, detail }
  if (status < 500) return logRefusal(request, { traceId, problem: summary }, cause, title)

  const fields = { traceId, problem: summary, req: request }
  if (cause) logError(request.log, fields, cause.error)
  else written(() => request.log.error(fields, title))
}

/** For what is the client's doing: at `info`, without a stack, and only while requests are logged. */
export function logRefusal(
  request: FastifyRequest,
  fields: object,
  cause: Cause | undefined,
  message: string
): void {
  const write = (line: object): void => {
    if (!isRequestLoggingOff(request.server, request)) request.log.info(line, message)
  }
  if (!cause || !written(() => write({ ...fields, error: brief(cause.error) }))) written(() => write(fields))
}

/** An error's getters can throw inside the logger, so each try asks less of it. */
export function logError(log: FastifyBaseLogger, fields: object, error: unknown, message?: string): void {
  const write = (err: { message: unknown }): void =>
    log.error({ ...fields, err }, message ?? textOf(err.message) ?? 'Unexpected error')

  if (written(() => write(isError(error) ? error : inspected(error)))) return
  if (written(() => write(inspected(error)))) return
  written(() => write({ message: 'A value was thrown that cannot be read' }))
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

function written(write: () => void): boolean {
  try {
    write()
    return true
  } catch {
    return false
  }
}
