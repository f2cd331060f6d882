import { groupByField } from '../problem/field-errors.js'
import { fieldKey, pointerSteps } from '../problem/field-key.js'
import { isRecord, recordOf, textOf } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'

/** Messages by field, from either format of `errors`. */
export function fieldErrors(problem: object | null | undefined): Record<string, string[]> {
  const errors = (problem as UnknownRecord | undefined)?.errors
  const entries: [string, unknown][] = Array.isArray(errors)
    ? errors.filter(isRecord).map((error) => [keyOf(error), error.detail])
    : Object.entries(recordOf(errors))

  return groupByField(
    entries.flatMap(([field, messages]) =>
      [messages].flat().flatMap((message) => (typeof message === 'string' ? { field, message } : []))
    )
  )
}

function keyOf({ pointer, parameter, header }: UnknownRecord): string {
  if (typeof pointer !== 'string') return textOf(parameter) ?? textOf(header) ?? ''
  let decoded = pointer
  try {
    if (pointer.startsWith('#')) decoded = decodeURIComponent(pointer)
  } catch {
    // Some servers do not percent-encode.
  }
  return fieldKey(
    pointerSteps(decoded).map((step) => (/^(?:0|[1-9]\d{0,8})$/.test(step) ? Number(step) : step))
  )
}
