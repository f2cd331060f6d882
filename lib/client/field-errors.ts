import { formatKey, parsePointer } from '../data/paths.js'
import { asRecord, asText, isRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { groupByField } from '../problem/field-errors.js'

/**
 * The messages of a problem by field, from either format of `errors`. It gives `{}` if there are none.
 * @example
 * const problem = await readProblem(await fetch('/api/products', { method: 'POST' }))
 * console.log(fieldErrors(problem).name)
 */
export function fieldErrors(problem: object | null | undefined): Record<string, string[]> {
  const errors = (problem as UnknownRecord | undefined)?.errors
  const entries: [string, unknown][] = Array.isArray(errors)
    ? errors.filter(isRecord).map((error) => [readPointerKey(error), error.detail])
    : Object.entries(asRecord(errors))

  return groupByField(
    entries.flatMap(([field, messages]) =>
      [messages].flat().flatMap((message) => (typeof message === 'string' ? { field, message } : []))
    )
  )
}

function readPointerKey({ pointer, parameter, header }: UnknownRecord): string {
  if (typeof pointer !== 'string') return asText(parameter) ?? asText(header) ?? ''
  let decoded = pointer
  try {
    if (pointer.startsWith('#')) decoded = decodeURIComponent(pointer)
  } catch {
    // Some servers do not percent-encode.
  }
  return formatKey(
    parsePointer(decoded).map((step) => (/^(?:0|[1-9]\d{0,8})$/.test(step) ? Number(step) : step))
  )
}
