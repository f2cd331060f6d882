// Written out as TypeBox would build them. Loading all of TypeBox for two schemas would slow every app's
// start, and grow its heap. A test holds them equal to what TypeBox builds.
import type { TInteger, TObject, TOptional, TString, TUnsafe } from '@sinclair/typebox'

const kind = Symbol.for('TypeBox.Kind')
const optional = { [Symbol.for('TypeBox.Optional')]: 'Optional' }

type StandardMembers = {
  type: TString
  title: TString
  status: TInteger
  detail: TOptional<TString>
  instance: TOptional<TString>
  traceId: TOptional<TString>
}

const text = (description: string): object => ({ [kind]: 'String', type: 'string', description })

const standardMembers = {
  type: text('A URI reference that names the kind of problem.'),
  title: text('A short summary of the kind of problem.'),
  status: { [kind]: 'Integer', type: 'integer', minimum: 400, maximum: 599, description: 'The HTTP status.' },
  detail: { ...text('What went wrong this time.'), ...optional },
  instance: { ...text('A URI reference that names this occurrence.'), ...optional },
  traceId: { ...text('Finds this problem in the server’s log.'), ...optional }
}

// Not a TypeBox record: its `patternProperties` is unknown to OpenAPI 3.0 and Swagger 2.
const messagesByField = {
  [kind]: 'Object',
  type: 'object',
  description: 'Messages by field.',
  properties: {},
  additionalProperties: { [kind]: 'Array', type: 'array', items: { [kind]: 'String', type: 'string' } }
}

function problemSchema(name: string, extensions: object): object {
  return {
    [kind]: 'Object',
    $id: name,
    title: name,
    type: 'object',
    required: ['type', 'title', 'status', ...Object.keys(extensions)],
    properties: { ...standardMembers, ...extensions },
    additionalProperties: true
  }
}

export const ProblemDetailsSchema = problemSchema('ProblemDetails', {}) as TObject<StandardMembers>

export const ValidationProblemDetailsSchema = problemSchema('ValidationProblemDetails', {
  errors: messagesByField
}) as TObject<StandardMembers & { errors: TUnsafe<Record<string, string[]>> }>
