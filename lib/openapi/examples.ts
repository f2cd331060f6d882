// Examples of problem responses for the OpenAPI document. Without one, Swagger UI makes one up that has the wrong status.
import { formatKey, formatPointer } from '../data/paths.js'
import { asRecord, asText } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { isCommonMember } from '../problem/extensions.js'
import { validationTitle } from '../problem/field-errors.js'
import { getReasonPhrase } from '../problem/phrases.js'
import { createStatusProblem, problemMediaType } from '../problem/problem.js'
import { createExampleObject } from '../problem/schema-example.js'
import { isErrorStatus } from '../problem/statuses.js'
import { assumeDialect, prepare } from '../schema-walk/index.js'
import type { Components } from './components.js'
import { toPascalCase } from './named.js'
import type { Operation } from './operation.js'
import { isDeclaredProblemSchema, listBranches } from './schema-tools.js'

const traceId = '00-4bf92f3577b34da6a3ce929d0e0e4736-00f067aa0ba902b7-00'

interface Example {
  summary: string
  value: UnknownRecord
}

/** A status with one problem gets an `example`, and one with several a named example for each. */
export function addExamples(operation: Operation, components: Components): void {
  for (const [key, { content }] of Object.entries(operation.responses)) {
    const [status, media] = [Number(key), content?.[problemMediaType]]
    if (!media || !isErrorStatus(status) || media.examples || media.example) continue
    const branches = listBranches(media.schema).map(asRecord)
    const examples = branches.flatMap((schema) => createExample(status, schema, operation, components) ?? [])
    if (branches.length > 1 && examples.length > 0) media.examples = nameExamples(examples)
    else media.example = examples[0]?.value
  }
}

function nameExamples(examples: Example[]): Record<string, Example> {
  const named = new Map<string, Example>()
  for (const [index, example] of examples.entries()) {
    const name = toPascalCase(example.summary) || 'Problem'
    named.set(named.has(name) ? `${name}${index + 1}` : name, example)
  }
  return Object.fromEntries(named)
}

/** A schema that the app wrote gets none. */
function createExample(
  status: number,
  schema: UnknownRecord,
  operation: Operation,
  components: Components
): Example | undefined {
  const complete = (summary: string, start: UnknownRecord, whole: UnknownRecord): Example | undefined => {
    const members = Object.entries(createExampleObject(whole)).filter(
      ([name]) => !isCommonMember(name) && (name !== 'errors' || whole === schema)
    )
    const value = keepValid({ ...start, ...Object.fromEntries(members), traceId }, whole)
    return value && { summary, value }
  }
  if (schema.$ref === components.problem.$ref)
    return complete(getReasonPhrase(status), createStatusProblem(status), components.resolve(schema))
  if (schema.$ref === components.validation(operation.validation.format).$ref) {
    const errors = createErrors(status, operation, components)
    const start = { ...createStatusProblem(status), ...(errors && { title: validationTitle, errors }) }
    return complete('Invalid request', start, components.resolve(schema))
  }
  if (!isDeclaredProblemSchema(schema)) return undefined
  return complete(
    String(schema.title),
    { type: createExampleObject(schema).type, title: schema.title, status },
    schema
  )
}

/** The errors of a request that lacks one of this operation's required fields. `undefined` if it has no such field. */
function createErrors(
  status: number,
  { definition, validation }: Operation,
  components: Components
): object | undefined {
  if (status !== validation.status) return undefined
  const [media] = Object.values(asRecord(asRecord(definition.requestBody).content))
  const body = asRecord(asRecord(media).schema)
  const { required, properties } = body.$ref ? components.resolve(body) : body
  const property = asText([required].flat()[0])
  const parameter = [definition.parameters]
    .flat()
    .map(asRecord)
    .find((one) => one.in === 'query' && one.required)
  const name = property ?? asText(parameter?.name)
  if (name === undefined) return undefined

  const title = asText(asRecord(property ? asRecord(properties)[name] : parameter?.schema).title)
  const detail = `The ${title ?? name} field is required.`
  if (validation.format === 'fields') return { [formatKey([name])]: [detail] }
  return [
    {
      detail,
      code: 'required',
      ...(property ? { pointer: encodeURI(`#${formatPointer([name])}`) } : { parameter: name })
    }
  ]
}

/**
 * Some members cannot be made up, such as a string with a `pattern`. An optional one is then left out. For a required
 * one there is no example at all, since a wrong example is worse than none.
 */
function keepValid(example: UnknownRecord, schema: UnknownRecord): UnknownRecord | undefined {
  const prepared = prepare(schema, assumeDialect({ coerces: false, listSharedSchemas: () => [] }))
  const listInvalid = (): unknown[] =>
    prepared
      .inspect(example, { maxFindings: 200, isText: false, asSent: true, findFocus: () => [] })
      .findings.map(({ path }) => path[0])
  try {
    for (const name of listInvalid()) delete example[String(name)]
    return listInvalid().length === 0 ? example : undefined
  } catch {
    // The schema has something that cannot be checked here, such as a pattern that is not valid in Unicode mode.
    return undefined
  }
}
