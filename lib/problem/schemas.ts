import { Type } from '@sinclair/typebox'

const standardMembers = {
  type: Type.String({ description: 'A URI reference that names the kind of problem.' }),
  title: Type.String({ description: 'A short summary of the kind of problem.' }),
  status: Type.Integer({ minimum: 400, maximum: 599, description: 'The HTTP status.' }),
  detail: Type.Optional(Type.String({ description: 'What went wrong this time.' })),
  instance: Type.Optional(Type.String({ description: 'A URI reference that names this occurrence.' })),
  traceId: Type.Optional(Type.String({ description: 'Finds this problem in the server’s log.' }))
}

export const ProblemDetailsSchema = Type.Object(standardMembers, {
  $id: 'ProblemDetails',
  title: 'ProblemDetails',
  additionalProperties: true
})

// Not Type.Record: its `patternProperties` is unknown to OpenAPI 3.0 and Swagger 2.
const messagesByField = Type.Unsafe<Record<string, string[]>>(
  Type.Object({}, { description: 'Messages by field.', additionalProperties: Type.Array(Type.String()) })
)

export const ValidationProblemDetailsSchema = Type.Object(
  { ...standardMembers, errors: messagesByField },
  { $id: 'ValidationProblemDetails', title: 'ValidationProblemDetails', additionalProperties: true }
)
