// Reads a declared problem's schema for the filter. The schema walk is not used, as this code also runs in browsers.
import { asRecord, isRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import type { Resolve } from './schema-references.js'

/** The schemas that hold for a value together: a schema, its references and `allOf`, and one branch of each union. */
export type Form = UnknownRecord[]

/** Each form that a value can take under all of some schemas. The same schemas give the same list again. */
export type Forms = (schemas: unknown[]) => Form[]

export function createForms(resolve: Resolve): Forms {
  const ids = new Map<unknown, number>()
  const known = new Map<string, Form[]>()
  const getId = (schema: unknown): number => ids.get(schema) ?? ids.set(schema, ids.size).size - 1

  function expand(schema: unknown, outer: unknown[]): Form[] {
    if (!isRecord(schema) || outer.includes(schema)) return [[]]
    const expandInner = (inner: unknown): Form[] => expand(inner, [...outer, schema])
    const unions = [schema.anyOf, schema.oneOf].filter(Array.isArray).filter(({ length }) => length > 0)
    return combine([
      [[schema]],
      ...[resolve(schema.$ref), schema.allOf].flat().map(expandInner),
      ...unions.map((branches) => branches.flatMap(expandInner))
    ])
  }

  return (schemas) => {
    const distinct = [...new Set(schemas)]
    const key = distinct.map(getId).join()
    const forms = known.get(key) ?? combine(distinct.map((schema) => expand(schema, [])))
    known.set(key, forms)
    return forms
  }
}

/** Each way to take one form from every list. */
function combine(lists: Form[][]): Form[] {
  return lists.reduce((forms, list) => forms.flatMap((form) => list.map((one) => [...form, ...one])), [[]])
}

export function listMemberSchemas(form: Form, name: string): unknown[] {
  const named = form.flatMap(({ properties, patternProperties }) => [
    ...(Object.hasOwn(asRecord(properties), name) ? [asRecord(properties)[name]] : []),
    ...Object.entries(asRecord(patternProperties)).flatMap(([pattern, schema]) =>
      new RegExp(pattern, pattern.includes('\\p{') ? 'u' : '').test(name) ? [schema] : []
    )
  ])
  if (named.length > 0) return named
  // `{}` allows anything and names nothing.
  return form
    .map((part) => part.additionalProperties)
    .filter((rest) => Object.keys(asRecord(rest)).length > 0)
}

export function listItemSchemas(form: Form, index: number): unknown[] {
  return form.flatMap(({ prefixItems, items, additionalItems }): unknown => {
    const tuple = [prefixItems, items].find(Array.isArray)
    return tuple?.[index] ?? (tuple === items ? additionalItems : items) ?? []
  })
}

export function countMissing(form: Form, value: object): number {
  return form
    .flatMap(({ required }): unknown[] => (Array.isArray(required) ? required : []))
    .filter((name) => (value as UnknownRecord)[String(name)] === undefined).length
}

const isObject = (value: unknown): boolean => typeof value === 'object' && value !== null

const jsonType = /^(?:string|number|integer|boolean|null|array|object)$/

/** Whether the value has the schema's type, and is one of its constants. A type that JSON lacks holds anything. */
export function canHold(schema: UnknownRecord, value: unknown): boolean {
  if (typeof value === 'bigint' || (value === null && schema.nullable === true)) return true
  const kind = value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value
  const allowed: unknown = 'const' in schema ? [schema.const] : schema.enum
  if (Array.isArray(allowed))
    return allowed.some((one) => one === value || (isObject(one) && isObject(value)))
  return [schema.type ?? kind]
    .flat()
    .some(
      (type) => type === kind || (type === 'integer' && kind === 'number') || !jsonType.test(type as string)
    )
}
