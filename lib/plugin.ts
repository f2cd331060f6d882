import type { FastifyInstance, FastifyPluginAsync } from 'fastify'
import fastifyPlugin from 'fastify-plugin'
import { watchErrorHandlerCalls } from './failures/error-handler.js'
import { mapError } from './failures/mappings.js'
import { rewriteBodies } from './failures/rewrite.js'
import { watchReplies } from './failures/sent.js'
import { answerWhileClosing } from './failures/server.js'
import { noteRoutesForOpenApi } from './openapi/route-notes.js'
import { resolveOptions } from './options.js'
import type { ProblemPluginOptions } from './options.js'
import { serveCatalog } from './pages/catalog.js'
import { addReplyHelpers } from './reply/decorate.js'
import { isCovered, oncePerApp, setSettings } from './scope.js'
import { collectRouteConstraints } from './send/allow.js'
import { hookAjv } from './validation/ajv-hook.js'
import { useStacklessFormatter } from './validation/refusal.js'

// Async, so that a bad option rejects `ready()`.
// eslint-disable-next-line @typescript-eslint/require-await
async function register(fastify: FastifyInstance, options: ProblemPluginOptions): Promise<void> {
  const settings = resolveOptions(options)
  const isInherited = isCovered(fastify)
  setSettings(fastify, settings)

  // On the root, because requests without a route never enter a child scope.
  oncePerApp(fastify, watchReplies, 'replies')
  oncePerApp(fastify, answerWhileClosing, 'closing')
  oncePerApp(fastify, collectRouteConstraints, 'constraints')
  oncePerApp(fastify, hookAjv, 'ajv')
  if (settings.rewriteBodies) rewriteBodies(fastify)

  // In a child of a covered scope, the new settings are all that changes.
  if (!isInherited) {
    watchErrorHandlerCalls(fastify)
    addReplyHelpers(fastify)
    fastify.decorate('mapError', mapError)
    useStacklessFormatter(fastify)
    noteRoutesForOpenApi(fastify)
  }
  serveCatalog(fastify, settings.catalog)
}

export const problemPlugin: FastifyPluginAsync<ProblemPluginOptions> = fastifyPlugin(register, {
  name: 'fastify-problem-details',
  fastify: '5.x'
})
