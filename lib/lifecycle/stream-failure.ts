// Logs a streamed body that fails after its first byte. Fastify only warns of that, and only while it logs requests.
import { finished, Readable } from 'node:stream'
import type { FastifyReply } from 'fastify'
import { logSideError } from '../send/request-context.js'
import { isClientAbort } from './client-abort.js'
import { lateFailureMessage } from './send-problem.js'

/** Where a scope has decorated `send`, one body passes two send wrappers. It must be logged once. */
const watchedBodies = new WeakSet<object>()

export function watchStream(body: object, reply: FastifyReply): void {
  if (reply.request.method === 'HEAD' || watchedBodies.has(body)) return
  watchedBodies.add(body)
  const { raw } = reply
  if (reply.request.raw.httpVersionMajor === 2) {
    // Fastify destroys the response without an error, which an HTTP/2 client would take for a normal end.
    const destroy = raw.destroy.bind(raw)
    raw.destroy = (error) => destroy(error ?? new Error(lateFailureMessage))
  }

  // The stream that reaches the response. It differs from `body` if an `onSend` hook has replaced or wrapped that.
  let piped: Readable | undefined
  raw.once('pipe', (source) => (piped = source))

  try {
    finished(body as Readable, { writable: false }, (error) => {
      if (!error || raw.writableEnded || isClientAbort(error, reply)) return
      // A hook that replaces the body may close the stream that it no longer needs.
      if (error.code === 'ERR_STREAM_PREMATURE_CLOSE' && piped !== body) return
      // A hook's `body.pipe(…)` does not pass errors on. If nobody else listens, pass it on here, or the client would hang.
      if (body instanceof Readable && body.listenerCount('error') === 1) piped?.destroy(error)
      // Before the first byte, Fastify sends the error to the error handlers, and it is logged there.
      if (raw.headersSent) logSideError(reply.request, lateFailureMessage, error)
    })
  } catch {
    // Node does not know this kind of stream, so Fastify's warning is all that there is.
  }
}
