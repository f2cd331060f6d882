// Keywords that judge a value by itself.
import { isRecord } from '../../problem/values.js'
import type { UnknownRecord } from '../../problem/values.js'
import type { Family } from '../compiler.js'
import type { Dialect } from '../dialect.js'
import type { SchemaObject } from '../graph.js'
import { isData, sizeOf } from '../size.js'
import type { Step, Test } from '../walk.js'

/** From a keyword's value to whether a value fails it. */
type Rule<Given> = (given: Given, dialect: Dialect, schema: SchemaObject) => Test | undefined

function keyword<Given>(
  name: string,
  params: (given: Given) => UnknownRecord,
  rule: Rule<Given>
): Family[number] {
  return [
    name,
    (given: Given, schema, { dialect }) => {
      const pointer = dialect.options.$data !== false && isRecord(given) ? given.$data : undefined
      if (typeof pointer === 'string' && (dialect.options.$data || !dialect.ajv)) {
        // AJV's params would hold the other field's value, which may be a password.
        const fault = { keyword: name, params: { $data: pointer } }
        return (place, walk) => {
          const other = place.valueAt(pointer) as Given | undefined
          if (name === 'pattern' || name === 'format' || (name === 'enum' && !Array.isArray(other)))
            walk.skip()
          else if (other !== undefined && rule(other, dialect, schema)?.(place.value))
            walk.report(place, fault, schema)
        }
      }
      const fails = rule(given, dialect, schema)
      if (!fails) return (_place, walk) => walk.skip()
      const fault = { keyword: name, params: params(given) }
      const step: Step = (place, walk) => {
        if (!fails(place.value)) return
        walk.report(place, fault, schema)
        // A format is not tried on what its pattern has refused: the pattern may be what makes that safe.
        if (name === 'pattern' && schema.format !== undefined) walk.changes.halt(place)
      }
      // A value that fails is tested twice, which a pattern or a format of the app's may be too slow for.
      if (!/^(?:pattern|format)/.test(name)) step.fails = fails
      return step
    }
  ]
}

/** The same text for equal JSON values. */
export function fingerprintOf(value: unknown): string {
  if (!isData(value)) return typeof value === 'string' ? JSON.stringify(value) : String(value)
  if (Array.isArray(value)) return `[${value.map(fingerprintOf).join()}]`
  const members = Object.keys(value)
    .sort()
    .map((key) => `${JSON.stringify(key)}:${fingerprintOf(value[key])}`)
  return `{${members.join()}}`
}

function isNoneOf(allowed: unknown[]): Test {
  const structures = allowed.filter(isData)
  if (structures.length === 0) return (value) => !allowed.includes(value)
  const prints = new Set(structures.map(fingerprintOf))
  // A larger value is not read, which a recursive schema would do at every level.
  const largest = structures.reduce<number>((size, one) => Math.max(size, sizeOf(one, Infinity)), 0)
  return (value) =>
    isData(value)
      ? sizeOf(value, largest) > largest || !prints.has(fingerprintOf(value))
      : !allowed.includes(value)
}

/** In code points, of which a string has at least half as many as it has units. */
function lengthOf(text: string, limit: number): number {
  if (text.length < limit || text.length > 2 * limit + 1) return text.length
  return text.length - (text.match(/[\ud800-\udbff][\udc00-\udfff]/g)?.length ?? 0)
}

const limited = (name: string, rule: Rule<number>): Family[number] =>
  keyword(name, (limit) => ({ limit }), rule)

const bounds: [name: string, comparison: string, rule: (limit: number) => Test][] = [
  ['maximum', '<=', (limit) => (value) => typeof value === 'number' && value > limit],
  ['minimum', '>=', (limit) => (value) => typeof value === 'number' && value < limit],
  ['exclusiveMaximum', '<', (limit) => (value) => typeof value === 'number' && value >= limit],
  ['exclusiveMinimum', '>', (limit) => (value) => typeof value === 'number' && value <= limit]
]

interface Format {
  type?: string
  async?: boolean
  validate: RegExp | string | ((value: unknown) => boolean)
  compare?(value: string, limit: string): number | undefined
}

function formatOf(name: unknown, { formats }: Dialect): Format | undefined {
  const format = Object.hasOwn(formats, name as string) ? formats[name as string] : undefined
  if (format === true) return { validate: () => true }
  return (format instanceof RegExp || typeof format === 'function' ? { validate: format } : format) as
    Format | undefined
}

const format: Rule<string> = (name, dialect) => {
  const { type = 'string', async, validate } = formatOf(name, dialect) ?? {}
  // Fastify's AJV ignores a format that it lacks, and another validator may have its own.
  if (!validate || async) return dialect.ajv && !async ? () => false : undefined
  const pattern = typeof validate === 'function' ? undefined : new RegExp(validate)
  return (value) =>
    typeof value === type &&
    !(pattern ? pattern.test(value as string) : (validate as (value: unknown) => boolean)(value))
}

const formatBound = ([name, comparison, rule]: (typeof bounds)[number]): Family[number] =>
  keyword<string>(
    `format${name.charAt(0).toUpperCase()}${name.slice(1)}`,
    (limit) => ({ comparison, limit }),
    (limit, dialect, schema) => {
      const [known, isMalformed] = [
        formatOf(schema.format, dialect),
        format(schema.format as string, dialect, schema)
      ]
      const isBeyond = rule(0)
      return (
        isMalformed &&
        ((value) =>
          typeof value === 'string' && !isMalformed(value) && isBeyond(known?.compare?.(value, limit)))
      )
    }
  )

export const sizes: Family = [
  limited('maxLength', (limit) => (value) => typeof value === 'string' && lengthOf(value, limit) > limit),
  limited('maxItems', (limit) => (value) => Array.isArray(value) && value.length > limit),
  limited('maxProperties', (limit) => (value) => isRecord(value) && Object.keys(value).length > limit)
]

export const values: Family = [
  keyword(
    'const',
    (allowedValue) => ({ allowedValue }),
    (allowed) => isNoneOf([allowed])
  ),
  keyword<unknown[]>('enum', (allowedValues) => ({ allowedValues }), isNoneOf),
  ...bounds.map(([name, comparison, rule]) => keyword(name, (limit) => ({ comparison, limit }), rule)),
  keyword<number>(
    'multipleOf',
    (multipleOf) => ({ multipleOf }),
    (divisor, { options: { multipleOfPrecision } }) =>
      (value) => {
        const quotient = typeof value === 'number' ? value / divisor : 0
        return !(
          Math.abs(Math.round(quotient) - quotient) <= (multipleOfPrecision ? 10 ** -multipleOfPrecision : 0)
        )
      }
  ),
  limited('minLength', (limit) => (value) => typeof value === 'string' && lengthOf(value, limit) < limit),
  keyword<string>(
    'pattern',
    (pattern) => ({ pattern }),
    (source, dialect) => {
      const pattern = dialect.regExp(source)
      return (value) => typeof value === 'string' && !pattern.test(value)
    }
  ),
  keyword<string>('format', (name) => ({ format: name }), format),
  ...bounds.map(formatBound),
  limited('minItems', (limit) => (value) => Array.isArray(value) && value.length < limit),
  limited('minProperties', (limit) => (value) => isRecord(value) && Object.keys(value).length < limit)
]
