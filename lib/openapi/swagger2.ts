// Swagger 2 has one schema for a response, no unions, and media types only for the whole operation.
import { problemMediaType } from '../problem/problem.js'
import { isRecord, recordOf } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import type { ResponseObject, Responses } from './operation.js'
import { branchesOf, copyOf, downgrade } from './schema-tools.js'

export function liftResponses(responses: Responses): void {
  for (const response of Object.values(responses)) {
    const { schema } = response
    if (!isRecord(schema)) continue
    // @fastify/swagger copies a response that has `content` into `schema` as it is.
    response.content = (schema.content as ResponseObject['content']) ?? { 'application/json': { schema } }
    delete response.schema
  }
}

export function lowerResponses(
  operation: UnknownRecord,
  document: UnknownRecord,
  anyProblem: UnknownRecord
): void {
  const produces = new Set((operation.produces ?? document.produces ?? ['application/json']) as string[])
  for (const response of Object.values(operation.responses as Responses)) {
    const { content = {} } = response
    delete response.content
    if (problemMediaType in content) produces.add(problemMediaType)

    // What the route declared comes first.
    const [mediaType, media] = Object.entries(content)[0] ?? []
    if (!media?.schema) continue
    const isUnion = branchesOf(media.schema).length > 1
    response.schema = copyOf(isUnion && mediaType === problemMediaType ? anyProblem : media.schema)
    if (isUnion || mediaType === problemMediaType) downgrade(recordOf(response.schema), '2')
  }
  operation.produces = [...produces]
}
