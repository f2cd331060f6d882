import type { FastifyReply, FastifyRequest } from 'fastify'
import { knownExchange, logSetback, traceIdOf } from '../send/exchange.js'
import { resetHeaders } from '../send/headers.js'
import { logRefusal } from '../send/log.js'
import { resendDirectly, sendProblem } from '../send/send.js'
import { isClientAbort } from './client-abort.js'
import { thrownFailure } from './thrown.js'

export function handleError(error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  if (isClientAbort(error, reply)) {
    logRefusal(request, { traceId: traceIdOf(request) }, { error }, 'The client closed the connection')
    return
  }

  const outgoing = knownExchange(request)?.outgoing
  if (outgoing && !reply.raw.headersSent) {
    logSetback(request, 'An error arose while a problem was being sent', error)
    resendDirectly(reply, outgoing)
    return
  }

  const failure = thrownFailure(error, reply)
  resetHeaders(reply, failure.problem.status, failure.headers)
  sendProblem(reply, failure)
}
