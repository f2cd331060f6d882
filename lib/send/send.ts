import type { OutgoingHttpHeaders } from 'node:http'
import type { FastifyReply } from 'fastify'
import { logSetback, traceIdOf } from './exchange.js'
import type { Outgoing } from './exchange.js'
import { dropUnsendableHeaders } from './headers.js'
import { logProblem } from './log.js'
import { prepareProblem } from './prepare.js'
import type { Failure } from './prepare.js'

/** Displaces a serializer that the handler set. An object can still come, from an error handler of the app's. */
const asWritten = (payload: unknown): string =>
  typeof payload === 'string' ? payload : JSON.stringify(payload)

export function sendProblem(reply: FastifyReply, failure: Failure): FastifyReply {
  if (reply.raw.headersSent) return abandon(reply, failure)
  // Sent as a string, so that no response schema or preSerialization hook can alter it.
  return reply.serializer(asWritten).send(prepareProblem(reply, failure).body)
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
    reply.raw.destroy()
  }
}

/** Too late for a problem. Ending the connection keeps a client from taking half a body for a whole one. */
function abandon(reply: FastifyReply, { problem, cause }: Failure): FastifyReply {
  const { request } = reply
  const message = 'The request failed after its response had begun'
  if (cause) {
    logSetback(request, message, cause.error)
  } else {
    logProblem(request, { ...problem, traceId: traceIdOf(request) }, undefined)
    request.log.warn(message)
  }
  if (!reply.sent) reply.raw.destroy()
  return reply
}
