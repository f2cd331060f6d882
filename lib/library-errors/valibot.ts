// Reads Valibot's issues. Its stock messages quote the value, so they are replaced.
import { asRecord, asText } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { classifyChoice, classifyFinding, classifyFormat } from '../messages/index.js'
import type { FieldMessage } from '../messages/index.js'
import {
  getKind,
  keepStockWords,
  missingField,
  toExactSize,
  toFinding,
  toLimitKeyword,
  toPatternCheck,
  toTextMessage,
  unknownField
} from './checks.js'
import type { Check } from './checks.js'
import { readListedPath } from './issue-paths.js'
import type { Reader } from './reader.js'

export const valibotReader: Reader = {
  recognises: ({ kind, type, received }) => [kind, type, received].every((one) => typeof one === 'string'),
  readPath: readListedPath,
  readText: ({ entry, message }) => (isStock(entry, message) ? undefined : message),

  translate({ entry, path }, text) {
    const { kind, expected, received, input } = entry
    const type = entry.type as string
    const isAbsent = received === 'undefined' || (received === 'null' && type.startsWith('non_null'))
    if (kind === 'schema' && isAbsent && path.length > 0) return [missingField(path, text)]
    if (expected === 'never' && type.includes('object')) return [unknownField(path, text)]
    if (isAboutKey(entry)) return [toFinding(path, ['propertyNames', {}], text)]
    if (type === 'custom') return [toFinding(path, [type, {}], text)]
    const check = kind === 'schema' ? toTypeCheck(asText(expected) ?? '', input) : toCheck(type, entry)
    return [toFinding(path, check, text)]
  }
}

function isStock(issue: UnknownRecord, message: string): boolean {
  const [expected, received] = [asText(issue.expected), issue.received as string]
  const [label] = /^[^:：]+(?:: ?|：)/.exec(message) ?? []
  if (!label) return false
  const rest = message.slice(label.length)
  const english = expected ? `Expected ${expected} but received ${received}` : `Received ${received}`
  if (label.startsWith('Invalid ') && rest === english) return true
  // The translations of @valibot/i18n have the same parts, and are used only where the app has set a language.
  return issue.lang !== undefined && hasWord(rest, received) && rest.includes(expected ?? '')
}

/** The `1` in `10` is no word. */
function hasWord(text: string, word: string): boolean {
  const pieces = text.split(word)
  return pieces.slice(1).some((after, index) => !/^\w/.test(after) && !/\w/.test(pieces[index]?.at(-1) ?? ''))
}

/** A record checks each key as a value, and marks the last step of such an issue's path. */
function isAboutKey({ path }: UnknownRecord): boolean {
  return Array.isArray(path) && asRecord(path.at(-1)).origin === 'key'
}

