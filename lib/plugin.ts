// `problemPlugin`: wires the parts of the plugin into a Fastify scope.
import type { FastifyInstance, FastifyPluginAsync } from 'fastify'
import fastifyPlugin from 'fastify-plugin'
import { mapError } from './failures/mappings.js'
import { wrapErrorHandlerProperty } from './lifecycle/error-handlers.js'
import { addRewriteHook } from './lifecycle/rewrite-hook.js'
import { wrapReplyMethods } from './lifecycle/send-wrapper.js'
import { addServerOptionHooks } from './lifecycle/server-options.js'
import { declareProblems } from './openapi/declare-problems.js'
import { noteRoutesForOpenApi } from './openapi/route-notes.js'
import type { ProblemPluginOptions } from './options.js'
import { serveCatalog } from './pages/catalog.js'
import { addReplyHelpers } from './reply/decorate.js'
import { isCovered, runOncePerApp, setSettings } from './scope.js'
import { collectRouteConstraints } from './send/allowed-methods.js'
import { resolveOptions } from './settings.js'
import { hookAjv } from './validation/ajv-hook.js'
import { useStacklessFormatter } from './validation/refusal.js'

// eslint-disable-next-line @typescript-eslint/require-await -- async, so that a bad option rejects `ready()`
async function register(fastify: FastifyInstance, options: ProblemPluginOptions): Promise<void> {
  const settings = resolveOptions(options)
  const hasCoveredParent = isCovered(fastify)
  setSettings(fastify, settings)

  // These go on the root, because a request without a route never enters a child scope.
  runOncePerApp(fastify, wrapReplyMethods, 'replies')
  runOncePerApp(fastify, addServerOptionHooks, 'closing')
  runOncePerApp(fastify, collectRouteConstraints, 'constraints')
  runOncePerApp(fastify, hookAjv, 'ajv')
  if (settings.rewriteBodies) addRewriteHook(fastify)

  // A child of a covered scope inherits all of these, and needs only its new settings.
  if (!hasCoveredParent) {
    wrapErrorHandlerProperty(fastify)
    addReplyHelpers(fastify)
    fastify.decorate('mapError', mapError)
    fastify.decorate('declareProblems', declareProblems)
    useStacklessFormatter(fastify)
    noteRoutesForOpenApi(fastify)
  }
  serveCatalog(fastify, settings.catalog)
}

/**
 * Turns every failure in its scope into an RFC 9457 problem, and adds the reply helpers, `mapError` and
 * `declareProblems`.
 * @example
 * await fastify.register(problemPlugin)
 * fastify.get('/products/12', async (request, reply) => reply.notFound('Product 12 not found'))
 */
export const problemPlugin: FastifyPluginAsync<ProblemPluginOptions> = fastifyPlugin(register, {
  name: 'fastify-problem-details',
  fastify: '5.x'
})
