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
  const { raw } = reply.request
  if (!(raw.aborted || reply.raw.destroyed || raw.socket?.destroyed)) return false
  try {
    return isAbort(error) || (isRecord(error) && isAbort(error.cause))
  } catch {
    return false
  }
}

function isAbort(error: unknown): boolean {
  if (!isRecord(error)) return false
  // A database's ECONNRESET has another message.
  const isReset = error.code === 'ECONNRESET' && error.message === 'aborted'
  return isReset || error.name === 'AbortError' || abortCodes.has(error.code)
}
