import assert from 'node:assert/strict'
import { Type } from '@sinclair/typebox'
import { TypeCompiler } from '@sinclair/typebox/compiler'
import t from 'tap'
import { ProblemDetailsSchema, ValidationProblemDetailsSchema } from 'fastify-problem-details'
import { respond } from '../support/app.js'

t.test('the schemas are what TypeBox builds, symbols included', async (t) => {
  const described = (name) => ({ description: ValidationProblemDetailsSchema.properties[name].description })
  const members = {
    type: Type.String(described('type')),
    title: Type.String(described('title')),
    status: Type.Integer({ minimum: 400, maximum: 599, ...described('status') }),
    detail: Type.Optional(Type.String(described('detail'))),
    instance: Type.Optional(Type.String(described('instance'))),
    traceId: Type.Optional(Type.String(described('traceId')))
  }
  const errors = Type.Object({}, { additionalProperties: Type.Array(Type.String()), ...described('errors') })
  const built = (name, properties) =>
    Type.Object(properties, { $id: name, title: name, additionalProperties: true })
  t.doesNotThrow(() => assert.deepEqual(ProblemDetailsSchema, built('ProblemDetails', members)))
  t.doesNotThrow(() =>
    assert.deepEqual(
      ValidationProblemDetailsSchema,
      built('ValidationProblemDetails', { ...members, errors })
    )
  )
})

t.test('TypeBox’s compiler checks real responses against them', async (t) => {
  const problem = (await respond(t, (request, reply) => reply.validationProblem({ a: 'No.' }))).json()
  const check = TypeCompiler.Compile(ValidationProblemDetailsSchema)
  t.strictSame([check.Check(problem), check.Check({ ...problem, errors: { a: 'No.' } })], [true, false])
})
