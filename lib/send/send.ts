import type { OutgoingHttpHeaders } from 'node:http'
import type { FastifyReply } from 'fastify'
import { logSetback, stageOf, traceIdOf } from './exchange.js'
import type { Outgoing } from './exchange.js'
import { dropUnsendableHeaders } from './headers.js'
import { logProblem } from './log.js'
import type { Cause } from './log.js'
import { prepareProblem } from './prepare.js'
import type { Failure } from './prepare.js'

export function sendProblem(
  reply: FastifyReply,
  failure: Failure,
  send?: (body: string) => FastifyReply
): FastifyReply {
  if (hasBegun(reply)) return abandon(reply, failure)
  if (isTooLate(reply, failure.cause)) return reply
  // As a string, and without the handler's serializer, so that no response schema or hook can alter it.
  const { body } = prepareProblem(reply.serializer(null as never), failure)
  return send ? send(body) : reply.send(body)
}

/** After a head that it refused to write for a status without a body, Node drops any body that follows. */
function hasBegun({ raw, request }: FastifyReply): boolean {
  if (raw.headersSent) return true
  const isBodiless = raw.statusCode === 204 || raw.statusCode === 304
  return isBodiless && request.raw.httpVersionMajor === 1 && Boolean(raw.statusMessage)
}

export const lateReplyMessage = 'A reply came after the request had already failed'

/** A handler that outlives its timeout must not put its own status on the problem that is going out. */
export function isTooLate({ request }: FastifyReply, cause?: Cause): boolean {
  const stage = stageOf(request)
  if (stage.name === 'problem' ? !stage.wasThrown : stage.name !== 'timedOut') return false
  if (cause) logSetback(request, lateReplyMessage, cause.error)
  else request.log.warn({ traceId: traceIdOf(request) }, lateReplyMessage)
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
export function cutConnection(reply: FastifyReply): void {
  const { raw, request } = reply.hijack()
  raw.destroy(request.raw.httpVersionMajor === 2 ? new Error(lateFailureMessage) : undefined)
}

function abandon(reply: FastifyReply, { problem, cause }: Failure): FastifyReply {
  const { request } = reply
  if (cause) {
    logSetback(request, lateFailureMessage, cause.error)
  } else {
    logProblem(request, problem, { traceId: traceIdOf(request), errors: problem.errors })
    request.log.warn(lateFailureMessage)
  }
  if (!reply.sent) cutConnection(reply)
  return reply
}
