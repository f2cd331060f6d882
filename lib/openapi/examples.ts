import { validationTitle } from '../problem/field-errors.js'
import { isStandardMember, statusProblem } from '../problem/problem.js'
import { exampleObject } from '../problem/schema-example.js'
import { isErrorStatus } from '../problem/statuses.js'
import { recordOf } from '../problem/values.js'
import type { Components, Format } from './components.js'

const traceId = '00-4bf92f3577b34da6a3ce929d0e0e4736-00f067aa0ba902b7-00'
const message = 'The name field is required.'
const errorsIn = {
  fields: { name: [message] },
  pointers: [{ detail: message, code: 'required', pointer: '#/name' }]
}

/** Swagger UI would make up one with the wrong status. A schema of the app's own gets none. */
export function exampleFor(
  status: number,
  schema: unknown,
  components: Components,
  format: Format
): object | undefined {
  if (!isErrorStatus(status)) return undefined
  const { $ref, title, properties } = recordOf(schema)
  if ($ref === components.problem.$ref) return { ...statusProblem(status), traceId }
  if ($ref === components.validation(format).$ref) {
    return { ...statusProblem(status), title: validationTitle, errors: errorsIn[format], traceId }
  }
  if (!recordOf(recordOf(properties).type).enum || !recordOf(properties).traceId) return undefined

  const { type, ...members } = exampleObject(recordOf(schema))
  const extensions = Object.entries(members).filter(([name]) => !isStandardMember(name))
  return { type, title, status, ...Object.fromEntries(extensions), traceId }
}
