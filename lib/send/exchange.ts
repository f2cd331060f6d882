import type { FastifyRequest } from 'fastify'
import { scopeOf, settingsOf } from '../scope.js'
import { logError } from './log.js'
import type { Cause } from './log.js'
import { traceIdFrom } from './trace-id.js'

/** A problem in the form that goes on the wire. */
export interface Outgoing {
  status: number
  contentType: string
  body: string
}

/** What is known of a request that is failing. A request that succeeds never has one. */
interface Exchange {
  traceId: string | undefined
  /** The problem that is on its way out. */
  outgoing: Outgoing | undefined
  /** A response with an error status was begun, so that status is not a later error's own. */
  sendBegan: boolean
  /** The error handler has answered, and a handler that is still running has lost the reply. */
  isSettled: boolean
  /** What was thrown, if it was not an error. */
  nonError: Cause | undefined
}

const exchangeKey = Symbol.for('fastify-problem-details.exchange')

type Tracked = FastifyRequest & { [exchangeKey]?: Exchange }

export function knownExchange(request: Tracked): Exchange | undefined {
  return request[exchangeKey]
}

export function exchangeOf(request: Tracked): Exchange {
  return (request[exchangeKey] ??= {
    traceId: undefined,
    outgoing: undefined,
    sendBegan: false,
    isSettled: false,
    nonError: undefined
  })
}

/** The same id for every log line about one request. */
export function traceIdOf(
  request: FastifyRequest,
  settings = settingsOf(scopeOf(request))
): string | undefined {
  const { traceId: custom } = settings
  if (custom === false) return undefined
  const exchange = exchangeOf(request)
  if (exchange.traceId === undefined) {
    // Set first: it stands if the app's function fails, and that failure is logged under it.
    exchange.traceId = traceIdFrom(request.raw.headers.traceparent)
    const given = custom && attempt(request, 'The traceId option', () => custom(request))
    if (typeof given === 'string' && given !== '') exchange.traceId = given
  }
  return exchange.traceId
}

/** Logs something that went wrong beside the problem itself. */
export function logSetback(request: FastifyRequest, message: string, error: unknown): void {
  logError(request.log, { traceId: traceIdOf(request) }, error, message)
}

/** Runs code of the app's. If it throws, that is logged, and the result is `undefined`. */
export function attempt<Result>(
  request: FastifyRequest,
  what: string,
  run: () => Result
): Result | undefined {
  try {
    const result = run()
    if (!(result instanceof Promise)) return result
    result.catch((error: unknown) => logSetback(request, `${what} failed`, error))
    throw new TypeError(`${what} must be synchronous, and returned a promise.`)
  } catch (error) {
    logSetback(request, `${what} failed`, error)
    return undefined
  }
}
