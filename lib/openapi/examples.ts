// Examples of problem responses for the OpenAPI document.
import { asRecord } from '../data/values.js'
import { validationTitle } from '../problem/field-errors.js'
import { createStatusProblem, isStandardMember } from '../problem/problem.js'
import { createExampleObject } from '../problem/schema-example.js'
import { isErrorStatus } from '../problem/statuses.js'
import type { Components, ErrorsFormat } from './components.js'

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
  const { $ref, title, properties } = asRecord(schema)
  if ($ref === components.problem.$ref) return { ...createStatusProblem(status), traceId }
  if ($ref === components.validation(format).$ref) {
    return { ...createStatusProblem(status), title: validationTitle, errors: errorsIn[format], traceId }
  }
  if (!asRecord(asRecord(properties).type).enum || !asRecord(properties).traceId) return undefined

  const { type, ...members } = createExampleObject(asRecord(schema))
  const extensions = Object.entries(members).filter(([name]) => !isStandardMember(name))
  return { type, title, status, ...Object.fromEntries(extensions), traceId }
}
