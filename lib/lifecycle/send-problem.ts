// Sends a problem, or does what is left to do where the reply can no longer take one.
import type { OutgoingHttpHeaders } from 'node:http'
import type { FastifyReply, FastifyRequest } from 'fastify'
import { isError } from '../data/values.js'
import { decideDisclosure, toCause } from '../disclosure/disclosure.js'
import { logProblem } from '../log/lines.js'
import type { Cause, Failure } from '../problem/failure.js'
import { dropUnsendableHeaders } from '../send/headers.js'
import { prepareProblem } from '../send/prepare.js'
import type { PreparedResponse } from '../send/represent.js'
import { getTraceId, logSideError, runGuarded } from '../send/request-context.js'
import { beginProblem, getStage } from './stages.js'

export const lateReplyMessage = 'A reply came after the request had already failed'
export const lateFailureMessage = 'The request failed after its response had begun'

/** `send` replaces `reply.send`, for a caller that is inside `reply.send` already. */
export function sendProblem(
  reply: FastifyReply,
  failure: Failure,
  send?: (body: string) => FastifyReply
): FastifyReply {
  if (hasResponseBegun(reply)) return abandonResponse(reply, failure)
  if (hasRequestFailed(reply)) return dropLateReply(reply, failure.cause)
  // The body is a string and the handler's serializer is removed, so no schema or serializer can alter the problem.
  const { body } = startProblem(reply.serializer(null as never), failure)
  return send ? send(body) : reply.send(body)
}

/** Prepares and logs the problem, and moves the request to its last stage. The caller writes the body. */
export function startProblem(reply: FastifyReply, failure: Failure): PreparedResponse {
  failure.cause ??= findHandledError(reply.request, failure.problem.status)
  const response = prepareProblem(reply, failure)
  beginProblem(reply.request, response, failure.wasThrown ?? false)
  return response
}

/** A problem that one of the app's error handlers sends is logged with the error that the handler was given. */
function findHandledError(request: FastifyRequest, status: number): Cause | undefined {
  const stage = getStage(request)
  if (!('error' in stage)) return undefined
  const { error } = stage
  const read = (): Cause | undefined =>
    isError(error) ? toCause(error, decideDisclosure(error, status)) : undefined
  return runGuarded(request, 'Reading the thrown value', read) ?? { error }
}

function hasResponseBegun({ raw, request }: FastifyReply): boolean {
  if (raw.headersSent) return true
  // Once Node has tried to write the head of a 204 or 304, it drops any body, even if that head was refused.
  const isBodiless = raw.statusCode === 204 || raw.statusCode === 304
  return isBodiless && request.raw.httpVersionMajor === 1 && Boolean(raw.statusMessage)
}

/** Logs the failure and cuts the connection, because half a response cannot become a problem. */
function abandonResponse(reply: FastifyReply, { problem, cause, wasThrown }: Failure): FastifyReply {
  const { request } = reply
  if (cause) {
    logSideError(request, lateFailureMessage, cause.error)
  } else {
    logProblem(request, problem, { traceId: getTraceId(request), errors: problem.errors })
    request.log.warn(lateFailureMessage)
  }
  // A problem counts as sent from its first byte. A thrown error that gets here all the same has stopped it half way.
  if (!(wasThrown ? hasEnded(reply) : reply.sent)) cutConnection(reply)
  return reply
}

/** Whether a timeout or a thrown error has taken the reply away from a route handler that is still running. */
export function hasRequestFailed({ request }: FastifyReply): boolean {
  const stage = getStage(request)
  return stage.name === 'timedOut' || (stage.name === 'sendingProblem' && stage.wasThrown)
}

/** Logs such a handler's reply and sends nothing, so that its status does not land on the problem. */
export function dropLateReply(reply: FastifyReply, cause?: Cause): FastifyReply {
  const { request } = reply
  if (cause) logSideError(request, lateReplyMessage, cause.error)
  else request.log.warn({ traceId: getTraceId(request) }, lateReplyMessage)
  return reply
}

/** Logs the error that stopped the request's problem, and writes that problem straight to the raw response. */
export function resendWithoutHooks(reply: FastifyReply, error: unknown): void {
  const { request } = reply
  const stage = getStage(request)
  logSideError(request, 'An error arose while a problem was being sent', error)
  if (stage.name !== 'sendingProblem') return cutConnection(reply)

  const { status, contentType, body } = stage.response
  dropUnsendableHeaders(reply)
  reply.type(contentType).header('content-length', Buffer.byteLength(body))
  try {
    reply.raw.writeHead(status, reply.getHeaders() as OutgoingHttpHeaders)
    reply.raw.end(body)
  } catch (writeError) {
    logSideError(request, 'The problem could not be written', writeError)
    cutConnection(reply)
  }
}

/** Ends the response so that the client sees it as broken. Without an error, HTTP/2 would end it normally. */
export function cutConnection(reply: FastifyReply): void {
  const { raw, request } = reply.hijack()
  raw.destroy(request.raw.httpVersionMajor === 2 ? new Error(lateFailureMessage) : undefined)
}

/**
 * Makes `reply.sent` true whenever `isSent` says so, which stops Fastify from running later hooks and the handler.
 * `reply.hijack()` would do that too, but it also drops the running `onSend` hooks and leaves the handler's trace open.
 */
export function countAsSent(reply: FastifyReply, isSent: () => boolean): void {
  Object.defineProperty(reply, 'sent', { configurable: true, get: () => hasEnded(reply) || isSent() })
}

/** Fastify's own `reply.sent`, which `countAsSent` does not change. */
function hasEnded(reply: FastifyReply): boolean {
  return Reflect.get(Object.getPrototypeOf(reply) as object, 'sent', reply) === true
}
