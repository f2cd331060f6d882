import type { Family } from '../compiler.js'
import type { Step, Test } from '../walk.js'

const bits: Record<string, number> = {
  string: 1,
  number: 2,
  integer: 4,
  boolean: 8,
  null: 16,
  array: 32,
  object: 64
}

function bitsOf(value: unknown, isStrict: boolean): number {
  if (typeof value === 'string') return 1
  if (typeof value === 'number')
    return Number.isInteger(value) ? 6 : !isStrict || Number.isFinite(value) ? 2 : 0
  if (typeof value === 'boolean') return 8
  return value === null ? 16 : Array.isArray(value) ? 32 : typeof value === 'object' ? 64 : 0
}

const isScalar = (value: unknown): boolean => typeof value !== 'object' || value === null

function toNumber(value: unknown): number | undefined {
  const number = isScalar(value) && value !== '' ? Number(value) : NaN
  return Number.isNaN(number) ? undefined : number
}

/** AJV's rules. `undefined` where it has none for a value. */
const coercions: Record<string, (value: unknown) => unknown> = {
  string: (value) => (isScalar(value) ? String((value as number | boolean | null) ?? '') : undefined),
  number: toNumber,
  integer: (value) => (Number.isInteger(toNumber(value)) ? toNumber(value) : undefined),
  boolean: (value) =>
    value === 'true' || value === 1
      ? true
      : value === 'false' || value === 0 || value === null
        ? false
        : undefined,
  null: (value) => (value === '' || value === 0 || value === false ? null : undefined),
  array: (value) => (isScalar(value) ? [value] : undefined)
}

export const types: Family = [
  [
    'type',
    (type: string | string[], schema, { dialect: { options } }) => {
      const names = [type, schema.nullable === true ? 'null' : []].flat()
      // TypeBox and JTD have types of their own.
      if (!names.every((name) => name in bits)) return (_place, walk) => walk.skip()

      const allowed = names.reduce((sum, name) => sum | (bits[name] as number), 0)
      const isStrict = options.strictNumbers !== false
      const takesLists = options.coerceTypes === 'array'
      const rules = options.coerceTypes
        ? names.flatMap((name) => ((name !== 'array' || takesLists) && coercions[name]) || [])
        : []
      const fault = { keyword: 'type', params: { type } }

      const coerced = (given: unknown): unknown => {
        const value: unknown = takesLists && Array.isArray(given) && given.length === 1 ? given[0] : given
        if (!fails(value)) return value
        for (const rule of rules) {
          const made = rule(value)
          if (made !== undefined) return made
        }
        return undefined
      }

      const fails: Test = (value) => (bitsOf(value, isStrict) & allowed) === 0
      const step: Step = (place, walk) => {
        if (!fails(place.value)) return
        // @fastify/multipart's `isFile` rewrites its schema to this, once AJV has read it.
        if (schema.format === 'binary' && typeof place.value === 'object' && place.value) return walk.skip()
        const value = rules.length > 0 && !walk.isExact ? coerced(place.value) : undefined
        if (value === undefined) walk.report(place, fault, schema)
        else walk.changes.set(place, value)
      }
      return Object.assign(step, { fails })
    }
  ]
]
