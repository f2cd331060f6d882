// `envelopePlugin`. This file wraps successes. send/represent.ts wraps problems.
import type { FastifyInstance, FastifyPluginAsync, FastifyReply, FastifyRequest } from 'fastify'
import fastifyPlugin from 'fastify-plugin'
import { isJsonMediaType } from '../data/values.js'
import { addHookFirst } from '../fastify-internals.js'
import { addRewriteHook } from '../lifecycle/rewrite-hook.js'
import { getStage } from '../lifecycle/stages.js'
import { getEnvelope, setEnvelope } from '../scope.js'
import { booleanRule, checkOptions } from '../settings.js'

/** The options of `envelopePlugin`. */
export interface EnvelopePluginOptions {
  /**
   * Sends failures as HTTP 200. The real status is then only in the body.
   * @default false
   */
  alwaysOk?: boolean | undefined
}

/** Wraps the body after it has been serialized, so the route's response schema has already filtered it. */
function wrapSuccess(
  request: FastifyRequest,
  reply: FastifyReply,
  payload: unknown,
  done: (error: null, payload?: string) => void
): void {
  const isJsonSuccess =
    typeof payload === 'string' &&
    payload !== '' &&
    reply.statusCode < 400 &&
    getStage(request).name !== 'sendingProblem' &&
    isJsonMediaType(reply.getHeader('content-type')) &&
    !reply.hasHeader('content-disposition')
  done(null, isJsonSuccess ? `{"success":true,"status":${reply.statusCode},"data":${payload}}` : undefined)
}

// eslint-disable-next-line @typescript-eslint/require-await -- async, so that a bad option rejects `ready()`
async function register(fastify: FastifyInstance, options: EnvelopePluginOptions): Promise<void> {
  checkOptions(options, { alwaysOk: booleanRule })
  const isInherited = getEnvelope(fastify) !== undefined
  setEnvelope(fastify, { alwaysOk: options.alwaysOk ?? false })
  addRewriteHook(fastify)
  // The hook runs first, so that a hook which signs or hashes the body sees the envelope.
  if (!isInherited) addHookFirst(fastify, 'onSend', wrapSuccess)
}

/**
 * For old clients: wraps every JSON response of its scope as `{ success, status, data }` or `{ success, status,
 * message }`. Register it beneath `problemPlugin`.
 * @example
 * await fastify.register(async (scope) => {
 *   await scope.register(envelopePlugin)
 *   scope.get('/products', async () => [])
 * }, { prefix: '/v1' })
 */
export const envelopePlugin: FastifyPluginAsync<EnvelopePluginOptions> = fastifyPlugin(register, {
  name: 'fastify-problem-details-envelope',
  fastify: '5.x',
  dependencies: ['fastify-problem-details']
})
