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
import { joinSchemas, listBranches } from './schema-tools.js'

export interface ResponseObject {
  description?: string
  content?: Record<string, { schema?: unknown; [field: string]: unknown }>
  [field: string]: unknown
}

export type Responses = Record<string, ResponseObject>

const json = 'application/json'

const nonValidatingKeys = new Set(['type', 'in', 'name', 'required', 'description'])

export function addFailures(
  operation: UnknownRecord,
  responses: Responses,
  note: RouteNote,
  components: Components
): void {
  const { status: validationStatus = 400, format = 'fields' } = note.validation ?? {}
  for (const response of Object.values(responses))
    referToProblemComponents(response, (schema) => components.recognise(schema, format))

  const add = (status: number, schema: UnknownRecord): void => {
    // Nothing may stand beside a `$ref`, so a reference to a shared response stays as it is.
    if (responses[status]?.$ref) return
    const response = (responses[status] ??= {
      ...copyCoveringResponse(responses, status),
      description: getReasonPhrase(status)
    })
    const media = ((response.content ??= {})[problemMediaType] ??= {})
    media.schema = joinSchemas([media.schema ?? schema, { ...schema }])
  }

  const parameters = Array.isArray(operation.parameters) ? operation.parameters.map(asRecord) : []
  const hasBody =
    'requestBody' in operation || parameters.some((one) => one.in === 'body' || one.in === 'formData')
  if (hasBody || parameters.some(canBeInvalid)) add(validationStatus, components.validation(format))
  if (hasBody) {
    add(400, components.validation(format))
    add(413, components.problem)
    add(415, components.problem)
  }
  add(500, components.problem)
  if (note.rewrites && !note.envelope) addRewrites(responses, note.rewrites, components)

  for (const [status, { content }] of Object.entries(responses)) {
    const media = content?.[problemMediaType]
    const example = createResponseExample(Number(status), listBranches(media?.schema)[0], components, format)
    if (media && example && !media.examples) media.example ??= example
  }
  if (note.envelope) wrapInEnvelope(responses, createFailureEnvelopeSchema(format), note.envelope.alwaysOk)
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
function copyCoveringResponse(responses: Responses, status: number): ResponseObject {
  return structuredClone(responses[`${Math.floor(status / 100)}XX`] ?? responses.default ?? {})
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
    if (/^[45]/.test(status) || (status === 'default' && content?.[problemMediaType])) {
      const others = Object.entries(content ?? {}).filter(([mediaType]) => !isJson(mediaType))
      if (!alwaysOk) others.unshift([json, { schema: failure }])
      if (others.length === 0) delete responses[status]
      else responses[status] = { ...response, content: Object.fromEntries(others) }
      continue
    }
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
