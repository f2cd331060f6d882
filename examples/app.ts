import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import fastifyStatic from '@fastify/static'
import swagger from '@fastify/swagger'
import type { FastifyDynamicSwaggerOptions } from '@fastify/swagger'
import swaggerUi from '@fastify/swagger-ui'
import Fastify from 'fastify'
import type { FastifyInstance, FastifyServerOptions } from 'fastify'
import problemPlugin, {
  documentProblems,
  jsonBodyPlugin,
  problemResponses,
  problemServerOptions
} from 'fastify-problem-details'
import type { ProblemPluginOptions } from 'fastify-problem-details'
import { de, en, ja } from 'fastify-problem-details/locales'
import 'fastify-problem-details/strict'
import { orderRoutes } from './orders.js'
import { productRoutes } from './products.js'
import { OutOfStock } from './public/problems.js'
import { Store } from './store.js'

export interface AppOptions {
  logger?: FastifyServerOptions['logger']
  problems?: ProblemPluginOptions
  document?: FastifyDynamicSwaggerOptions
}

const openapi = {
  info: {
    title: 'Products API',
    version: '1.0.0',
    description: 'A small shop whose every failure is an RFC 9457 problem.'
  },
  servers: [{ url: '/', description: 'This server' }],
  // The example needs no credentials.
  security: []
}

export async function buildApp({
  logger,
  problems,
  document = { openapi }
}: AppOptions = {}): Promise<FastifyInstance> {
  const fastify = Fastify({ logger, ...problemServerOptions() })
  const store = new Store()

  // People get pages and field errors in their own language.
  await fastify.register(problemPlugin, {
    catalog: [OutOfStock],
    html: true,
    locales: [en, de, ja],
    ...problems
  })
  await fastify.register(jsonBodyPlugin)
  await fastify.register(swagger, {
    ...document,
    // `default` covers what no route sends itself, such as the 503 while the server closes.
    transformObject: (input) => documentProblems(input, { responses: ['default'], named: true })
  })
  await fastify.register(swaggerUi, { routePrefix: '/docs' })

  const shop = async (scope: FastifyInstance): Promise<void> => {
    await scope.register(productRoutes, { store })
    await scope.register(orderRoutes, { store })
  }
  const hidden = { schema: { hide: true, response: problemResponses(500) } }
  fastify.get('/crash', hidden, async () => store.crash())

  // The API's callers get JSON, with the default messages, which name the field.
  await fastify.register(
    async (api) => {
      await api.register(problemPlugin, { ...problems })
      await shop(api.get('/crash', hidden, async () => store.crash()))
    },
    { prefix: '/api' }
  )
  await fastify.register(
    async (form) =>
      shop(form.addHook('onRoute', (route) => void (route.schema = { ...route.schema, hide: true }))),
    { prefix: '/form' }
  )

  // The form has no bundler, so it imports the client's own modules.
  const installed = dirname(createRequire(import.meta.url).resolve('fastify-problem-details/package.json'))
  await fastify.register(fastifyStatic, {
    root: fileURLToPath(new URL('public', import.meta.url)),
    wildcard: false
  })
  await fastify.register(fastifyStatic, {
    root: join(installed, 'dist/esm'),
    prefix: '/modules/',
    decorateReply: false
  })

  return fastify
}
