// A client that leaves makes the handler's streams and signals fail. Those errors are not the server's fault.
import type { Http2ServerResponse } from 'node:http2'
import type { FastifyReply } from 'fastify'
import { isRecord } from '../data/values.js'
import { logClientAbort } from '../log/lines.js'
import { getTraceId } from '../send/request-context.js'
import { countAsSent } from './send-problem.js'
import { beginProblem, getStage } from './stages.js'

const abortCodes = new Set<unknown>([
  'ABORT_ERR',
  'ERR_CANCELED',
  'ERR_STREAM_PREMATURE_CLOSE',
  'ERR_STREAM_UNABLE_TO_PIPE'
])

/** Whether the client has left and `error` says no more than that. Any other error is still the server's. */
export function isClientAbort(error: unknown, reply: FastifyReply): boolean {
  if (!isConnectionGone(reply)) return false
  try {
    const reasons = [error, isRecord(error) ? error.cause : undefined]
    return reasons.some(isAbortError) && !wasEndedByServer(reply)
  } catch {
    // Anything can be thrown, also an object whose getters throw.
    return false
  }
}

/** `request.raw.aborted` cannot tell this, because Node also sets it when the server stops reading. */
function isConnectionGone({ raw, request }: FastifyReply): boolean {
  const { stream } = raw as unknown as Partial<Http2ServerResponse>
  if (stream) return stream.destroyed || stream.closed
  return raw.destroyed || (raw.socket ?? request.raw.socket)?.destroyed === true
}

/** When an upstream dies, `pipeline` destroys the response with that error. A client that leaves sets no error on it. */
function wasEndedByServer({ raw, request }: FastifyReply): boolean {
  const { errored } = (raw as unknown as Partial<Http2ServerResponse>).stream ?? raw
  return isAbortError(errored) && errored !== request.raw.errored
}

function isAbortError(error: unknown): boolean {
  if (!isRecord(error)) return false
  // The message tells Node's HTTP abort from a database's ECONNRESET.
  const isReset = error.code === 'ECONNRESET' && error.message === 'aborted'
  return isReset || error.name === 'AbortError' || abortCodes.has(error.code)
}

/** 499 is nginx's status for a client that has left. With it, hooks that count 5xx responses count nothing. */
const emptyResponse = { status: 499, contentType: 'text/plain', body: '' }

/** Sends a response that nobody will read, because `onSend` hooks may have things to release. */
export function answerClientAbort(error: unknown, reply: FastifyReply): void {
  const { request } = reply
  const stage = getStage(request).name
  if (stage !== 'sendingProblem') {
    // A disconnected request has a problem already, such as a 408. That has been logged, and needs no second line.
    if (stage !== 'disconnected') logClientAbort(request, getTraceId(request), error)
    beginProblem(request, emptyResponse, true)
    if (!reply.raw.headersSent)
      reply.code(emptyResponse.status).type(emptyResponse.contentType).send(emptyResponse.body)
  }
  countAsSent(reply, () => true)
}
