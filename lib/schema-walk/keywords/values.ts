// Keywords that judge a value by itself: its size, range, pattern, format, and the lists of allowed values.
import { parsePointer } from '../../data/paths.js'
import { countValues, isContainer } from '../../data/size.js'
import { isRecord } from '../../data/values.js'
import type { UnknownRecord } from '../../data/values.js'
import type { Dialect } from '../dialect.js'
import type { SchemaObject } from '../graph.js'
import type { Keyword, KeywordTable, Step, Test } from '../interfaces.js'
import { addPremise } from '../placed-finding.js'

/** From a keyword's value in the schema to a test that is true for a value which fails. `undefined` if it cannot be checked. */
type Rule<Given> = (given: Given, dialect: Dialect, schema: SchemaObject) => Test | undefined

/** One row of a keyword table. `toParams` gives the `params` of its findings, as AJV would. */
function defineKeyword<Given>(
  name: string,
  toParams: (given: Given) => UnknownRecord,
  rule: Rule<Given>
): KeywordTable[number] {
  const compile: Keyword = (given: Given, schema, { dialect }) => {
    const pointer = readDataPointer(given, dialect)
    if (pointer !== undefined)
      return compileDataKeyword(name, pointer, (other: Given) => rule(other, dialect, schema), schema)

    const fails = rule(given, dialect, schema)
    if (!fails) return (_place, walk) => walk.skip()
    const check = { keyword: name, params: toParams(given) }
    const step: Step = (place, walk) => {
      if (!fails(place.value)) return
      walk.report(place, check, schema)
      // The pattern may be what makes the format safe to run, so the format is not tried after the pattern has failed.
      if (name === 'pattern' && schema.format !== undefined) walk.changes.halt(place)
    }
    // With `fails`, a bad value is tested twice. The app's patterns and formats may be too slow for that.
    if (!/^(?:pattern|format)/.test(name)) step.fails = fails
    return step
  }
  return [name, compile]
}

/** With AJV's `$data` option, a keyword's value can be `{ $data: '1/start' }`, which points to another field. */
function readDataPointer(given: unknown, { options, ajv }: Dialect): string | undefined {
  // An unknown validator is taken to support `$data`.
  const isSupported = options.$data ?? !ajv
  return isSupported && isRecord(given) && typeof given.$data === 'string' ? given.$data : undefined
}

function compileDataKeyword(
  name: string,
  pointer: string,
  rule: (other: never) => Test | undefined,
  schema: SchemaObject
): Step {
  // AJV's own params would hold the other field's value, which may be a password.
  const check = { keyword: name, params: { $data: pointer } }
  return (place, walk) => {
    const other = place.resolvePointer(pointer)
    // A pattern or a format that the client chose is not run.
    if (name === 'pattern' || name === 'format' || (name === 'enum' && !Array.isArray(other)))
      return walk.skip()
    if (other === undefined || !rule(other as never)?.(place.value)) return
    const finding = walk.report(place, check, schema)
    // Dates are compared as text, so a comparison with a malformed date means nothing.
    if (name.startsWith('format')) {
      const { start, rest } = place.splitPointer(pointer)
      addPremise(finding, { place: start, paths: [parsePointer(rest)] })
    }
  }
}

/** A text that is the same for equal JSON values, whatever the order of their keys. */
export function toFingerprint(value: unknown): string {
  if (!isContainer(value)) return typeof value === 'string' ? JSON.stringify(value) : String(value)
  if (Array.isArray(value)) return `[${value.map(toFingerprint).join()}]`
  const members = Object.keys(value)
    .sort()
    .map((key) => `${JSON.stringify(key)}:${toFingerprint(value[key])}`)
  return `{${members.join()}}`
}

function isNoneOf(allowed: unknown[]): Test {
  const containers = allowed.filter(isContainer)
  if (containers.length === 0) return (value) => !allowed.includes(value)
  const fingerprints = new Set(containers.map(toFingerprint))
  // A value that is larger than every allowed one is not read in full. A recursive schema would read it at every level.
  const largest = containers.reduce<number>((size, one) => Math.max(size, countValues(one, Infinity)), 0)
  return (value) =>
    isContainer(value)
      ? countValues(value, largest) > largest || !fingerprints.has(toFingerprint(value))
      : !allowed.includes(value)
}

/** The length in characters, as JSON Schema counts it. It is exact only where that can decide the comparison with `limit`. */
function countCharacters(text: string, limit: number): number {
  // A character takes one or two UTF-16 units.
  if (text.length < limit || text.length > 2 * limit + 1) return text.length
  return text.length - (text.match(/[\ud800-\udbff][\udc00-\udfff]/g)?.length ?? 0)
}

