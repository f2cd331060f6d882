import type { TypeBoxTypeProvider } from '@fastify/type-provider-typebox'
import { Type } from '@sinclair/typebox'
import Fastify from 'fastify'
import type { FastifyReply } from 'fastify'
import problemPlugin, { problemResponses, ValidationErrors } from 'fastify-problem-details'

const app = Fastify().register(problemPlugin).withTypeProvider<TypeBoxTypeProvider>()
const Product = Type.Object({ id: Type.Integer() })
const Job = Type.Object({ state: Type.String() })

const takesAnyReply = (reply: FastifyReply) => reply.notFound()

app.get(
  '/',
  { schema: { response: { 200: Product, '201': Job, 202: Job, ...problemResponses(404) } } },
  async (request, reply) => {
    reply.ok({ id: 1 })
    // @ts-expect-error a wrong member
    reply.ok({ id: '1' })
    // @ts-expect-error another status's body
    reply.ok({ state: 'new' })
    // @ts-expect-error no body
    reply.ok()
    reply.created(undefined, { state: 'new' })
    // @ts-expect-error no body
    reply.created()
    // @ts-expect-error another status's body
    reply.created('/1', { id: 1 })
    reply.createdAtRoute('get', { id: 1 }, { state: 'new' })
    // @ts-expect-error no body
    reply.createdAtRoute('get', { id: 1 })
    reply.accepted('/jobs/1', { state: 'new' })
    // @ts-expect-error no body
    reply.accepted()
    // @ts-expect-error a wrong body
    reply.acceptedAtRoute('get', {}, 1)
    takesAnyReply(reply)
    return request.query ? reply.notFound('Gone') : reply.ok({ id: 1 })
  }
)

// @ts-expect-error problemResponses does not loosen what a handler may return
app.get('/', { schema: { response: { 200: Product, ...problemResponses(404) } } }, async () => ({ id: '1' }))

app.get(
  '/',
  { schema: { response: { '2xx': Product, 201: { content: { 'application/json': { schema: Job } } } } } },
  (request, reply) => {
    reply.ok({ id: 1 })
    // @ts-expect-error the range's schema applies
    reply.ok({})
    reply.created('/1', { state: 'new' })
    // @ts-expect-error the content's schema applies
    reply.created('/1', { id: 1 })
  }
)

app.get<{ Reply: { id: number } }>('/', async (request, reply) => {
  // @ts-expect-error a wrong body
  reply.ok({ name: 'a' })
  // @ts-expect-error no body
  reply.created('/1')
  takesAnyReply(reply)
  return request.query ? reply.conflict() : reply.ok({ id: 1 })
})

app.get<{ Reply: { 200: string[]; 201: { id: number }; 202: void } }>('/', async (request, reply) => {
  reply.ok(['a'])
  // @ts-expect-error another status's body
  reply.ok({ id: 1 })
  reply.created('/1', { id: 1 })
  return reply.accepted()
})

app.get<{ Reply: string[] | null }>('/', async (request, reply) => {
  // @ts-expect-error a wrong item
  reply.ok([1])
  return reply.ok(null)
})

app.get<{ Reply: Record<number, string> }>('/', async (request, reply) => reply.ok({ 1: 'a' }))

app.get('/', (request, reply) => {
  reply.ok()
  reply.accepted()
  reply.created('/1', { any: 'body' })
  reply.created()
  // @ts-expect-error a body in the location's place
  reply.created({ id: 1 })
  reply.localRedirect('/', 303)
  reply.redirectToRoute('get')
  reply.redirectToRoute('get', { id: 1 }, request.query ? 307 : 308)
  // @ts-expect-error not a redirect
  reply.localRedirect('/', 200)
  // @ts-expect-error not a redirect
  reply.redirectToRoute('get', {}, 304)
  reply.problem({ statusCode: 404 })
  reply.badRequest(['One.', 'Two.'])
  reply.badRequest(['One.', 'Two.'] as const)
  reply.badRequest({ detail: 'No', extension: 1 })
  reply.badRequest(new Error('No'))
  reply.unprocessableEntity(ValidationErrors.from(request).add('a', 'No.'))
  reply.validationProblem({ a: 'No.', b: ['No.'] }, { title: 'No' })
  reply.badGateway('Down', { cause: request.body, headers: { 'retry-after': 1 } })
  reply.problem(undefined, { cause: request.body })
  // @ts-expect-error a mistyped member
  reply.problem({ status: '404' })
  // @ts-expect-error not a problem
  reply.notFound(12)
  // @ts-expect-error not messages
  reply.validationProblem({ a: 1 })
  return reply.noContent()
})

interface Named {
  name: string
}

app.get<{ Params: Named }>('/', (request, reply) => {
  reply.createdAtRoute('get', request.params)
  reply.validationProblem(request.params, request.params)
  // @ts-expect-error not awaited
  reply.conflict(Promise.resolve('Taken'))
  return reply.conflict(request.params)
})
