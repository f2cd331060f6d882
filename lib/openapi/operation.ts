// Adds failures to one operation's responses. They are in OpenAPI 3's form here, with `content` by media type.
// swagger2.ts converts to and from it.
import { asRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { getReasonPhrase } from '../problem/phrases.js'
import { problemMediaType } from '../problem/problem.js'
import { createFailureEnvelopeSchema, createSuccessEnvelopeSchema } from './components.js'
import type { Components } from './components.js'
import { createResponseExample } from './examples.js'
import type { RouteNote } from './route-notes.js'
import { cloneJson, joinSchemas, listBranches } from './schema-tools.js'

export interface ResponseObject {
  description?: string
  content?: Record<string, { schema?: unknown; [field: string]: unknown }>
  [field: string]: unknown
}

export type Responses = Record<string, ResponseObject>

const json = 'application/json'

const nonValidatingKeys = new Set(['type', 'in', 'name', 'required', 'description'])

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
}

/** Fastify parses a body for these methods, whether or not the route has a schema for one. */
const methodsWithBody = new Set(['DELETE', 'OPTIONS', 'PATCH', 'POST', 'PUT', 'QUERY'])

/** `common` has the responses that the `responses` option adds to every operation. */
export function addFailures(operation: Operation, common: Responses, components: Components): void {
  const { method, definition, responses, note, validation, security } = operation
  const { format } = validation
  const recognise = (schema: unknown): UnknownRecord | undefined => components.recognise(schema, format)
  for (const response of Object.values(responses)) referToProblemComponents(response, recognise)
  // @fastify/swagger gives this response only to a route that declares none at all.
  if (Object.entries(responses).every(isOnlyForErrors)) responses[200] = { description: 'Default Response' }

  const add = (key: number | string, schema: unknown, description = getReasonPhrase(Number(key))): void => {
    // Nothing may stand beside a `$ref`, so a reference to a shared response stays as it is.
    if (responses[key]?.$ref) return
    const response = (responses[key] ??= { ...copyCoveringResponse(responses, String(key)), description })
    const media = ((response.content ??= {})[problemMediaType] ??= {})
    media.schema = cloneJson(joinSchemas([media.schema ?? schema, schema]))
  }

  const parameters = Array.isArray(definition.parameters) ? definition.parameters.map(asRecord) : []
  const hasBodySchema =
    'requestBody' in definition || parameters.some((one) => one.in === 'body' || one.in === 'formData')
  if (hasBodySchema || parameters.some(canBeInvalid)) add(validation.status, components.validation(format))
  if (hasBodySchema || methodsWithBody.has(method)) {
    add(400, components.validation(format))
    add(413, components.problem)
    add(415, components.problem)
  }
  // `{}` alone means that the route takes no credentials. Beside another requirement, wrong ones can still be refused.
  if (
    Array.isArray(security) &&
    security.some((requirement) => Object.keys(asRecord(requirement)).length > 0)
  )
    add(401, components.problem)
  add(500, components.problem)
  for (const [key, { description, content }] of Object.entries(common)) {
    const branches = listBranches(content?.[problemMediaType]?.schema)
    add(key, joinSchemas(branches.map((branch) => recognise(branch) ?? branch)), description)
  }
  if (note.rewrites && !note.envelope) addRewrites(responses, note.rewrites, components)

  for (const [status, { content }] of Object.entries(responses)) {
    const media = content?.[problemMediaType]
    const example = createResponseExample(Number(status), listBranches(media?.schema)[0], components, format)
    if (media && example && !media.examples) media.example ??= example
  }
  if (note.envelope) wrapInEnvelope(responses, createFailureEnvelopeSchema(format), note.envelope.alwaysOk)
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
function copyCoveringResponse(responses: Responses, key: string): ResponseObject {
  return structuredClone(responses[`${key.charAt(0)}XX`] ?? responses.default ?? {})
}

/** A path parameter that is any string cannot be invalid. That is how @fastify/swagger lists one without a schema. */
function canBeInvalid(parameter: UnknownRecord): boolean {
  const rules = asRecord(parameter.schema ?? parameter)
  const limits = Object.keys(rules).filter((key) => !nonValidatingKeys.has(key))
  return parameter.in !== 'path' || rules.type !== 'string' || limits.length > 0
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

const isJson = (mediaType: string): boolean => /[/+]json$/.test(mediaType)

function wrapInEnvelope(responses: Responses, failure: UnknownRecord, alwaysOk: boolean): void {
  for (const [status, response] of Object.entries(responses)) {
    const { content } = response
    if (/^[45]/.test(status) || (status === 'default' && content?.[problemMediaType] && !content[json])) {
      const others = Object.entries(content ?? {}).filter(([mediaType]) => !isJson(mediaType))
      if (!alwaysOk) others.unshift([json, { schema: failure }])
      if (others.length === 0) delete responses[status]
      else responses[status] = { ...response, content: Object.fromEntries(others) }
      continue
    }
    delete content?.[problemMediaType]
    for (const [mediaType, media] of Object.entries(content ?? {})) {
      if (!content || !isJson(mediaType)) continue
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