function defineSizeKeyword(name: string, rule: (limit: number) => Test): KeywordTable[number] {
  return defineKeyword<number>(name, (limit) => ({ limit }), rule)
}

type Bound = [name: string, comparison: string, rule: (limit: number) => Test]

const bounds: Bound[] = [
  ['maximum', '<=', (limit) => (value) => typeof value === 'number' && value > limit],
  ['minimum', '>=', (limit) => (value) => typeof value === 'number' && value < limit],
  ['exclusiveMaximum', '<', (limit) => (value) => typeof value === 'number' && value >= limit],
  ['exclusiveMinimum', '>', (limit) => (value) => typeof value === 'number' && value <= limit]
]

const multipleOfRule: Rule<number> = (divisor, { options: { multipleOfPrecision } }) => {
  const tolerance = multipleOfPrecision ? 10 ** -multipleOfPrecision : 0
  return (value) =>
    typeof value === 'number' && !(Math.abs(Math.round(value / divisor) - value / divisor) <= tolerance)
}

const patternRule: Rule<string> = (source, dialect) => {
  const pattern = dialect.createRegExp(source)
  return (value) => typeof value === 'string' && !pattern.test(value)
}

/** A format as AJV defines it. */
interface Format {
  type?: string
  async?: boolean
  validate: RegExp | string | ((value: unknown) => boolean)
  compare?(value: string, limit: string): number | undefined
}

function findFormat(name: unknown, { formats }: Dialect): Format | undefined {
  const format = Object.hasOwn(formats, name as string) ? formats[name as string] : undefined
  if (format === true) return { validate: () => true }
  return (format instanceof RegExp || typeof format === 'function' ? { validate: format } : format) as
    Format | undefined
}

const formatRule: Rule<string> = (name, dialect) => {
  const { type = 'string', async, validate } = findFormat(name, dialect) ?? {}
  if (async) return undefined
  // Fastify's AJV ignores a format that it does not have. Another validator may have one of that name.
  if (!validate) return dialect.ajv && (() => false)
  const pattern = typeof validate === 'function' ? undefined : new RegExp(validate)
  return (value) =>
    typeof value === type && !(pattern ? pattern.test(value as string) : (validate as Test)(value))
}

/** ajv-formats' `formatMinimum` and its like, which compare dates and times. */
function defineFormatBound([name, comparison, rule]: Bound): KeywordTable[number] {
  const boundRule: Rule<string> = (limit, dialect, schema) => {
    const format = findFormat(schema.format, dialect)
    const isMalformed = formatRule(schema.format as string, dialect, schema)
    // `compare` gives a negative number, 0 or a positive number, so the bound on its result is 0.
    const isBeyond = rule(0)
    return (
      isMalformed &&
      ((value) =>
        typeof value === 'string' && !isMalformed(value) && isBeyond(format?.compare?.(value, limit)))
    )
  }
  return defineKeyword(
    `format${name.charAt(0).toUpperCase()}${name.slice(1)}`,
    (limit) => ({ comparison, limit }),
    boundRule
  )
}

export const maxSizeKeywords: KeywordTable = [
  defineSizeKeyword(
    'maxLength',
    (limit) => (value) => typeof value === 'string' && countCharacters(value, limit) > limit
  ),
  defineSizeKeyword('maxItems', (limit) => (value) => Array.isArray(value) && value.length > limit),
  defineSizeKeyword(
    'maxProperties',
    (limit) => (value) => isRecord(value) && Object.keys(value).length > limit
  )
]

export const valueKeywords: KeywordTable = [
  defineKeyword(
    'const',
    (allowedValue) => ({ allowedValue }),
    (allowed) => isNoneOf([allowed])
  ),
  defineKeyword('enum', (allowedValues) => ({ allowedValues }), isNoneOf),
  ...bounds.map(([name, comparison, rule]) => defineKeyword(name, (limit) => ({ comparison, limit }), rule)),
  defineKeyword('multipleOf', (multipleOf) => ({ multipleOf }), multipleOfRule),
  defineSizeKeyword(
    'minLength',
    (limit) => (value) => typeof value === 'string' && countCharacters(value, limit) < limit
  ),
  defineKeyword('pattern', (pattern) => ({ pattern }), patternRule),
  defineKeyword('format', (format) => ({ format }), formatRule),
  ...bounds.map(defineFormatBound),
  defineSizeKeyword('minItems', (limit) => (value) => Array.isArray(value) && value.length < limit),
  defineSizeKeyword(
    'minProperties',
    (limit) => (value) => isRecord(value) && Object.keys(value).length < limit
  )
]
