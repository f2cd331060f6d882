import type { Http2ServerResponse } from 'node:http2'
import type { FastifyReply } from 'fastify'
import { isRecord } from '../problem/values.js'
import { enter, stageOf, traceIdOf } from '../send/exchange.js'
import { logClientAbort } from '../send/log.js'
import { countAsSent } from './counts-as-sent.js'

const abortCodes = new Set<unknown>([
  'ABORT_ERR',
  'ERR_CANCELED',
  'ERR_STREAM_PREMATURE_CLOSE',
  'ERR_STREAM_UNABLE_TO_PIPE'
])

/** Whether the client has gone and `error` only says so. Any other error is still the server's. */
export function isClientAbort(error: unknown, reply: FastifyReply): boolean {
  if (!isConnectionGone(reply)) return false
  try {
    const reasons = [error, isRecord(error) ? error.cause : undefined]
    return reasons.some(isAbort) && !wasEndedByServer(reply)
  } catch {
    return false
  }
}

/** Not `request.raw.aborted`: Node also sets that when the server itself stops reading. */
function isConnectionGone({ raw, request }: FastifyReply): boolean {
  const { stream } = raw as unknown as Partial<Http2ServerResponse>
  if (stream) return stream.destroyed || stream.closed
  return raw.destroyed || (raw.socket ?? request.raw.socket)?.destroyed === true
}

/** `pipeline` destroys the response with its source's error. A client that leaves sets no error on it. */
function wasEndedByServer({ raw, request }: FastifyReply): boolean {
  const { errored } = (raw as unknown as Partial<Http2ServerResponse>).stream ?? raw
  return isAbort(errored) && errored !== request.raw.errored
}

function isAbort(error: unknown): boolean {
  if (!isRecord(error)) return false
  // A database's ECONNRESET has another message.
  const isReset = error.code === 'ECONNRESET' && error.message === 'aborted'
  return isReset || error.name === 'AbortError' || abortCodes.has(error.code)
}

/** With nginx's status for a client that has gone, so that hooks count no server error. */
const nothing = { status: 499, contentType: 'text/plain', body: '' }

/** Nobody reads it, but `onSend` hooks may have things to release. */
export function answerNobody(error: unknown, reply: FastifyReply): void {
  const { request } = reply
  // After a 408 it was the server that closed the connection, and that problem has been logged.
  if (stageOf(request).name !== 'problem') {
    logClientAbort(request, traceIdOf(request), error)
    enter(request, { name: 'problem', outgoing: nothing, wasThrown: true })
    if (!reply.raw.headersSent) reply.code(nothing.status).type(nothing.contentType).send(nothing.body)
  }
  countAsSent(reply, () => true)
}
