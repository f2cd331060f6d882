// A realistic app, with authentication, a rate limit and declared problems, written for TypeBox and for Zod.
import jwt from '@fastify/jwt'
import rateLimit from '@fastify/rate-limit'
import swagger from '@fastify/swagger'
import { Type } from '@sinclair/typebox'
import * as zodProvider from 'fastify-type-provider-zod'
import { z } from 'zod'
import {
  defineProblem,
  documentProblems,
  ProblemError,
  problemResponses,
  ValidationErrors
} from 'fastify-problem-details'
import { buildApp, errorWith } from './app.js'

export const libraries = {
  TypeBox: {
    order: Type.Object({ sku: Type.String({ minLength: 1 }), quantity: Type.Integer({ minimum: 1 }) }),
    id: Type.Object({ id: Type.Integer({ minimum: 1 }) }),
    page: Type.Object({ page: Type.Optional(Type.Integer({ minimum: 1 })) }),
    name: Type.Object({ id: Type.String() }),
    listOf: Type.Array,
    shortage: Type.Object({
      available: Type.Integer({ exclusiveMinimum: 0 }),
      warehouse: Type.String({ format: 'uuid' }),
      restockDays: Type.Union([Type.Integer(), Type.Null()])
    }),
    lock: Type.Object({ owner: Type.String({ format: 'email' }) }),
    scope: Type.Object({ scope: Type.String() })
  },
  Zod: {
    order: z.object({ sku: z.string().min(1), quantity: z.int().min(1) }),
    id: z.object({ id: z.coerce.number().int().min(1) }),
    page: z.object({ page: z.coerce.number().int().min(1).optional() }),
    name: z.object({ id: z.string() }),
    listOf: z.array,
    shortage: z.object({
      available: z.int().positive(),
      warehouse: z.uuid(),
      restockDays: z.int().nullable()
    }),
    lock: z.object({ owner: z.email() }),
    scope: z.looseObject({ scope: z.string() })
  }
}

export async function buildShop(t, { library, version = '3.1.0', named = true, validation, undeclared }) {
  const { order, id, page, listOf, shortage, lock, scope, name } = libraries[library]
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
  const NoScope = defineProblem({
    type: '/problems/no-scope',
    title: 'Missing scope',
    status: 403,
    extensions: scope
  })
  const Duplicate = defineProblem({ type: '/problems/duplicate', title: 'Duplicate', status: 409 })

  const app = await buildApp(t, { validation, undeclared }, { bodyLimit: 1000 })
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
        responses: undeclared ? [] : [429, 'default', Maintenance],
        named
      })
  })
  // `undeclared` cannot see the document's options or its security, so the root declares them.
  if (undeclared) app.declareProblems(401, 429, Maintenance)
  app.addHook('onRequest', async (request) => {
    if (request.headers['x-maintenance']) throw Maintenance
    if (request.headers['x-crash']) throw new Error('Down')
    if (!request.routeOptions.schema?.security) await request.jwtVerify()
  })

  const route = (method, url, operationId, schema, handler, owner = app) =>
    owner.route({ method, url, schema: { operationId, summary: operationId, ...schema }, handler })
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
  app.register(async (office) => {
    office.addHook('onRequest', async ({ headers }) => {
      if (headers['x-stranger']) throw new ProblemError(NoScope({ scope: 'invoices' }))
    })
    office.mapError(['23505', '23P01'], Duplicate).mapError('23503', 422)
    const challenge = { 'www-authenticate': { type: 'string', description: 'The challenge.' } }
    office.declareProblems(NoScope, Duplicate, { status: 401, description: 'Sign in', headers: challenge })
    const thrown = {
      LOCKED: () => new ProblemError(answers.LOCKED()),
      SHORT: () => new ProblemError(answers.SHORT()),
      TAKEN: () => errorWith({ code: '23505' }),
      TODAY: () => errorWith({ code: '23503' }),
      NONE: () => new ProblemError({ status: 404 }),
      MORE: () => new ProblemError(NoScope({ scope: 'invoices', unnamed: 1 })),
      WRONG: () => new ProblemError(NoScope({ scope: 7 }))
    }
    const fail = async ({ body, headers }, reply) => {
      const sku = body?.sku ?? headers['x-sku']
      if (Object.hasOwn(thrown, sku ?? '') && (undeclared || /LOCKED|TAKEN/.test(sku))) throw thrown[sku]()
      if (sku === 'ASK') return reply.badRequest()
      return reply.ok()
    }
    route(
      'POST',
      '/invoices',
      'createInvoice',
      { body: order, response: problemResponses(Locked) },
      fail,
      office
    )
    route('GET', '/invoices', 'listInvoices', { response: problemResponses('4xx', Locked) }, fail, office)
    route(
      'GET',
      '/invoices/:id',
      'getInvoice',
      { params: name, response: problemResponses(Locked) },
      fail,
      office
    )
  })
  await app.ready()
  return app
}
