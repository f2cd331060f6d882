import { finished, Readable } from 'node:stream'
import type { FastifyReply } from 'fastify'
import { lateFailureMessage } from '../send/send.js'
import { logSetback } from '../send/exchange.js'
import { isClientAbort } from './client-abort.js'

/** A body passes two wrappers where a scope has decorated `send`. */
const watchedBodies = new WeakSet<object>()

/**
 * Watches a streamed body. If it fails after its first byte, Fastify only warns, and not even that with request
 * logging off.
 */
export function watchStream(body: object, reply: FastifyReply): void {
  if (reply.request.method === 'HEAD' || watchedBodies.has(body)) return
  watchedBodies.add(body)
  const { raw } = reply
  if (reply.request.raw.httpVersionMajor === 2) {
    // Fastify destroys the response without an error, which HTTP/2 sends as a normal end.
    const destroy = raw.destroy.bind(raw)
    raw.destroy = (error) => destroy(error ?? new Error(lateFailureMessage))
  }
  let piped: Readable | undefined
  raw.once('pipe', (source) => (piped = source))

  try {
    finished(body as Readable, { writable: false }, (error) => {
      if (!error || raw.writableEnded || isClientAbort(error, reply)) return
      // A hook that sends something else may close the stream that it replaced.
      if (error.code === 'ERR_STREAM_PREMATURE_CLOSE' && piped !== body) return
      // A hook's bare `pipe` passes no error on, and this listener alone has kept it from being uncaught.
      if (body instanceof Readable && body.listenerCount('error') === 1) piped?.destroy(error)
      if (raw.headersSent) logSetback(reply.request, lateFailureMessage, error)
    })
  } catch {
    // Not a stream that Node knows, so Fastify's warning has to do.
  }
}
