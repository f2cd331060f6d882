// Reads the errors of @sinclair/typebox 0.34. They have no keyword, so their text decides.
import { asText } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { classifyFinding } from '../messages/index.js'
import { toExactSize, toLimitKeyword } from './checks.js'
import type { Check } from './checks.js'
import { readPointerPath } from './issue-paths.js'
import type { Reader } from './reader.js'

const keywords = new Map([
  ['Expected required property', 'required'],
  ['Unexpected property', 'additionalProperties'],
  ['Expected union value', 'anyOf'],
  ['Never', 'false schema'],
  ['Value should not match', 'not']
])

const typeName = /^(?:string|number|integer|bigint|boolean|object|array|tuple|null|Date)$/
const limitText =
  /^(\w+)(?: length| timestamp)?(?: to be)? (less|greater) (than|or equal to) (-?\d+(?:\.\d+)?)$/

/** What follows "Expected" in TypeBox's other stock messages. */
const expectations = [
  typeName,
  limitText,
  /^(?:AsyncIterator|Iterator|Promise|Uint8Array|function|symbol|undefined|void)$/,
  /^(?:(?:kind )?'.*'|-?\d+(?:\.\d+)?|true|false|all values to match)$/s,
  /^string to match (?:regular expression|'.*'(?: format)?)$/s,
  /^(?:number|integer|bigint|Date timestamp) to be (?:a multiple of|(?:less|greater) (?:than|or equal to)) \S*\d$/,
  /^array (?:elements to be unique|to contain (?:at least|no more than) \w+ matching values?)$/,
  /^(?:object|tuple) to have (?:at least |no more than )?\d+ (?:properties|elements)$/
]

/** The type provider renames the compiler's `path` to `instancePath`. */
const getPointer = (entry: UnknownRecord): unknown =>
  typeof entry.type === 'number' && 'schema' in entry ? entry.path : entry.instancePath

const readExpectation = (message: string): string => (message.startsWith('Expected ') ? message.slice(9) : '')

export const typeboxReader: Reader = {
  recognises: (entry) => typeof getPointer(entry) === 'string' && !asText(entry.keyword),
  readPath: (entry, data) => readPointerPath(getPointer(entry) as string, data),

  readText({ message }) {
    const expected = readExpectation(message)
    const isStock =
      keywords.has(message) ||
      /^(?:Required property|Unknown format '.*')$/.test(message) ||
      expectations.some((wording) => wording.test(expected))
    return isStock ? undefined : message
  },

  translate({ message, path }, text) {
    if (text !== undefined) return [{ path, keyword: 'custom', params: {}, text }]
    // This only repeats the errors of an intersection's parts.
    if (message === 'Expected all values to match') return []
    const [keyword, expected] = [keywords.get(message), readExpectation(message)]
    if (keyword || !expected) return [{ path, keyword: keyword ?? 'schema', params: {} }]
    const [checked, params, exact] = toCheck(expected) ?? ['schema', { expected }]
    const better = exact ?? classifyFinding({ path, keyword: checked, params })
    return [{ path, keyword: 'schema', params: { expected }, message: better }]
  }
}

/** Reads the text after "Expected". The schema walk explains JSON values; this is for the rest, such as a `Date`. */
function toCheck(expected: string): Check | undefined {
  if (typeName.test(expected)) return ['type', { type: expected.toLowerCase() }]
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
