import type { FastifyInstance, FastifyPluginAsync } from 'fastify'
import fastifyPlugin from 'fastify-plugin'
import { handleError, handleRouteMissError, noteNonError } from './failures/error-handler.js'
import { mapError } from './failures/mappings.js'
import { beforeSending, beforeSerializing } from './failures/sent-response.js'
import { serverRequestHook } from './failures/server.js'
import { addErrorHandlerLast, addHookFirst, rootOf } from './fastify-internals.js'
import { noteRoutesForOpenApi } from './openapi/route-notes.js'
import { resolveOptions } from './options.js'
import type { ProblemPluginOptions } from './options.js'
import { serveCatalog } from './pages/catalog.js'
import { addReplyHelpers } from './reply/decorate.js'
import { isAppCovered, isCovered, setSettings } from './scope.js'
import { hookValidatorCompiler } from './validation/compiler-hook.js'

/**
 * On the root, because requests without a route never enter a child scope, and first, so that the app's hooks
 * see the problem and not what it replaced. Only the 503 while closing touches scopes without the plugin.
 */
function addAppHooks(root: FastifyInstance): void {
  const hooks = {
    onRequest: serverRequestHook(root),
    onError: noteNonError,
    preSerialization: beforeSerializing,
    onSend: beforeSending
  }
  for (const [name, hook] of Object.entries(hooks)) {
    if (hook) addHookFirst(root, name, hook)
  }
}

// Async, so that a bad option rejects `ready()`.
// eslint-disable-next-line @typescript-eslint/require-await
async function register(fastify: FastifyInstance, options: ProblemPluginOptions): Promise<void> {
  const settings = resolveOptions(options)
  const isFirstInApp = !isAppCovered(fastify)
  const isInherited = isCovered(fastify)
  setSettings(fastify, settings)

  const root = rootOf(fastify)
  if (isFirstInApp) addAppHooks(root)
  if (fastify.prefix && !isInherited) addErrorHandlerLast(root, handleRouteMissError)
  // In a child of a covered scope, the new settings are all that changes.
  if (!isInherited) {
    addErrorHandlerLast(fastify, handleError)
    addReplyHelpers(fastify)
    fastify.decorate('mapError', mapError)
    hookValidatorCompiler(fastify)
    noteRoutesForOpenApi(fastify)
  }
  serveCatalog(fastify, settings.catalog)
}

export const problemPlugin: FastifyPluginAsync<ProblemPluginOptions> = fastifyPlugin(register, {
  name: 'fastify-problem-details',
  fastify: '5.x'
})
