// The type of a reader, and the helpers that all readers share. A "stock" message is one that the library wrote, and
// not the app.
import type { Path } from '../data/paths.js'
import { isRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import type { FieldMessage } from '../messages/index.js'
import type { Finding } from '../problem/finding.js'

/** Reads one entry of a library's list of errors. It gives `undefined` for an entry of another library. */
export type Reader = (entry: UnknownRecord, data: unknown) => Finding[] | undefined

/** A failed check. It has a message where its keyword and params, which apps see, would pick a wrong or a vague one. */
export type Check = [keyword: string, params: UnknownRecord, message?: FieldMessage | undefined]

/** Limits on how much of one entry is read, because a client can make a key as long as the body. */
export const maxPointerLength = 2048
export const maxNames = 2000

/**
 * Turns a pointer's steps into a path. A step such as `0` is a property name in an object, and an index anywhere
 * else.
 */
export function resolveSteps(data: unknown, steps: readonly string[]): Path {
  let value = data
  return steps.map((step) => {
    const key = !isRecord(value) && /^\d+$/.test(step) ? Number(step) : step
    value = (value as Record<string | number, unknown> | null | undefined)?.[key]
    return key
  })
}

/** Reads a Standard Schema path. Zod's and Joi's paths have the same form. */
export function readIssuePath({ path }: UnknownRecord): Path {
  const steps = Array.isArray(path) ? Array.from(path as unknown[]) : []
  return steps
    .map((step) => (isRecord(step) ? step.key : step))
    .map((key) => (typeof key === 'number' ? key : String(key)))
}

export function missingField(path: Path, text?: string): Finding {
  return { path, keyword: 'required', params: { missingProperty: path.at(-1) }, text }
}

export function unknownFields(path: Path, keys: unknown[], text?: string): Finding[] {
  return keys.slice(0, maxNames).map((key) => ({
    path: [...path, String(key)],
    keyword: 'additionalProperties',
    params: { additionalProperty: key },
    text
  }))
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

/**
 * The message, or `undefined` if it repeats the submitted value. A value of under four characters counts only in
 * quotes, because it can occur by chance.
 */
export function unlessItQuotes(message: string | undefined, value: unknown): string | undefined {
  const texts = (typeof value === 'object' && value !== null ? Object.values(value).slice(0, 50) : [value])
    .filter((one) => typeof one === 'string' || typeof one === 'number')
    .map(String)
  const isIn = (text: string): boolean =>
    message?.includes(JSON.stringify(text)) === true || (text.length >= 4 && message?.includes(text) === true)
  return texts.some((text) => text !== '' && isIn(text)) ? undefined : message
}
