import sensible from '@fastify/sensible'
import swagger from '@fastify/swagger'
import Fastify from 'fastify'
import problemPlugin, { defineProblem, documentProblems, problemResponses } from 'fastify-problem-details'
import { jsonSchemaTransform, jsonSchemaTransformObject } from 'fastify-type-provider-zod'
import type { ZodTypeProvider } from 'fastify-type-provider-zod'
import { Type } from 'typebox-provider-6'
import type { TypeBoxTypeProvider } from 'typebox-provider-6'
import { z } from 'zod'

const app = Fastify().register(sensible).register(problemPlugin)
app.get('/', async (request, reply) => reply.preventCache().notFound('Gone'))

app.get('/', async (request, reply) => reply.badGateway('Down', { cause: request.body }))
app.mapError(11000, 409)

app.register(swagger, { transformObject: documentProblems })
app.register(swagger, {
  transform: jsonSchemaTransform,
  transformObject: (input) => documentProblems(jsonSchemaTransformObject(input))
})

const identity = { type: '/short', title: 'Short', status: 409 } as const
const FromZod = defineProblem({ ...identity, extensions: z.object({ left: z.number() }) })
const FromTypebox = defineProblem({
  ...identity,
  extensions: Type.Object({ left: Type.Integer(), tags: Type.Optional(Type.Array(Type.Literal('a'))) })
})
const FromJson = defineProblem({
  ...identity,
  extensions: { type: 'object', required: ['left'], properties: { left: { type: 'integer' } } }
})
FromZod({ left: 1 })
FromTypebox({ left: 1, tags: ['a'] })
FromJson({ left: 1 })
// @ts-expect-error a mistyped extension
FromZod({ left: '1' })
// @ts-expect-error a mistyped extension
FromTypebox({ left: 1, tags: ['b'] })
// @ts-expect-error a missing extension
FromJson({})

app
  .withTypeProvider<ZodTypeProvider>()
  .get(
    '/',
    { schema: { response: { 200: z.object({ id: z.number() }), ...problemResponses(FromZod) } } },
    async (request, reply) => {
      // @ts-expect-error a wrong body
      reply.ok({ id: '1' })
      return reply.ok({ id: 1 })
    }
  )

app
  .withTypeProvider<TypeBoxTypeProvider>()
  .get(
    '/',
    { schema: { response: { 200: Type.Object({ id: Type.Number() }), ...problemResponses(404) } } },
    async (request, reply) => {
      // @ts-expect-error a wrong body
      reply.ok({ id: '1' })
      return reply.ok({ id: 1 })
    }
  )
