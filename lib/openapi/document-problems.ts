// `documentProblems`: completes an OpenAPI document with the problems that its operations can send.
import { asRecord, isRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { problemMediaType } from '../problem/problem.js'
import { booleanRule, checkOptions } from '../settings.js'
import { Components } from './components.js'
import { downgrade } from './downgrade.js'
import { nameProblems } from './named.js'
import { addFailures } from './operation.js'
import type { Operation, Responses } from './operation.js'
import { isResponseItem, problemResponses, responseItemRule } from './problem-responses.js'
import type { ResponseItem } from './problem-responses.js'
import { noteKey } from './route-notes.js'
import type { RouteNote } from './route-notes.js'
import { cloneJson, editSchemas, listOperations } from './schema-tools.js'
import { liftResponses, lowerResponses } from './swagger2.js'

/** The second argument of `documentProblems`. */
export interface DocumentProblemsOptions {
  /** Problems to add to every operation, for what hooks and the router send. Takes what `problemResponses` takes. */
  responses?: readonly ResponseItem[] | undefined
  /**
   * Gives each problem a component of its own, such as `NotFoundProblem`, whose `status` is fixed. A generated client
   * can then narrow an error by `status`, and by a declared problem's `type`.
   * @default false
   */
  named?: boolean | undefined
}

/** What @fastify/swagger hands to `transformObject`, or the document that another transform returned. */
type DocumentOf<Input> = Input extends { openapiObject: infer Document }
  ? Document
  : Input extends { swaggerObject: infer Document }
    ? Document
    : Input

/**
 * A `transformObject` for @fastify/swagger. It adds the failures that each operation can have without declaring them.
 * @example
 * await fastify.register(swagger, {
 *   openapi: {},
 *   transformObject: (input) => documentProblems(input, { responses: [429], named: true })
 * })
 */
export function documentProblems<Input extends object>(
  input: Input,
  options: DocumentProblemsOptions = {}
): DocumentOf<Input> {
  checkDocumentOptions(options)
  const given = asRecord(input)
  // Work on a copy, because @fastify/swagger shares objects between operations and with the app's own options.
  const document = cloneJson(asRecord(given.openapiObject ?? given.swaggerObject ?? given))
  const isSwagger2 = 'swagger' in document
  const operations = readOperations(document, isSwagger2)

  const usesPointers =
    operations.length > 0 && operations.every(({ validation }) => validation.format === 'pointers')
  const components = new Components(
    asRecord(
      isSwagger2 ? (document.definitions ??= {}) : (asRecord((document.components ??= {})).schemas ??= {})
    ),
    isSwagger2 ? '#/definitions/' : '#/components/schemas/',
    usesPointers ? 'pointers' : 'fields'
  )

  const common = toOpenApiKeys(problemResponses(...(options.responses ?? [])))
  for (const operation of operations) {
    addFailures(operation, common, components)
    if (isSwagger2 || /^3\.[1-9]/.test(String(document.openapi))) continue
    for (const { content } of Object.values(operation.responses))
      downgrade(content?.[problemMediaType]?.schema, '3.0')
  }
  if (options.named) nameProblems(operations, components, isSwagger2)
  if (isSwagger2)
    for (const { definition } of operations) lowerResponses(definition, document, components.problem)

  tidySchemas(document, components, isSwagger2)
  return cloneJson(document) as DocumentOf<Input>
}

function checkDocumentOptions(options: unknown): void {
  if (!isRecord(options)) throw new TypeError('documentProblems: the options must be an object.')
  checkOptions(options, {
    responses: [
      `an array, in which each item is ${responseItemRule}`,
      (value) => Array.isArray(value) && value.every(isResponseItem)
    ],
    named: booleanRule
  })
}

/** Takes each route's note out of the document, and puts the responses into OpenAPI 3's form. */
function readOperations(document: UnknownRecord, isSwagger2: boolean): Operation[] {
  return listOperations(document).map(({ method, operation: definition }) => {
    const note: RouteNote = asRecord(definition[noteKey])
    delete definition[noteKey]
    const responses = (definition.responses ??= {}) as Responses
    if (isSwagger2) liftResponses(responses)
    Object.assign(responses, toOpenApiKeys(note.responses ?? {}))
    const validation = note.validation ?? { status: 400, format: 'fields' }
    return {
      method,
      definition,
      responses,
      note,
      validation,
      security: definition.security ?? document.security
    }
  })
}

/** Fastify writes a range as `4xx`, and OpenAPI as `4XX`. */
function toOpenApiKeys(responses: object): Responses {
  return Object.fromEntries(
    Object.entries(responses).map(([key, response]) => [key.replace('xx', 'XX'), response])
  )
}

function tidySchemas(document: UnknownRecord, components: Components, isSwagger2: boolean): void {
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
}
