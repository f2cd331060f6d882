import type { FastifyReply, FastifyRequest } from 'fastify'
import { isCovered, scopeOf } from '../scope.js'
import { exchangeOf, knownExchange, logSetback, traceIdOf } from '../send/exchange.js'
import { resetHeaders } from '../send/headers.js'
import { logRefusal } from '../send/log.js'
import { resendDirectly, sendProblem } from '../send/send.js'
import { isClientAbort } from './client-abort.js'
import { thrownFailure } from './thrown.js'

export function handleError(error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const exchange = exchangeOf(request)
  exchange.nonError = undefined

  if (isClientAbort(error, reply)) {
    // After a 408 it was the server that closed the connection, and that problem has been logged.
    if (exchange.outgoing) return
    logRefusal(request, { traceId: traceIdOf(request) }, { error }, 'The client closed the connection')
    return
  }

  if (exchange.outgoing && !reply.raw.headersSent) {
    logSetback(request, 'An error arose while a problem was being sent', error)
    resendDirectly(reply, exchange.outgoing)
    return
  }

  const failure = thrownFailure(error, reply)
  resetHeaders(reply, failure.problem.status, failure.headers)
  sendProblem(reply, failure)
  exchange.isSettled = true
}

/** For a root without the plugin, which still gets the requests that miss the routes of a scope with it. */
export function handleRouteMissError(
  error: unknown,
  request: FastifyRequest,
  reply: FastifyReply
): void | Promise<void> {
  if (request.is404 && isCovered(scopeOf(request))) return handleError(error, request, reply)
  // At once: `reply.send(error)` in a hook stops the request only if the response ends synchronously.
  if (error instanceof Error) throw error
  // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- passed on as it came
  return Promise.reject(error)
}

/**
 * Fastify sends a non-error that a synchronous error handler rethrows as a body, with a 200. Remembering it here
 * lets `rethrownValue` send it back to the error handlers.
 */
export function noteNonError(
  request: FastifyRequest,
  _reply: FastifyReply,
  error: unknown,
  done: () => void
): void {
  let isPlain = true
  try {
    isPlain = !(error instanceof Error)
  } catch {
    // A proxy can refuse to say.
  }
  if (isPlain && isCovered(scopeOf(request))) exchangeOf(request).nonError = { error }
  done()
}

export function rethrownValue(reply: FastifyReply, payload: unknown): unknown {
  const nonError = knownExchange(reply.request)?.nonError
  if (!nonError || nonError.error !== payload || reply.statusCode >= 400) return undefined
  // A hook can only fail with something truthy.
  return payload || new Error(`${String(payload)} was thrown`)
}
