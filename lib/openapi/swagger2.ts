// Converts responses between Swagger 2's form and OpenAPI 3's. Swagger 2 has one schema for a response, no unions,
// and media types only for the whole operation.
import { asRecord, isRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { problemMediaType } from '../problem/problem.js'
import { downgrade } from './downgrade.js'
import type { ResponseObject, Responses } from './operation.js'
import { cloneJson, listBranches } from './schema-tools.js'

/** From Swagger 2's form to OpenAPI 3's. */
export function liftResponses(responses: Responses): void {
  for (const response of Object.values(responses)) {
    const { schema } = response
    if (!isRecord(schema)) continue
    // @fastify/swagger copies a response that has `content` into `schema` as it is.
    response.content = (schema.content as ResponseObject['content']) ?? { 'application/json': { schema } }
    delete response.schema
  }
}

/** From OpenAPI 3's form back to Swagger 2's. A union of problems becomes `anyProblem`. */
export function lowerResponses(
  operation: UnknownRecord,
  document: UnknownRecord,
  anyProblem: UnknownRecord
): void {
  const produces = new Set((operation.produces ?? document.produces ?? ['application/json']) as string[])
  const responses = operation.responses as Responses
  for (const range of ['4XX', '5XX']) {
    // Swagger 2 has no ranges, and `default` is the nearest that it has.
    if (responses[range]) responses.default ??= { ...responses[range], description: 'Any other error' }
    delete responses[range]
  }
  for (const response of Object.values(responses)) {
    const { content = {} } = response
    delete response.content
    if (problemMediaType in content) {
      produces.add(problemMediaType)
      if (isRecord(response.headers)) response.headers = lowerHeaders(response.headers)
    }

    // Only one schema fits. The first is the one that the route declared.
    const [mediaType, media] = Object.entries(content)[0] ?? []
    if (!media?.schema) continue
    const isUnion = listBranches(media.schema).length > 1
    response.schema = cloneJson(isUnion && mediaType === problemMediaType ? anyProblem : media.schema)
    if (isUnion || mediaType === problemMediaType) downgrade(asRecord(response.schema), '2')
  }
  operation.produces = [...produces]
}

/** A header needs a plain type. Any header is a text, so that stands for a union or a reference. */
function lowerHeaders(headers: UnknownRecord): UnknownRecord {
  return Object.fromEntries(
    Object.entries(headers).map(([name, header]) => {
      const { type, description } = asRecord(header)
      return [name, typeof type === 'string' ? header : { type: 'string', description }]
    })
  )
}
