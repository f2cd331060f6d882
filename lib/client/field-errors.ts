import { formatKey, parsePointer } from '../data/paths.js'
import { asRecord, asText, isRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { groupByField } from '../problem/field-errors.js'
import { problemOf } from './problem-of.js'

/**
 * The messages of a problem by field, from either format of `errors`. It also takes whatever `problemOf` takes.
 * It gives `{}` if there are none.
 * @example
 * const problem = await readProblem(await fetch('/api/products', { method: 'POST' }))
 * console.log(fieldErrors(problem).name)
 */
export function fieldErrors(value: unknown): Record<string, string[]> {
  try {
    return groupMessages(asRecord(problemOf(value) ?? value).errors)
  } catch {
    // A getter of the value threw.
    return {}
  }
}

function groupMessages(errors: unknown): Record<string, string[]> {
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
