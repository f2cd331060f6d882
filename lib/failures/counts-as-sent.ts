import type { FastifyReply } from 'fastify'

/**
 * A hook that refuses without `return` stops the request only if `reply.sent` is true when it ends. Not by
 * `hijack()`, after which Fastify drops the running `onSend` hooks and does not end the handler's trace.
 */
export function countAsSent(reply: FastifyReply, isSent: () => boolean): void {
  const inherited = Object.getPrototypeOf(reply) as object
  Object.defineProperty(reply, 'sent', {
    configurable: true,
    get: () => Reflect.get(inherited, 'sent', reply) === true || isSent()
  })
}
