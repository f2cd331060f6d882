// Copies a value before AJV checks it, because AJV changes a value even while it refuses it. A failed branch strips
// keys and coerces, a scalar becomes a list, and a default looks as if the client had sent it.
//
// A scalar that is merely coerced misleads nobody, so most schemas need no copy, and most others only a shallow one.
import { deepCopy } from '../data/copy.js'
import { isContainer, sizeLimits } from '../data/size.js'
import { asRecord, isRecord } from '../data/values.js'
import type { Dialect } from './dialect.js'
import type { Schema, SchemaGraph, SchemaObject } from './graph.js'
import { listRequired } from './unions/analyse.js'

export type Copy = (value: unknown) => unknown

/** Under these keywords several schemas see one value, so what one of them changes can mislead the next. */
const sharingKeywords = new Set('anyOf oneOf allOf not if contains dependencies patternProperties'.split(' '))

/** AJV may replace the value itself: with a default, or with a list that wraps it. */
function mayReplaceValue({ type, default: fallback }: SchemaObject): boolean {
  return fallback !== undefined || type === 'array' || (Array.isArray(type) && type.includes('array'))
}

/** Whether any change beneath this schema can alter which errors the value has. */
function needsDeepCopy(schema: SchemaObject, { ajv }: Dialect): boolean {
  for (const name in schema) {
    // A custom keyword declares that it changes values with `modifying`.
    if (sharingKeywords.has(name) || asRecord(asRecord(ajv?.RULES.all[name]).definition).modifying)
      return true
  }
  const { required = [], properties, additionalProperties, minProperties } = schema
  if ((properties ?? additionalProperties ?? schema.items) === undefined) return false
  // These judge the value as a whole, and would judge it differently after a member has been coerced or removed.
  if (schema.uniqueItems || minProperties || (schema.const ?? schema.enum)) return true
  // A required key that is not declared can be removed, and then looks as if it had not been sent.
  return Array.isArray(required) && required.some((name) => properties?.[name] === undefined)
}

/** A quick test at boot. It follows no reference, and takes each for a reason to copy. */
export function mayChangeValues(root: unknown, dialect: Dialect): boolean {
  const mayChange = (schema: unknown): boolean => {
    if (!isRecord(schema)) return false
    if (schema.$ref !== undefined || mayReplaceValue(schema) || needsDeepCopy(schema, dialect)) return true
    return [schema.additionalProperties]
      .concat(schema.items, Object.values(asRecord(schema.properties)))
      .some(mayChange)
  }
  const { coerceTypes, useDefaults, removeAdditional } = dialect.options
  return Boolean(coerceTypes || useDefaults || removeAdditional) && mayChange(root)
}

/**
 * A function that copies those parts of a value which AJV may change, or `undefined` if there are none.
 *
 * Tuning: `deepCopy` alone would be correct. But accepted requests pay for the copy too, and it costs 3% on the
 * benchmark's `order` row and 4% on `order-refused`, for a body of only 20 items.
 */
export function createCopier(graph: SchemaGraph, dialect: Dialect): Copy | undefined {
  const copiers = new Map<Schema, Copy | undefined>()

  const getCopier = (schema: Schema | undefined, depth: number): Copy | undefined => {
    if (!isRecord(schema)) return undefined
    if (!copiers.has(schema)) {
      // A recursive schema finds this entry when it is reached again from inside itself.
      copiers.set(schema, deepCopy)
      if (depth < sizeLimits.depth)
        copiers.set(
          schema,
          chooseCopier(schema, (inner) => getCopier(inner, depth + 1))
        )
    }
    return copiers.get(schema)
  }

  const chooseCopier = (schema: SchemaObject, getInnerCopier: CopierLookup): Copy | undefined => {
    if (!needsDeepCopy(schema, dialect)) return createPartialCopier(schema, graph, getInnerCopier)
    const { anyOf, oneOf, ...rest } = schema
    const branches = anyOf ?? oneOf ?? []
    const isOnlyUnion =
      !(anyOf && oneOf) &&
      !needsDeepCopy(rest, dialect) &&
      !(rest.properties ?? rest.additionalProperties ?? rest.$ref)
    const isHarmless =
      isOnlyUnion &&
      checksTagFirst(branches, graph, dialect) &&
      !branches.some((branch) => getInnerCopier(branch))
    return isHarmless ? keepIfReplaceable(schema) : deepCopy
  }
  return getCopier(graph.root, 0)
}

type CopierLookup = (inner: Schema | undefined) => Copy | undefined

/** Copies a list or an object shallowly, and goes further only into the members that need a copy themselves. */
function createPartialCopier(
  schema: SchemaObject,
  graph: SchemaGraph,
  getCopier: CopierLookup
): Copy | undefined {
  const { properties = {}, items, additionalProperties } = schema
  if (Array.isArray(items) || getCopier(additionalProperties)) return deepCopy
  if (schema.$ref !== undefined) {
    const isOnlyReference = (schema.properties ?? items ?? schema.type) === undefined
    return isOnlyReference ? (getCopier(graph.getTarget(schema)) ?? keepIfReplaceable(schema)) : deepCopy
  }

  const copyItem = getCopier(items)
  if (copyItem) return (value) => (Array.isArray(value) ? value.map(copyItem) : value)
  const members = Object.entries(properties).flatMap(([name, inner]) => {
    const copy = getCopier(inner)
    return copy ? { name, copy } : []
  })
  if (members.length === 0) return keepIfReplaceable(schema)
  return (value) => {
    if (!isRecord(value) || !isContainer(value)) return value
    const shallow = { ...value }
    for (const { name, copy } of members)
      if (typeof shallow[name] === 'object' && Object.hasOwn(shallow, name))
        shallow[name] = copy(shallow[name])
    return shallow
  }
}

/** A value that AJV may replace needs no copy, but its holder does. Having any copier is what makes the holder get one. */
function keepIfReplaceable(schema: SchemaObject): Copy | undefined {
  return mayReplaceValue(schema) ? (value) => value : undefined
}

/** Whether AJV checks the same tag first in each branch. Then all branches but one fail before they change anything. */
function checksTagFirst(branches: Schema[], graph: SchemaGraph, { options }: Dialect): boolean {
  if (options.allErrors || options.removeAdditional === 'all') return false
  const tags = branches.map((branch) => findFirstCheckedProperty(branch, graph))
  const [first] = tags
  // The tag must have one type, or one branch would coerce it for another.
  if (!first || !tags.every((tag) => tag?.name === first.name && tag.type === first.type)) return false
  const values = tags.flatMap((tag) => tag?.values)
  return values.every((value) => typeof value === 'string') && new Set(values).size === values.length
}

/** AJV checks `required`, then `additionalProperties`, and then the declared properties in their order. */
function findFirstCheckedProperty(
  branch: Schema,
  graph: SchemaGraph
): { name: string; type: unknown; values: unknown } | undefined {
  const [name = '', property] = Object.entries(graph.getKeyword(branch, 'properties') ?? {})[0] ?? []
  const isOpenObject =
    graph.getKeyword(branch, 'type') === 'object' &&
    graph.getKeyword(branch, 'additionalProperties') === undefined
  if (!property || !isOpenObject || !listRequired(branch, graph).includes(name)) return undefined
  const { type, const: constant, enum: values = [constant] } = property as SchemaObject
  return { name, type, values }
}
