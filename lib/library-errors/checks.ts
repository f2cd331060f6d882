// Failed checks that several libraries have, under JSON Schema's keywords.
import type { Path } from '../data/paths.js'
import type { UnknownRecord } from '../data/values.js'
import type { FieldMessage } from '../messages/index.js'
import type { Finding } from '../problem/finding.js'

/** A failed check. It has a message where its keyword and params, which apps see, would pick a wrong or a vague one. */
export type Check = [keyword: string, params: UnknownRecord, message?: FieldMessage | undefined]

export function toFinding(path: Path, [keyword, params, message]: Check, text?: string): Finding {
  return { path, keyword, params, message, text }
}

export function missingField(path: Path, text?: string): Finding {
  return { path, keyword: 'required', params: { missingProperty: path.at(-1) }, text }
}

/** `path` ends with the name of the unknown field. */
export function unknownField(path: Path, text?: string): Finding {
  const name = path.at(-1)
  const field = name === undefined ? path : path.with(-1, String(name))
  return { path: field, keyword: 'additionalProperties', params: { additionalProperty: name }, text }
}

export function* unknownFields(parent: Path, names: unknown[], text?: string): Iterable<Finding> {
  for (const name of names) yield unknownField([...parent, String(name)], text)
}

/** The JSON Schema keyword and params for a limit on a value of this kind. */
export function toLimitKeyword(
  kind: unknown,
  side: 'min' | 'max',
  limit: unknown,
  isExclusive = false
): [string, UnknownRecord] {
  if (kind === 'string') return [`${side}Length`, { limit }]
  if (kind === 'array' || kind === 'set') return [`${side}Items`, { limit }]
  const exclusive = side === 'min' ? 'exclusiveMinimum' : 'exclusiveMaximum'
  return [
    isExclusive ? exclusive : `${side}imum`,
    { limit: limit instanceof Date ? limit.toISOString() : limit }
  ]
}

/** The check for a text, a list or an object that must have exactly this size. `side` is the limit that it broke. */
export function toExactSize(kind: unknown, side: 'min' | 'max', limit: unknown): Check {
  const key = kind === 'string' ? 'exactLength' : kind === 'object' ? 'exactProperties' : 'exactItems'
  return [...toLimitKeyword(kind, side, limit), { key, facts: { limit: Number(limit), side } }]
}

/** A regular expression's check. Its flags are shown, because they change what it matches. */
export function toPatternCheck({ source, flags }: RegExp): Check {
  return [
    'pattern',
    { pattern: source },
    /[ims]/.test(flags) ? { key: 'pattern', facts: { pattern: `/${source}/${flags}` } } : undefined
  ]
}

const textMessages = {
  starts_with: 'startsWith',
  ends_with: 'endsWith',
  includes: 'includes',
  excludes: 'excludes'
} as const

/** The message for a check on a part of a text, by the name that Zod and Valibot both have for it. */
export function toTextMessage(name: string, text: unknown): FieldMessage | undefined {
  if (!Object.hasOwn(textMessages, name) || !(typeof text === 'string' || typeof text === 'number'))
    return undefined
  return { key: textMessages[name as keyof typeof textMessages], facts: { text: String(text) } }
}

/** For a check that the plugin does not know: the library's words in English, and the general message in a locale. */
export function keepStockWords(stock: string | undefined): FieldMessage {
  return { key: 'invalid', facts: { stock } }
}

export const getKind = (value: unknown): string => (Array.isArray(value) ? 'array' : typeof value)

/** Turns a library's description of what it expected, such as `string | null`, into a keyword and params. */
export function parseExpectation(expected: string): [string, UnknownRecord] {
  const options = expected.split(/ \| |, | or /)
  const allowedValues = parseLiterals(options)
  if (allowedValues) return ['enum', { allowedValues }]
  const type = options.map((option) => option.replace(/^an? /, ''))
  const isTypes = type.every((name) => /^(?:string|number|integer|boolean|object|array|null)$/.test(name))
  return isTypes ? ['type', { type }] : ['schema', { expected }]
}

function parseLiterals(options: string[]): unknown[] | undefined {
  try {
    return options.filter((option) => option !== 'undefined').map((option): unknown => JSON.parse(option))
  } catch {
    return undefined
  }
}
