import type { Path } from '../problem/field-key.js'
import { isRecord } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import type { Finding } from '../schema/index.js'

/** Reads one entry of a validator's list, or gives `undefined` for one that is another validator's. */
export type Reader = (entry: UnknownRecord, data: unknown) => Finding[] | undefined

/** How much of one entry is read. Keys are cut far sooner, and a hostile one can be as long as the body. */
export const maxPointerLength = 2048
export const maxNames = 2000

/** Only the data can tell whether a step like `0` is a name. A validator may have made an array of a scalar. */
export function pathIn(data: unknown, steps: readonly string[]): Path {
  let value = data
  return steps.map((step) => {
    const key = !isRecord(value) && /^\d+$/.test(step) ? Number(step) : step
    value = (value as Record<string | number, unknown> | null | undefined)?.[key]
    return key
  })
}

/** A Standard Schema path, which Zod's and Joi's are too. */
export function pathOf({ path }: UnknownRecord): Path {
  const steps = Array.isArray(path) ? Array.from(path as unknown[]) : []
  return steps
    .map((step) => (isRecord(step) ? step.key : step))
    .map((key) => (typeof key === 'number' ? key : String(key)))
}

export function missing(path: Path, text?: string): Finding {
  return { path, keyword: 'required', params: { missingProperty: path.at(-1) }, text }
}

export function unknownKeys(path: Path, keys: unknown[], text?: string): Finding[] {
  return keys.slice(0, maxNames).map((key) => ({
    path: [...path, String(key)],
    keyword: 'additionalProperties',
    params: { additionalProperty: key },
    text
  }))
}

/** The keyword for a bound on a value of this kind. */
export function boundOn(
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

export const kindOf = (value: unknown): string => (Array.isArray(value) ? 'array' : typeof value)

/** A message, unless it repeats the value. A short value is taken to be there by chance, unless it is quoted. */
export function unlessItRepeats(message: string | undefined, value: unknown): string | undefined {
  const texts = (typeof value === 'object' && value !== null ? Object.values(value).slice(0, 50) : [value])
    .filter((one) => typeof one === 'string' || typeof one === 'number')
    .map(String)
  const isIn = (text: string): boolean =>
    message?.includes(JSON.stringify(text)) === true || (text.length >= 4 && message?.includes(text) === true)
  return texts.some((text) => text !== '' && isIn(text)) ? undefined : message
}
