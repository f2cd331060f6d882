// The keyword `type`, with AJV's rules for coercion.
import { isRecord } from '../../data/values.js'
import type { Keyword, KeywordTable, Step, Test } from '../interfaces.js'

const jsonTypes = new Set(['string', 'number', 'integer', 'boolean', 'null', 'array', 'object'])

function hasType(value: unknown, type: string, allowsInfinity: boolean): boolean {
  switch (type) {
    case 'string':
      return typeof value === 'string'
    case 'object':
      return isRecord(value)
    case 'integer':
      return Number.isInteger(value)
    case 'number':
      return allowsInfinity ? typeof value === 'number' : Number.isFinite(value)
    case 'array':
      return Array.isArray(value)
    case 'boolean':
      return typeof value === 'boolean'
    default:
      return value === null
  }
}

const isScalar = (value: unknown): boolean => typeof value !== 'object' || value === null

/** A number is not coerced again, so Infinity stays wrong. */
function toNumber(value: unknown): number | undefined {
  const number = isScalar(value) && value !== '' && typeof value !== 'number' ? Number(value) : NaN
  return Number.isNaN(number) ? undefined : number
}

function toBoolean(value: unknown): boolean | undefined {
  if (value === 'true' || value === 1) return true
  return value === 'false' || value === 0 || value === null ? false : undefined
}

/** By the wanted type. Each gives `undefined` for a value that AJV does not coerce to that type. */
const coercions: Record<string, (value: unknown) => unknown> = {
  string: (value) => (isScalar(value) ? String((value as number | boolean | null) ?? '') : undefined),
  number: toNumber,
  integer: (value) => (Number.isInteger(toNumber(value)) ? toNumber(value) : undefined),
  boolean: toBoolean,
  null: (value) => (value === '' || value === 0 || value === false ? null : undefined),
  array: (value) => (isScalar(value) ? [value] : undefined)
}

const compileType: Keyword = (type: string | string[], schema, { dialect: { options } }) => {
  const names = [type, schema.nullable === true ? 'null' : []].flat()
  // TypeBox and JTD have types of their own.
  if (!names.every((name) => jsonTypes.has(name))) return (_place, walk) => walk.skip()

  const allowsInfinity = options.strictNumbers === false
  const fails: Test = (value) => {
    for (const name of names) if (hasType(value, name, allowsInfinity)) return false
    return true
  }
  const coercesLists = options.coerceTypes === 'array'
  const rules = options.coerceTypes
    ? names.flatMap((name) => ((name !== 'array' || coercesLists) && coercions[name]) || [])
    : []
  const check = { keyword: 'type', params: { type } }

  const coerce = (given: unknown): unknown => {
    const value: unknown = coercesLists && Array.isArray(given) && given.length === 1 ? given[0] : given
    return fails(value) ? rules.map((rule) => rule(value)).find((result) => result !== undefined) : value
  }

  const step: Step = (place, walk) => {
    if (!fails(place.value)) return
    // OpenAPI describes a file as a `binary` string, but an uploaded file is an object.
    if (schema.format === 'binary' && !isScalar(place.value)) return walk.skip()
    const value = rules.length > 0 && !walk.mode.asSent ? coerce(place.value) : undefined
    if (value === undefined) walk.report(place, check, schema)
    else walk.changes.set(place, value)
  }
  return Object.assign(step, { fails })
}

export const typeKeywords: KeywordTable = [['type', compileType]]
