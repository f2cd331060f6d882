// `documentProblems`: completes an OpenAPI document with the problems that its operations can send.
import { getValueAt, parsePointer } from '../data/paths.js'
import { asRecord, isRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { readExtensionsSchema } from '../problem/extensions.js'
import { problemMediaType } from '../problem/problem.js'
import { createResolver, inlineReferences } from '../problem/schema-references.js'
import { booleanRule, checkOptions } from '../settings.js'
import { Components } from './components.js'
import { downgrade } from './downgrade.js'
import type { OldDialect } from './downgrade.js'
import { addExamples } from './examples.js'
import { nameProblems } from './named.js'
import { addFailures } from './operation.js'
import type { Operation, ResponseObject, Responses } from './operation.js'
import { createResponses, findItemFault, responseItemRule } from './problem-responses.js'
import type { ProblemEntries, ResponseItem } from './problem-responses.js'
import { noteKey } from './route-notes.js'
import type { RouteNote } from './route-notes.js'
import { cloneJson, editSchemas, listBranches, listOperations } from './schema-tools.js'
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
  /** An object schema for the members that `customize` adds to every problem: TypeBox, Zod or JSON Schema. */
  extensions?: object | undefined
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
  const dialect = isSwagger2 ? '2' : /^3\.[1-9]/.test(String(document.openapi)) ? undefined : '3.0'
  const operations = readOperations(document, dialect)

  const usesPointers =
    operations.length > 0 && operations.every(({ validation }) => validation.format === 'pointers')
  const components = new Components(
    asRecord(
      isSwagger2 ? (document.definitions ??= {}) : (asRecord((document.components ??= {})).schemas ??= {})
    ),
    isSwagger2 ? '#/definitions/' : '#/components/schemas/',
    usesPointers ? 'pointers' : 'fields'
  )

  const common = toOpenApiResponses(createResponses(options.responses ?? [], 'documentProblems'), dialect)
  for (const operation of operations) addFailures(operation, common, components)
  const listProblemSchemas = (): unknown[] => [
    ...components.listProblemSchemas(),
    ...operations.flatMap(({ responses }) =>
      Object.values(responses).flatMap(({ content }) => listBranches(content?.[problemMediaType]?.schema))
    )
  ]
  if (options.extensions) addCommonMembers(listProblemSchemas().filter(hasCommonMembers), options.extensions)
  for (const operation of operations) addExamples(operation, components)
  if (dialect) downgrade([listProblemSchemas(), listProblemHeaders(operations)], dialect)
  if (options.named) nameProblems(operations, components, isSwagger2)
  if (isSwagger2)
    for (const { definition } of operations) lowerResponses(definition, document, components.problem)

  tidySchemas(document, components, isSwagger2)
  return cloneJson(document) as DocumentOf<Input>
}

/** In Swagger 2 a header is a schema itself. */
function listProblemHeaders(operations: Operation[]): unknown[] {
  return operations
    .flatMap(({ responses }) => Object.values(responses))
    .flatMap(({ content, headers }) => (content?.[problemMediaType] ? Object.values(asRecord(headers)) : []))
    .map(asRecord)
    .map((header) => (header.type ? header : header.schema))
}

const hasCommonMembers = (schema: unknown): schema is UnknownRecord =>
  'traceId' in asRecord(asRecord(schema).properties)

/** Adds the members of the `extensions` option. A declared problem's own member of the same name stays. */
function addCommonMembers(schemas: UnknownRecord[], given: object): void {
  const schema = readExtensionsSchema(given, 'documentProblems')
  const { properties, required = [] } = inlineReferences(schema, createResolver(schema))
  for (const problem of schemas) {
    const own = asRecord(problem.properties)
    for (const [name, member] of Object.entries(cloneJson(asRecord(properties)))) own[name] ??= member
    problem.required = [...new Set([problem.required ?? [], required].flat())]
  }
}

function checkDocumentOptions(options: unknown): void {
  if (!isRecord(options)) throw new TypeError('documentProblems: the options must be an object.')
  checkOptions(options, {
    responses: [
      `an array, in which each item is ${responseItemRule}`,
      (value) => Array.isArray(value) && !value.some(findItemFault)
    ],
    named: booleanRule,
    extensions: ['an object schema', isRecord]
  })
}

/** Takes each route's note out of the document, and puts the responses into OpenAPI 3's form. */
function readOperations(document: UnknownRecord, dialect: OldDialect | undefined): Operation[] {
  const resolveResponse = (reference: string): ResponseObject => {
    const response = cloneJson(asRecord(getValueAt(document, parsePointer(reference))))
    if (dialect === '2') liftResponses({ response })
    // A reference to another reference, or to another file, is not followed.
    return reference.startsWith('#') && !response.$ref ? response : {}
  }
  return listOperations(document).map(({ method, operation: definition }) => {
    const note: RouteNote = asRecord(definition[noteKey])
    delete definition[noteKey]
    const responses = (definition.responses ??= {}) as Responses
    if (dialect === '2') liftResponses(responses)
    Object.assign(responses, toOpenApiResponses(note.responses ?? {}, dialect))
    const validation = note.validation ?? { status: 400, format: 'fields' }
    return {
      method,
      definition,
      responses,
      note,
      validation,
      security: definition.security ?? document.security,
      scopeResponses: (note.scopeResponses ?? []).map((entries) => toOpenApiResponses(entries, dialect)),
      resolveResponse
    }
  })
}

/** Does for entries of `problemResponses` what @fastify/swagger does for those that it sees. */
function toOpenApiResponses(entries: ProblemEntries, dialect: OldDialect | undefined): Responses {
  const responses = cloneJson(entries)
  for (const { headers } of Object.values(responses)) {
    for (const [name, header] of Object.entries(asRecord(headers))) {
      const { description, ...schema } = asRecord(header)
      if (dialect !== '2') asRecord(headers)[name] = { schema, description }
    }
  }
  // Fastify writes a range as `4xx`, and OpenAPI as `4XX`.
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
      schema.$ref = components
        .locateShared(schema.$ref)
        .replace(/^#.*?\/def-\d+/, (alias) => renamed.get(alias) ?? alias)
  })
}
