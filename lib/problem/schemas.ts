// The TypeBox schemas of a problem. They are written out as TypeBox would build them, because loading TypeBox would
// slow every app's start. A test checks that they equal what TypeBox builds.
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

// This is not a `Type.Record`, because OpenAPI 3.0 and Swagger 2 do not know its `patternProperties`.
const messagesByField = {
  [kind]: 'Object',
  type: 'object',
  description: 'Messages by field.',
  properties: {},
  additionalProperties: { [kind]: 'Array', type: 'array', items: { [kind]: 'String', type: 'string' } }
}

function createProblemSchema(name: string, extensions: object): object {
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

/** The TypeBox schema of a problem. For a route's responses, `problemResponses` also sets the media type. */
export const ProblemDetailsSchema = createProblemSchema('ProblemDetails', {}) as TObject<StandardMembers>

/** The TypeBox schema of a problem with messages by field. */
export const ValidationProblemDetailsSchema = createProblemSchema('ValidationProblemDetails', {
  errors: messagesByField
}) as TObject<StandardMembers & { errors: TUnsafe<Record<string, string[]>> }>
