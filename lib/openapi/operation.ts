// Adds failures to one operation's responses. They are in OpenAPI 3's form here, with `content` by media type.
// swagger2.ts converts to and from it.
import { asRecord, isJsonMediaType } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { getReasonPhrase } from '../problem/phrases.js'
import { problemMediaType } from '../problem/problem.js'
import { createFailureEnvelopeSchema, createSuccessEnvelopeSchema } from './components.js'
import type { Components } from './components.js'
import { isAnyString, listImpliedStatuses } from './implied-statuses.js'
import type { RouteNote } from './route-notes.js'
import { cloneJson, joinSchemas, listBranches } from './schema-tools.js'

export interface ResponseObject {
  description?: string
  content?: Record<string, { schema?: unknown; [field: string]: unknown }>
  [field: string]: unknown
}

export type Responses = Record<string, ResponseObject>

const json = 'application/json'

/** One operation of the document, with what the plugin knows of its route. */
export interface Operation {
  method: string
  /** The operation object itself. */
  definition: UnknownRecord
  responses: Responses
  note: RouteNote
  validation: NonNullable<RouteNote['validation']>
  /** Its own security requirements, or else the document's. */
  security: unknown
  /** What its scope declares, with one item for each call of `declareProblems`. */
  scopeResponses: Responses[]
  /** A copy of the shared response that a `$ref` leads to. */
  resolveResponse: (reference: string) => ResponseObject
}

/** `common` has the responses that the `responses` option adds to every operation. */
export function addFailures(operation: Operation, common: Responses, components: Components): void {
  const { method, definition, responses, note, validation, security } = operation
  const { format } = validation
  const recognise = (schema: unknown): UnknownRecord | undefined => components.recognise(schema, format)
  for (const response of Object.values(responses)) referToProblemComponents(response, recognise)
  // @fastify/swagger gives this response only to a route that declares none at all.
  if (Object.entries(responses).every(isOnlyForErrors)) responses[200] = { description: 'Default Response' }

  const addAll = (added: Responses, isDeclared: boolean): void => {
    for (const [key, { content, ...rest }] of Object.entries(added)) {
      const branches = listBranches(content?.[problemMediaType]?.schema).map(
        (branch) => recognise(branch) ?? branch
      )
      addProblem(operation, key, joinSchemas(branches), rest, isDeclared)
    }
  }
  for (const declared of operation.scopeResponses) addAll(declared, true)

  const parameters = Array.isArray(definition.parameters) ? definition.parameters.map(asRecord) : []
  const implied = listImpliedStatuses({
    method,
    hasBodySchema:
      'requestBody' in definition || parameters.some((one) => one.in === 'body' || one.in === 'formData'),
    hasParameterRules: parameters.some(
      (one) => one.in !== 'path' || !isAnyString(asRecord(one.schema ?? one))
    ),
    security,
    validationStatus: validation.status
  })
  for (const status of implied.validation)
    addProblem(operation, String(status), components.validation(format))
  for (const status of implied.plain) addProblem(operation, String(status), components.problem)
  addAll(common, false)
  if (note.rewrites && !note.envelope) addRewrites(responses, note.rewrites, components)
  if (note.envelope) wrapInEnvelope(responses, createFailureEnvelopeSchema(format), note.envelope.alwaysOk)
}

/** `isDeclared` is true for what a scope declares, which joins the route's own responses as if it stood among them. */
function addProblem(
  operation: Operation,
  key: string,
  schema: unknown,
  { description = getReasonPhrase(Number(key)), headers }: ResponseObject = {},
  isDeclared = false
): void {
  const { responses } = operation
  let response = responses[key]
  // Nothing may stand beside a `$ref`, so a reference to a shared response stays as it is.
  if (response?.$ref) return
  if (!response) {
    response = responses[key] = { ...copyCoveringResponse(operation, key), description }
    if (isDeclared) delete response.content?.[problemMediaType]
  } else if (isDeclared) {
    const descriptions = [response.description ?? [], description].flat().flatMap((text) => text.split('; '))
    response.description = [...new Set(descriptions)].join('; ')
  }
  if (headers) response.headers = { ...cloneJson(asRecord(headers)), ...asRecord(response.headers) }
  const media = ((response.content ??= {})[problemMediaType] ??= {})
  media.schema = cloneJson(joinSchemas([media.schema ?? schema, schema]))
}

function isOnlyForErrors([key, { content = {} }]: [string, ResponseObject]): boolean {
  return /^[45]/.test(key) || (key === 'default' && Object.keys(content).join() === problemMediaType)
}

/** Under `rewriteBodies`, the body that a route declares for an error status may not be the one that is sent. */
function addRewrites(responses: Responses, rewrites: RouteNote['rewrites'], components: Components): void {
  for (const [status, { content }] of Object.entries(responses)) {
    if (!content || !/^[45]|^default$/.test(status)) continue
    if (Object.keys(content).every((mediaType) => mediaType === problemMediaType)) continue
    if (rewrites === 'always' && status !== 'default') delete content[json]
    const media = (content[problemMediaType] ??= {})
    media.schema = joinSchemas([media.schema ?? components.problem, { ...components.problem }])
  }
}

/** A new entry for a status hides the `4XX` or `default` response that covered it, so it starts as a copy of that. */
function copyCoveringResponse({ responses, resolveResponse }: Operation, key: string): ResponseObject {
  const covering = responses[`${key.charAt(0)}XX`] ?? responses.default ?? {}
  return typeof covering.$ref === 'string' ? resolveResponse(covering.$ref) : structuredClone(covering)
}

/** Turns copies of the exported problem schemas into references, under the media type that is really sent. */
function referToProblemComponents(
  response: ResponseObject,
  recognise: (schema: unknown) => object | undefined
): void {
  const isProblem = (schema: unknown): boolean => [schema, asRecord(schema).allOf].flat().some(recognise)
  for (const [mediaType, media] of Object.entries(response.content ?? {})) {
    const branches = listBranches(media.schema)
    if (!response.content || !branches.some(isProblem)) continue
    media.schema = joinSchemas(branches.map((branch) => recognise(branch) ?? branch))
    if (mediaType !== json || !branches.every(isProblem)) continue
    delete response.content[json]
    response.content[problemMediaType] = media
  }
}

function wrapInEnvelope(responses: Responses, failure: UnknownRecord, alwaysOk: boolean): void {
  for (const [status, response] of Object.entries(responses)) {
    const { content } = response
    if (/^[45]/.test(status) || (status === 'default' && content?.[problemMediaType] && !content[json])) {
      const others = Object.entries(content ?? {}).filter(([mediaType]) => !isJsonMediaType(mediaType))
      if (!alwaysOk) others.unshift([json, { schema: failure }])
      if (others.length === 0) delete responses[status]
      else responses[status] = { ...response, content: Object.fromEntries(others) }
      continue
    }
    delete content?.[problemMediaType]
    for (const [mediaType, media] of Object.entries(content ?? {})) {
      if (!content || !isJsonMediaType(mediaType)) continue
      const success = createSuccessEnvelopeSchema(media.schema)
      // An example of the bare body would no longer be true.
      content[mediaType] = { schema: status === 'default' ? joinSchemas([success, failure]) : success }
    }
  }
  if (!alwaysOk) return
  const success = (responses[200] ??= {
    description: 'A failure, whose own status is in the body.',
    content: {}
  })
  const declared = success.content ? success.content[json]?.schema : createSuccessEnvelopeSchema(undefined)
  ;(success.content ??= {})[json] = { schema: joinSchemas([declared ?? failure, failure]) }
}
