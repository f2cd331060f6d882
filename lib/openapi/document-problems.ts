// `documentProblems`: completes an OpenAPI document with the problems that its operations can send.
import { asRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { problemMediaType } from '../problem/problem.js'
import { Components } from './components.js'
import { addFailures } from './operation.js'
import type { Responses } from './operation.js'
import { noteKey } from './route-notes.js'
import type { RouteNote } from './route-notes.js'
import { cloneJson, downgrade, editSchemas, listOperations } from './schema-tools.js'
import { liftResponses, lowerResponses } from './swagger2.js'

/** What @fastify/swagger hands to `transformObject`, or the document that another transform returned. */
type DocumentOf<Input> = Input extends { openapiObject: infer Document }
  ? Document
  : Input extends { swaggerObject: infer Document }
    ? Document
    : Input

/**
 * A `transformObject` for @fastify/swagger. It adds the failures that each operation can have without declaring
 * them.
 * @example await fastify.register(swagger, { openapi: {}, transformObject: documentProblems })
 */
export function documentProblems<Input extends object>(input: Input): DocumentOf<Input> {
  const given = asRecord(input)
  // Work on a copy, because @fastify/swagger shares objects between operations and with the app's own options.
  const document = cloneJson(asRecord(given.openapiObject ?? given.swaggerObject ?? given))
  const isSwagger2 = 'swagger' in document
  const operations = listOperations(document)

  const noteOf = (operation: UnknownRecord): RouteNote => asRecord(operation[noteKey])
  const usesPointers =
    operations.length > 0 && operations.every((one) => noteOf(one).validation?.format === 'pointers')
  const components = new Components(
    asRecord(
      isSwagger2 ? (document.definitions ??= {}) : (asRecord((document.components ??= {})).schemas ??= {})
    ),
    isSwagger2 ? '#/definitions/' : '#/components/schemas/',
    usesPointers ? 'pointers' : 'fields'
  )

  for (const operation of operations) {
    const note = noteOf(operation)
    delete operation[noteKey]
    const responses = (operation.responses ??= {}) as Responses
    if (isSwagger2) liftResponses(responses)
    Object.assign(responses, note.responses)
    addFailures(operation, responses, note, components)

    if (isSwagger2) lowerResponses(operation, document, components.problem)
    else if (!/^3\.[1-9]/.test(String(document.openapi))) {
      for (const { content } of Object.values(responses))
        downgrade(content?.[problemMediaType]?.schema, '3.0')
    }
  }

  const renamed = components.dropAliases()
  editSchemas(document, (schema) => {
    // `errorMessage` is for AJV. OpenAPI has no such keyword.
    delete schema.errorMessage
    if (isSwagger2 && Array.isArray(schema.examples)) {
      schema.example ??= schema.examples[0] as unknown
      delete schema.examples
    }
    if (typeof schema.$ref === 'string')
      schema.$ref = schema.$ref.replace(/^#.*?\/def-\d+/, (alias) => renamed.get(alias) ?? alias)
  })
  return cloneJson(document) as DocumentOf<Input>
}
