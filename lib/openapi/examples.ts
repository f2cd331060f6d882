// Examples of problem responses for the OpenAPI document.
import { asRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { validationTitle } from '../problem/field-errors.js'
import { createStatusProblem, isStandardMember } from '../problem/problem.js'
import { createExampleObject } from '../problem/schema-example.js'
import { isErrorStatus } from '../problem/statuses.js'
import { assumeDialect, prepare } from '../schema-walk/index.js'
import type { Components, ErrorsFormat } from './components.js'
import { isDeclaredProblemSchema } from './schema-tools.js'

const traceId = '00-4bf92f3577b34da6a3ce929d0e0e4736-00f067aa0ba902b7-00'
const message = 'The name field is required.'
const errorsIn = {
  fields: { name: [message] },
  pointers: [{ detail: message, code: 'required', pointer: '#/name' }]
}

/** Without an example, Swagger UI makes one up that has the wrong status. A schema that the app wrote gets none. */
export function createResponseExample(
  status: number,
  schema: unknown,
  components: Components,
  format: ErrorsFormat
): object | undefined {
  if (!isErrorStatus(status)) return undefined
  const { $ref, title } = asRecord(schema)
  if ($ref === components.problem.$ref) return { ...createStatusProblem(status), traceId }
  if ($ref === components.validation(format).$ref) {
    return { ...createStatusProblem(status), title: validationTitle, errors: errorsIn[format], traceId }
  }
  if (!isDeclaredProblemSchema(schema)) return undefined

  const { type, ...members } = createExampleObject(asRecord(schema))
  const extensions = Object.entries(members).filter(([name]) => !isStandardMember(name))
  return keepValid({ type, title, status, ...Object.fromEntries(extensions), traceId }, asRecord(schema))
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
