import type { OutgoingHttpHeaders } from 'node:http'
import type { FastifyReply } from 'fastify'
import { knownExchange, logSetback, traceIdOf } from './exchange.js'
import type { Outgoing } from './exchange.js'
import { dropUnsendableHeaders } from './headers.js'
import { logProblem } from './log.js'
import type { Cause } from './log.js'
import { prepareProblem } from './prepare.js'
import type { Failure } from './prepare.js'

/** Displaces a serializer that the handler set. An object can still come, from an error handler of the app's. */
const asWritten = (payload: unknown): string =>
  typeof payload === 'string' ? payload : JSON.stringify(payload)

export function sendProblem(reply: FastifyReply, failure: Failure): FastifyReply {
  if (reply.raw.headersSent) return abandon(reply, failure)
  if (isTooLate(reply, failure.cause)) return reply
  // Sent as a string, so that no response schema or preSerialization hook can alter it.
  return reply.serializer(asWritten).send(prepareProblem(reply, failure).body)
}

/** A handler that outlives its timeout must not put its own status on the problem that is going out. */
export function isTooLate({ request }: FastifyReply, cause?: Cause): boolean {
  if (!knownExchange(request)?.isSettled) return false
  const message = 'A reply came after the request had already failed'
  if (cause) logSetback(request, message, cause.error)
  else request.log.warn({ traceId: traceIdOf(request) }, message)
  return true
}

/** For a problem that failed on its way through the onSend hooks: writes it without them. */
export function resendDirectly(reply: FastifyReply, { status, contentType, body }: Outgoing): void {
  dropUnsendableHeaders(reply)
  reply.type(contentType).header('content-length', Buffer.byteLength(body))
  try {
    reply.raw.writeHead(status, reply.getHeaders() as OutgoingHttpHeaders)
    reply.raw.end(body)
  } catch (error) {
    logSetback(reply.request, 'The problem could not be written', error)
    cutConnection(reply)
  }
}

export const lateFailureMessage = 'The request failed after its response had begun'

/** So that a client cannot take half a body for a whole one. HTTP/2 says so only if it is given an error. */
function cutConnection({ raw, request }: FastifyReply): void {
  raw.destroy(request.raw.httpVersionMajor === 2 ? new Error(lateFailureMessage) : undefined)
}

function abandon(reply: FastifyReply, { problem, cause }: Failure): FastifyReply {
  const { request } = reply
  if (cause) {
    logSetback(request, lateFailureMessage, cause.error)
  } else {
    logProblem(request, problem, traceIdOf(request), undefined)
    request.log.warn(lateFailureMessage)
  }
  if (!reply.sent) cutConnection(reply)
  return reply
}
