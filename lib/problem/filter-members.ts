// Leaves out the members that a declared problem's schema does not name, at any depth. It changes no object of the app's.
import type { Path } from '../data/paths.js'
import { asRecord, isError, isRecord, setOwn } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import type { Resolve } from './schema-references.js'

export interface Filter {
  resolve: Resolve
  /** Whether an object with this schema may have only the members that are named. */
  isClosed: (schema: UnknownRecord) => boolean
  onLeftOut?: (path: Path) => void
}

export function isClosedSchema({ additionalProperties, unevaluatedProperties }: UnknownRecord): boolean {
  return additionalProperties === false || unevaluatedProperties === false
}

/** The value itself if nothing is left out of it, and otherwise a copy. */
export function filterMembers(root: unknown, schema: UnknownRecord, filter: Filter): unknown {
  const ancestors = new Set<unknown>()
  const path: Path[number][] = []

  function visit(given: unknown, schemas: unknown[]): unknown {
    // A value that contains itself cannot be written as JSON, so the sender leaves all of it out.
    if (typeof given !== 'object' || given === null || schemas.length === 0 || ancestors.has(given))
      return given
    const { toJSON } = given as { toJSON?: unknown }
    const value: unknown = typeof toJSON === 'function' ? toJSON.call(given) : given
    if (typeof value !== 'object' || value === null) return given

    const parts = listParts(schemas, value, filter.resolve)
    const isList = Array.isArray(value)
    const isClosed = !isList && parts.some(filter.isClosed)
    const copy = isList ? [] : {}
    let hasChanged = false
    ancestors.add(given)
    for (const [name, member] of Object.entries(value)) {
      path.push(isList ? Number(name) : name)
      const own = isList ? listItemSchemas(parts, Number(name)) : listMemberSchemas(parts, name)
      const isLeftOut = isClosed && own.length === 0
      const kept = isLeftOut ? undefined : visit(member, own)
      if (isLeftOut) filter.onLeftOut?.([...path])
      else setOwn(copy, name, kept)
      hasChanged ||= !Object.is(kept, member)
      path.pop()
    }
    ancestors.delete(given)

    if (!hasChanged) return given
    // The sender must still be able to tell an internal error, which it leaves out whole.
    return isError(given) ? Object.create(given, { toJSON: { value: () => copy } }) : copy
  }
  return visit(root, [schema])
}

function listMemberSchemas(parts: UnknownRecord[], name: string): unknown[] {
  const named = parts.flatMap(({ properties, patternProperties }) => [
    ...(Object.hasOwn(asRecord(properties), name) ? [asRecord(properties)[name]] : []),
    ...Object.entries(asRecord(patternProperties)).flatMap(([pattern, schema]) =>
      new RegExp(pattern, pattern.includes('\\p{') ? 'u' : '').test(name) ? [schema] : []
    )
  ])
  if (named.length > 0) return named
  // `{}` allows anything and names nothing.
  return parts
    .map((part) => part.additionalProperties)
    .filter((rest) => Object.keys(asRecord(rest)).length > 0)
}

function listItemSchemas(parts: UnknownRecord[], index: number): unknown[] {
  return parts.flatMap(({ prefixItems, items, additionalItems }): unknown => {
    const tuple = [prefixItems, items].find(Array.isArray)
    return tuple?.[index] ?? (tuple === items ? additionalItems : items) ?? []
  })
}

/** The schemas that hold for a value: the given ones, their references and `allOf`, and one branch of each union. */
function listParts(
  schemas: unknown[],
  value: object,
  resolve: Resolve,
  outer: unknown[] = []
): UnknownRecord[] {
  return schemas.flatMap((schema) => {
    if (!isRecord(schema) || outer.includes(schema)) return []
    const expand = (inner: unknown[]): UnknownRecord[] => listParts(inner, value, resolve, [...outer, schema])
    const chosen = [schema.anyOf, schema.oneOf].filter(Array.isArray).flatMap((branches) => {
      const candidates = branches.map((branch) => expand([branch]))
      const scores = candidates.map((parts) => scoreFit(parts, value, resolve))
      return candidates[scores.indexOf(Math.max(...scores))] ?? []
    })
    return [schema, ...expand([resolve(schema.$ref), schema.allOf].flat()), ...chosen]
  })
}

/** A branch scores a point for each member that it names, and loses far more for each plain rule that the value breaks. */
function scoreFit(parts: UnknownRecord[], value: object, resolve: Resolve): number {
  const broken = 1000
  if (!parts.every((part) => canHold(part, value))) return -Infinity
  if (Array.isArray(value)) {
    const first: unknown = value[0]
    return isRecord(first)
      ? scoreFit(listParts(listItemSchemas(parts, 0), first, resolve), first, resolve)
      : 0
  }
  const members = value as UnknownRecord
  let score = 0
  for (const { properties, required } of parts) {
    for (const [name, schema] of Object.entries(asRecord(properties)))
      if (members[name] !== undefined) score += canHold(asRecord(schema), members[name]) ? 1 : -broken
    for (const name of Array.isArray(required) ? required : [])
      if (members[String(name)] === undefined) score -= broken
  }
  return score
}

/** Whether the value has the schema's type, and is one of its constants. */
function canHold(schema: UnknownRecord, value: unknown): boolean {
  const allowed: unknown = 'const' in schema ? [schema.const] : schema.enum
  if (Array.isArray(allowed)) return allowed.includes(value)
  const isText = value instanceof Date || typeof value === 'bigint'
  const kind = isText ? 'string' : value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value
  return [schema.type ?? kind]
    .flat()
    .some((type) => type === kind || (type === 'integer' && kind === 'number'))
}
