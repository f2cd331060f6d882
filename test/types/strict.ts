// Compiled with and without the strict entry. Without it, each line that is marked `@strict-error` must compile too.
import sensible from '@fastify/sensible'
import type { JsonSchemaToTsProvider } from '@fastify/type-provider-json-schema-to-ts'
import type { TypeBoxTypeProvider } from '@fastify/type-provider-typebox'
import { Type } from '@sinclair/typebox'
import Fastify from 'fastify'
import type { FastifyReply } from 'fastify'
import problemPlugin, {
  defineProblem,
  ProblemError,
  problemResponses,
  ValidationErrors
} from 'fastify-problem-details'
import type { ProblemDetails, ProblemInit } from 'fastify-problem-details'
import type { ZodTypeProvider } from 'fastify-type-provider-zod'
import { z } from 'zod'

const app = Fastify().register(sensible).register(problemPlugin)
const api = app.withTypeProvider<TypeBoxTypeProvider>()
const Order = Type.Object({ id: Type.Integer() })
const order = { id: 1 }
const OutOfStock = defineProblem({
  type: '/out-of-stock',
  title: 'Out of stock',
  status: 409,
  extensions: Type.Object({ available: Type.Integer() })
})
const Locked = defineProblem({ type: '/locked', title: 'Locked', status: 409 })
const Declined = defineProblem({ type: '/declined', title: 'Declined', status: 402 })
const takesAnyReply = (reply: FastifyReply) => (reply.gone(), reply.ok(), reply.problem(Declined()))
declare const caught: unknown, someStatus: number, either: boolean

api.post(
  '/',
  { schema: { response: { 201: Order, ...problemResponses(404, OutOfStock) } } },
  async (request, reply) => {
    reply.created('/1', order)
    reply.createdAtRoute('get', {}, order)
    reply.notFound()
    reply.notFound(caught)
    reply.problem(OutOfStock({ available: 1 }))
    reply.conflict(OutOfStock({ available: 1 }))
    reply.problem({ status: 404, type: '/any' })
    reply.problem({ status: someStatus })
    reply.problem('A 500')
    reply.problem(caught)
    reply.problem(new ProblemError({ status: 410 }))
    reply.problem(new ValidationErrors())
    reply.internalServerError(caught)
    reply.validationProblem({ a: 'No.' })
    reply.gone() // @strict-error status 410
    reply.badRequest(caught) // @strict-error status 400
    reply.header('a', 'b').gone() // @strict-error status 410
    reply.ok(order) // @strict-error status 200
    reply.accepted() // @strict-error status 202
    reply.acceptedAtRoute('get', {}) // @strict-error status 202
    reply.noContent() // @strict-error status 204
    reply.notModified() // @strict-error status 304
    reply.localRedirect('/') // @strict-error status 302
    reply.localRedirect('/', 307) // @strict-error status 307
    reply.redirectToRoute('get') // @strict-error status 302
    reply.problem({ statusCode: 404 })
    reply.problem({ statusCode: 410 }) // @strict-error status 410
    reply.localRedirectPermanent('/') // @strict-error status 301
    reply.problem(Declined()) // @strict-error status 402
    reply.problem(Declined) // @strict-error status 402
    reply.problem({ status: 410 }) // @strict-error status 410
    reply.problem(either ? Declined() : OutOfStock({ available: 1 })) // @strict-error status 402
    reply.problem(Locked()) // @strict-error 409, this route declares only the problem /out-of-stock
    reply.conflict('Taken') // @strict-error 409, this route declares only the problem /out-of-stock
    reply.problem(either ? OutOfStock({ available: 1 }) : Declined()) // @strict-error status 402
    reply.problem(either ? OutOfStock({ available: 1 }) : { status: 410 }) // @strict-error status 410
    reply.conflict(either ? OutOfStock({ available: 1 }) : Locked()) // @strict-error declares only the problem
    reply.conflict(either ? OutOfStock({ available: 1 }) : 'Taken') // @strict-error declares only the problem
    reply.notFound(OutOfStock({ available: 1 })) // @strict-error has the status 409, and this helper sends 404
    reply.internalServerError(Locked) // @strict-error has the status 409, and this helper sends 500
    reply.notFound(either ? 'Gone' : undefined)
    reply.notFound({ type: '/any', status: 410 })
    reply.notFound(new Error('Gone'), { cause: caught })
    // @ts-expect-error a number describes no problem
    reply.notFound(7)
    // @ts-expect-error a detail is a text
    reply.notFound({ detail: 7 })
    // @ts-expect-error a promise describes no problem
    reply.problem(Promise.resolve('Gone'))
    return takesAnyReply(reply)
  }
)

