// A realistic app, with authentication, a rate limit and declared problems, written for TypeBox and for Zod.
import jwt from '@fastify/jwt'
import rateLimit from '@fastify/rate-limit'
import swagger from '@fastify/swagger'
import { Type } from '@sinclair/typebox'
import * as zodProvider from 'fastify-type-provider-zod'
import { z } from 'zod'
import { defineProblem, documentProblems, problemResponses, ValidationErrors } from 'fastify-problem-details'
import { buildApp } from './app.js'

export const libraries = {
  TypeBox: {
    order: Type.Object({ sku: Type.String({ minLength: 1 }), quantity: Type.Integer({ minimum: 1 }) }),
    id: Type.Object({ id: Type.Integer({ minimum: 1 }) }),
    page: Type.Object({ page: Type.Optional(Type.Integer({ minimum: 1 })) }),
    listOf: Type.Array,
    shortage: Type.Object({
      available: Type.Integer({ exclusiveMinimum: 0 }),
      warehouse: Type.String({ format: 'uuid' }),
      restockDays: Type.Union([Type.Integer(), Type.Null()])
    }),
    lock: Type.Object({ owner: Type.String({ format: 'email' }) })
  },
  Zod: {
    order: z.object({ sku: z.string().min(1), quantity: z.int().min(1) }),
    id: z.object({ id: z.coerce.number().int().min(1) }),
    page: z.object({ page: z.coerce.number().int().min(1).optional() }),
    listOf: z.array,
    shortage: z.object({
      available: z.int().positive(),
      warehouse: z.uuid(),
      restockDays: z.int().nullable()
    }),
    lock: z.object({ owner: z.email() })
  }
}

export async function buildShop(t, { library, version = '3.1.0', named = true, validation }) {
  const { order, id, page, listOf, shortage, lock } = libraries[library]
  const OutOfStock = defineProblem({
    type: '/problems/out-of-stock',
    title: 'Out of stock',
    status: 409,
    extensions: shortage
  })
  const Locked = defineProblem({
    type: '/problems/locked',
    title: 'Locked order',
    status: 409,
    extensions: lock
  })
  const Maintenance = defineProblem({ type: '/problems/maintenance', title: 'Maintenance', status: 503 })

  const app = await buildApp(t, { validation }, { bodyLimit: 1000 })
  const isZod = library === 'Zod'
  if (isZod)
    app
      .setValidatorCompiler(zodProvider.validatorCompiler)
      .setSerializerCompiler(zodProvider.serializerCompiler)
  await app.register(jwt, { secret: 'key' })
  await app.register(rateLimit, { max: (request) => (request.headers['x-hurry'] ? 0 : 1e6) })
  await app.register(swagger, {
    openapi: {
      openapi: version,
      info: { title: 'Shop', version: '1', description: 'A shop.' },
      servers: [{ url: '/' }],
      components: { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
      security: [{ token: [] }]
    },
    transform: isZod ? zodProvider.jsonSchemaTransform : undefined,
    transformObject: (input) =>
      documentProblems(isZod ? zodProvider.jsonSchemaTransformObject(input) : input, {
        responses: [429, 'default', Maintenance],
        named
      })
  })
  app.addHook('onRequest', async (request) => {
    if (request.headers['x-maintenance']) throw Maintenance
    if (request.headers['x-crash']) throw new Error('Down')
    if (!request.routeOptions.schema?.security) await request.jwtVerify()
  })

  const route = (method, url, operationId, schema, handler) =>
    app.route({ method, url, schema: { operationId, summary: operationId, ...schema }, handler })
  const mug = { sku: 'MUG', quantity: 1 }
  const answers = {
    SHORT: () =>
      OutOfStock({ available: 2, warehouse: '3fa85f64-5717-4562-b3fc-2c963f66afa6', restockDays: null }),
    LOCKED: () => Locked({ owner: 'buyer@example.com' }),
    TAKEN: () => new ValidationErrors().add('sku', 'Taken.'),
    TODAY: (reply) => reply.badRequest('Not today.'),
    NONE: (reply) => reply.notFound()
  }
  route('GET', '/health', 'getHealth', { security: [] }, async (request, reply) => reply.ok())
  route('GET', '/me', 'getMe', { response: problemResponses(401) }, async (request, reply) => reply.ok())
  route('GET', '/orders', 'listOrders', { querystring: page, response: { 200: listOf(order) } }, async () => [
    mug
  ])
  route(
    'GET',
    '/orders/:id',
    'getOrder',
    { params: id, response: { 200: order, ...problemResponses('4xx') } },
    async (request, reply) => (request.params.id === 1 ? mug : reply.gone())
  )
  route(
    'POST',
    '/orders',
    'createOrder',
    { body: order, response: { 201: order, ...problemResponses(404, OutOfStock, Locked) } },
    async ({ body }, reply) =>
      Object.hasOwn(answers, body.sku) ? answers[body.sku](reply) : reply.created(undefined, body)
  )
  route('POST', '/logout', 'logOut', {}, async (request, reply) => reply.ok())
  route(
    'DELETE',
    '/orders/:id',
    'deleteOrder',
    { params: id, response: problemResponses(Locked) },
    async (request, reply) => (request.params.id === 1 ? reply.ok() : answers.LOCKED())
  )
  await app.ready()
  return app
}
