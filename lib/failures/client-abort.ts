import type { Http2ServerResponse } from 'node:http2'
import type { FastifyReply } from 'fastify'
import { isRecord } from '../problem/values.js'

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
    return isAbort(error) || (isRecord(error) && isAbort(error.cause))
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

function isAbort(error: unknown): boolean {
  if (!isRecord(error)) return false
  // A database's ECONNRESET has another message.
  const isReset = error.code === 'ECONNRESET' && error.message === 'aborted'
  return isReset || error.name === 'AbortError' || abortCodes.has(error.code)
}