api.get(
  '/',
  { schema: { response: problemResponses(Locked, { status: 429, headers: {} }) } },
  async (request, reply) => {
    reply.problem(either ? Locked() : Declined()) // @strict-error status 402
    reply.gone() // @strict-error status 410
    return reply.tooManyRequests('Slow down.')
  }
)

export const sendAny = <Members extends ProblemInit>(reply: FastifyReply, members: Members) =>
  reply.notFound(members)

api.get(
  '/',
  { schema: { response: { '2xx': Order, ...problemResponses('4xx') } } },
  async (request, reply) => {
    reply.created('/1', order)
    reply.problem(Declined())
    reply.serviceUnavailable() // @strict-error status 503
    return reply.gone()
  }
)

api.get('/', { schema: { response: { 303: Type.Null() } } }, async (request, reply) => {
  reply.localRedirect('/', either ? 303 : 308) // @strict-error status 308
  return either ? reply.localRedirect('/', 303) : reply.redirectToRoute('get', {}, 303)
})

api.get('/', { schema: { response: { default: Order } } }, async (request, reply) =>
  either ? reply.ok(order) : reply.badGateway()
)

api.get(
  '/',
  { schema: { response: { 201: Order, ...problemResponses('default') } } },
  async (request, reply) => {
    reply.ok(order) // @strict-error status 200
    return reply.badGateway()
  }
)

api.get('/', { schema: { response: problemResponses(409, Locked, 'default') } }, async (request, reply) => {
  reply.created('/1') // @strict-error status 201
  return either ? reply.conflict('Any conflict') : reply.ok(order)
})

app
  .withTypeProvider<ZodTypeProvider>()
  .get(
    '/',
    { schema: { response: { 200: z.object({ id: z.number() }), ...problemResponses(Locked) } } },
    async (request, reply) => {
      reply.notFound() // @strict-error status 404
      return either ? reply.problem(Locked()) : reply.ok(order)
    }
  )

app.withTypeProvider<JsonSchemaToTsProvider>().get(
  '/',
  {
    schema: {
      response: {
        200: { type: 'object', required: ['id'], properties: { id: { type: 'integer' } } },
        ...problemResponses(404)
      }
    }
  },
  async (request, reply) => {
    // @ts-expect-error a wrong body
    reply.ok({ id: '1' })
    reply.gone() // @strict-error status 410
    return either ? reply.notFound() : reply.ok(order)
  }
)

app.get('/', { schema: { response: { 200: { type: 'object' } } } }, async (request, reply) => {
  return reply.notFound() // @strict-error status 404
})

app.get<{ Reply: { 201: typeof order; 404: ProblemDetails; '5xx': ProblemDetails } }>(
  '/',
  async (request, reply) => {
    reply.ok(order) // @strict-error status 200
    reply.gone() // @strict-error status 410
    reply.badGateway()
    takesAnyReply(reply)
    return either ? reply.notFound() : reply.created('/1', order)
  }
)

// These declare no statuses, and keep every helper.
app.get<{ Reply: typeof order }>('/', async (request, reply) =>
  either ? reply.gone() : reply.created('/1', order)
)
api.get('/', { schema: { querystring: Order } }, async (request, reply) =>
  either ? reply.gone() : reply.noContent()
)
api.get(
  '/',
  {
    schema: { response: { 200: Order } },
    onRequest: async (request, reply: FastifyReply) => reply.unauthorized()
  },
  async () => order
)
app.addHook('onRequest', async (request, reply) => reply.unauthorized())

new ProblemError(caught)
// @ts-expect-error a number describes no problem
new ProblemError(404)
export class Missing extends ProblemError {
  constructor() {
    super({ status: 404 })
  }
}

// An argument whose type is a type parameter is allowed, as in a factory of routes.
Fastify().get('/', { schema: { response: problemResponses(404) } }, async (request, reply) => [
  <Thrown extends Error>(error: Thrown) => reply.notFound(error),
  <Members extends ProblemInit>(members: Members) => reply.notFound(members),
  <Text extends string>(detail: Text) => [reply.notFound(detail), reply.notFound({ detail, status: 404 })],
  <Row extends object>(row: Row) => reply.notFound(row),
  <Id>(id: Id) => reply.notFound({ id }),
  <Text extends string>(detail: Text) => reply.problem({ detail, status: 404 })
])