/** Valibot joins what it expected with `|`. It puts a text in quotes, and escapes nothing. */
const option = /(?<=^| \| )(?:"(.*?)"|[^"|]+?)(?= \| |$)/gs

function toTypeCheck(expected: string, input: unknown): Check {
  const options = [...expected.replace(/^\((.*)\)$/s, '$1').matchAll(option)]
  const literal = /^(?:".*"|-?\d+(?:\.\d+)?|true|false|null|undefined)$/s
  if (options.length > 0 && options.every(([word]) => literal.test(word))) {
    const values = options.filter(([word]) => word !== 'undefined')
    return ['enum', { allowedValues: values.map(([word, text]): unknown => text ?? JSON.parse(word)) }]
  }
  const types = options.map(([word]) => word.toLowerCase())
  const isTypes = types.length > 0 && types.every((type) => /^(?!unknown$)[a-z]+$/.test(type))
  // A union lists the types of all its branches. If the value has one of them, its type is not what is wrong.
  const isOfKind = input !== null && !Number.isNaN(input) && types.includes(getKind(input))
  return isTypes && !isOfKind ? ['type', { type: types }] : ['anyOf', {}]
}

const formatAliases: Record<string, string> = {
  iso_date: 'date',
  iso_timestamp: 'date-time',
  rfc_email: 'email'
}

const otherFormats =
  /^(?:base64|bic|credit_card|cuid2|decimal|domain|emoji|hash|hex_color|hexadecimal|imei|ip|isbn|iso_\w+|isrc|jws_compact|ksuid|mac\d*|nanoid|octal|slug|ulid)$/

function toCheck(type: string, issue: UnknownRecord): Check {
  const { requirement, input } = issue
  const [, side] = /^(min|max|gt|lt)_(?:length|value)$/.exec(type) ?? []
  if (side)
    return toLimitKeyword(
      type.endsWith('length') ? getKind(input) : 'value',
      side === 'min' || side === 'gt' ? 'min' : 'max',
      requirement,
      side.endsWith('t')
    )
  if (/^(?:email|url|uuid|ipv[46])$/.test(type) || Object.hasOwn(formatAliases, type))
    return ['format', { format: formatAliases[type] ?? type }]
  switch (type) {
    case 'non_empty':
      return toLimitKeyword(getKind(input), 'min', 1)
    case 'length':
      return toExactSize(getKind(input), getBrokenSide(issue), requirement)
    case 'integer':
      return ['type', { type: 'integer' }]
    case 'multiple_of':
      return ['multipleOf', { multipleOf: requirement }]
    case 'regex':
      return toPatternCheck(requirement as RegExp)
    case 'starts_with':
    case 'ends_with':
    case 'includes':
      return [type, { text: requirement }, toTextMessage(type, requirement)]
    default:
      return [type, {}, toMessage(type, issue) ?? keepStockWords(readExpectation(issue))]
  }
}

/** Valibot's message up to the received value, if it says what was expected. */
function readExpectation({ message }: UnknownRecord): string | undefined {
  return /^(Invalid [\w -]+: Expected .*?) but received /s.exec(asText(message) ?? '')?.[1]
}

/** For a check of a size, `received` is the size that Valibot measured. */
function getBrokenSide({ received, requirement }: UnknownRecord): 'min' | 'max' {
  return Number(received) < Number(requirement) ? 'min' : 'max'
}

/** The type that each of these checks wants the value to be, or to be read as. */
const conversions = new Map(
  Object.entries({
    finite: 'number',
    to_number: 'number',
    to_bigint: 'bigint',
    to_date: 'date',
    parse_boolean: 'boolean'
  })
)

/** The message for a check that has no keyword in JSON Schema. */
function toMessage(type: string, issue: UnknownRecord): FieldMessage | undefined {
  const { requirement } = issue
  if (otherFormats.test(type)) return classifyFormat(type, undefined)
  if (type.startsWith('not_'))
    return { key: 'rejected', facts: { opposite: toSizeMessage(type.slice(4), issue) } }
  const wanted = conversions.get(type)
  if (wanted) return classifyFinding({ path: [], keyword: 'type', params: { type: wanted } })
  switch (type) {
    case 'digits':
    case 'empty':
    case 'trimmed':
      return { key: type, facts: {} }
    case 'parse_json':
      return classifyFormat('json_string', undefined)
    case 'safe_integer':
      return toSafeIntegerMessage(issue.input as number)
    case 'mime_type':
      return { key: 'fileType', facts: { choices: (requirement as unknown[]).map(String) } }
    case 'value':
    case 'values':
      return classifyChoice(
        [requirement].flat().map((value) => (value instanceof Date ? value.toISOString() : value))
      )
    default:
      return toTextMessage(type, requirement) ?? toSizeMessage(type, issue)
  }
}

function toSafeIntegerMessage(input: number): FieldMessage {
  if (!Number.isInteger(input)) return { key: 'integer', facts: { types: ['integer'] } }
  return input > 0
    ? { key: 'maximum', facts: { limit: Number.MAX_SAFE_INTEGER } }
    : { key: 'minimum', facts: { limit: Number.MIN_SAFE_INTEGER } }
}

const units = {
  length: 'Length',
  bytes: 'Bytes',
  words: 'Words',
  graphemes: 'Length',
  code_points: 'Length',
  entries: 'Properties',
  size: 'Items'
} as const

function toSizeMessage(type: string, issue: UnknownRecord): FieldMessage | undefined {
  const [, bound = 'exact', measure = ''] = /^(?:(min|max)_)?(\w+)$/.exec(type) ?? []
  if (!Object.hasOwn(units, measure)) return undefined
  const { input } = issue
  const unit =
    input instanceof Blob ? 'Bytes' : Array.isArray(input) ? 'Items' : units[measure as keyof typeof units]
  return {
    key: `${bound}${unit}`,
    facts: { limit: issue.requirement, side: getBrokenSide(issue) }
  } as FieldMessage
}
