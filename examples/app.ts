import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import fastifyStatic from '@fastify/static'
import swagger from '@fastify/swagger'
import type { FastifyDynamicSwaggerOptions } from '@fastify/swagger'
import swaggerUi from '@fastify/swagger-ui'
import Fastify from 'fastify'
import type { FastifyInstance, FastifyServerOptions } from 'fastify'
import problemPlugin, { documentProblems, problemServerOptions } from 'fastify-problem-details'
import type { ProblemPluginOptions } from 'fastify-problem-details'
import { orderRoutes, OutOfStock } from './orders.js'
import { productRoutes } from './products.js'
import { Store } from './store.js'

export interface AppOptions {
  logger?: FastifyServerOptions['logger']
  problems?: ProblemPluginOptions
  document?: FastifyDynamicSwaggerOptions
}

const info = { title: 'Products API', version: '1.0.0' }

export async function buildApp({
  logger,
  problems,
  document = { openapi: { info } }
}: AppOptions = {}): Promise<FastifyInstance> {
  const fastify = Fastify({ logger, ...problemServerOptions() })
  const store = new Store()

  await fastify.register(problemPlugin, {
    catalog: [OutOfStock],
    html: { when: (request) => !/^\/api(?:[/?]|$)/.test(request.url) },
    ...problems
  })
  await fastify.register(swagger, { ...document, transformObject: documentProblems })
  await fastify.register(swaggerUi, { routePrefix: '/docs' })

  await fastify.register(productRoutes, { prefix: '/api', store })
  await fastify.register(orderRoutes, { prefix: '/api', store })
  for (const url of ['/api/crash', '/crash'])
    fastify.get(url, { schema: { hide: true } }, async () => store.crash())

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
