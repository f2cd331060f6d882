import type { FastifyInstance, FastifyPluginAsync, FastifyReply, FastifyRequest } from 'fastify'
import fastifyPlugin from 'fastify-plugin'
import { rewriteBodies } from '../failures/rewrite.js'
import { addHookFirst } from '../fastify-internals.js'
import { aBoolean, checkOptions } from '../options.js'
import { envelopeOf, setEnvelope } from '../scope.js'
import { stageOf } from '../send/exchange.js'

export interface EnvelopePluginOptions {
  /**
   * Sends failures as HTTP 200.
   * @default false
   */
  alwaysOk?: boolean | undefined
}

/** Wraps the serialized body, so the response schema has filtered it. Failures are wrapped as they are sent. */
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
    stageOf(request).name !== 'problem' &&
    /^application\/(?:[\w.-]+\+)?json\s*(?:;|$)/i.test(String(reply.getHeader('content-type'))) &&
    !reply.hasHeader('content-disposition')
  done(null, isJsonSuccess ? `{"success":true,"status":${reply.statusCode},"data":${payload}}` : undefined)
}

// eslint-disable-next-line @typescript-eslint/require-await
async function register(fastify: FastifyInstance, options: EnvelopePluginOptions): Promise<void> {
  checkOptions(options, { alwaysOk: aBoolean })
  const isInherited = envelopeOf(fastify) !== undefined
  setEnvelope(fastify, { alwaysOk: options.alwaysOk ?? false })
  rewriteBodies(fastify)
  // First, so that a hook that signs or hashes the body sees the envelope.
  if (!isInherited) addHookFirst(fastify, 'onSend', wrapSuccess)
}

export const envelopePlugin: FastifyPluginAsync<EnvelopePluginOptions> = fastifyPlugin(register, {
  name: 'fastify-problem-details-envelope',
  fastify: '5.x',
  dependencies: ['fastify-problem-details']
})
