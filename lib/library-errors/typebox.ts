// Reads the errors of @sinclair/typebox 0.34. They have no keyword, so their text decides.
import { parsePointer } from '../data/paths.js'
import { asText, truncate } from '../data/values.js'
import { classifyFinding } from '../messages/index.js'
import { maxPointerLength, resolveSteps, toExactSize, toLimitKeyword } from './reader.js'
import type { Check, Reader } from './reader.js'

const keywords = new Map([
  ['Expected required property', 'required'],
  ['Unexpected property', 'additionalProperties'],
  ['Expected union value', 'anyOf'],
  ['Never', 'false schema'],
  ['Value should not match', 'not']
])

export const readTypebox: Reader = (entry, data) => {
  const { keyword: given, message: own } = entry
  // The type provider renames the compiler's `path` to `instancePath`.
  const instancePath = typeof entry.type === 'number' && 'schema' in entry ? entry.path : entry.instancePath
  if (typeof instancePath !== 'string' || asText(given)) return undefined
  const message = asText(own) ?? ''
  if (message === 'Expected all values to match') return []

  const path = resolveSteps(data, parsePointer(truncate(instancePath, maxPointerLength)))
  const keyword = keywords.get(message)
  if (keyword) return [{ path, keyword, params: {} }]
  const stock = /^(?:Expected (.*)|Required property|Unknown format|$)/s.exec(message)
  if (!stock) return [{ path, keyword: 'custom', params: {}, text: message }]
  const expected = stock[1]
  if (!expected) return [{ path, keyword: 'schema', params: {} }]
  const [checked, params, exact] = toCheck(expected) ?? ['schema', { expected }]
  const better = exact ?? classifyFinding({ path, keyword: checked, params })
  return [{ path, keyword: 'schema', params: { expected }, message: better }]
}

const limitText = /^(\w+)(?: length| timestamp)?(?: to be)? (less|greater) (than|or equal to) (-?\d+)$/

/** Reads the text after "Expected". The schema walk explains JSON values; this is for the rest, such as a `Date`. */
function toCheck(expected: string): Check | undefined {
  if (/^(?:string|number|integer|bigint|boolean|object|array|tuple|null|Date)$/.test(expected))
    return ['type', { type: expected.toLowerCase() }]
  const [, format] = /^string to match '(.*)' format$/.exec(expected) ?? []
  if (format) return ['format', { format }]
  const [, count] = /^tuple to have (\d+) elements$/.exec(expected) ?? []
  if (count) return toExactSize('array', 'max', Number(count))

  const [, kind, direction, relation, limit] = limitText.exec(expected) ?? []
  if (limit === undefined) return undefined
  const side = direction === 'less' ? 'max' : 'min'
  if (kind === 'byte') return ['schema', {}, { key: `${side}Bytes`, facts: { limit: Number(limit) } }]
  const value = kind === 'Date' ? new Date(Number(limit)) : kind === 'bigint' ? BigInt(limit) : Number(limit)
  return toLimitKeyword(kind, side, value, relation === 'than')
}
