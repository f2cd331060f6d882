// AJV changes a value while it refuses it: a failed branch strips keys and coerces, a scalar becomes a list, and
// a default looks as if it was sent. Only the parts that such a change can reach are copied beforehand.
import type { Ajv } from '@fastify/ajv-compiler'
import { isRecord, recordOf } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import type { Schema, SchemaGraph, SchemaObject } from './graph.js'
import { isData, limits } from './size.js'
import { isLedByTag } from './unions/leading-tag.js'

export type Copy = (value: unknown) => unknown

/** Under these, what one schema changes is what another one sees. */
const entangling = new Set('anyOf oneOf allOf not if contains dependencies patternProperties'.split(' '))

const isList = ({ type }: SchemaObject): boolean =>
  type === 'array' || (Array.isArray(type) && type.includes('array'))

/** Beneath such a schema, all is copied. A keyword of the app's says whether it modifies. */
function isRisky(schema: SchemaObject, { RULES }: Ajv): boolean {
  for (const name in schema)
    if (entangling.has(name) || recordOf(recordOf(RULES.all[name]).definition).modifying) return true
  const { required = [], properties, additionalProperties, minProperties } = schema
  if ((properties ?? additionalProperties ?? schema.items) === undefined) return false
  // These see the value whole, and would judge it otherwise once a member is coerced or removed.
  if (schema.uniqueItems || minProperties || (schema.const ?? schema.enum)) return true
  // A required key that is not declared can be removed, and then looks as if it was not sent.
  return Array.isArray(required) && required.some((name) => properties?.[name] === undefined)
}

/** A quick look at boot, which follows no reference. */
export function mayChange(node: unknown, ajv: Ajv): boolean {
  if (!isRecord(node)) return false
  if (node.$ref !== undefined || node.default !== undefined || isList(node)) return true
  if (isRisky(node, ajv)) return true
  const inner = [node.additionalProperties].concat(node.items, Object.values(recordOf(node.properties)))
  return inner.some((schema) => mayChange(schema, ajv))
}

type CopierFor = (inner: Schema | undefined) => Copy | undefined

const same: Copy = (value) => value

/** `undefined` where no change can mislead. */
export function copierOf(graph: SchemaGraph, ajv: Ajv): Copy | undefined {
  const known = new Map<Schema, Copy | undefined>()

  const copierFor = (schema: Schema | undefined, depth: number): Copy | undefined => {
    if (!isRecord(schema)) return undefined
    if (!known.has(schema)) {
      // Stays for a schema that is reached again from inside itself.
      known.set(schema, deepCopy)
      if (depth < limits.depth)
        known.set(
          schema,
          newCopier(schema, (inner) => copierFor(inner, depth + 1))
        )
    }
    return known.get(schema)
  }
  const newCopier = (schema: SchemaObject, forInner: CopierFor): Copy | undefined => {
    if (!isRisky(schema, ajv)) return partialCopier(schema, graph, forInner)
    const { anyOf, oneOf, ...rest } = schema
    const branches = anyOf ?? oneOf ?? []
    const isUnionAlone =
      !(anyOf && oneOf) && !isRisky(rest, ajv) && !(rest.properties ?? rest.additionalProperties ?? rest.$ref)
    const isHarmless =
      isUnionAlone && isLedByTag(branches, graph, ajv) && !branches.some((branch) => forInner(branch))
    return isHarmless ? ownRisk(schema) : deepCopy
  }
  return copierFor(graph.root, 0)
}

function partialCopier(schema: SchemaObject, graph: SchemaGraph, copierFor: CopierFor): Copy | undefined {
  const { properties = {}, items, additionalProperties } = schema
  if (Array.isArray(items) || copierFor(additionalProperties)) return deepCopy
  if (schema.$ref !== undefined) {
    return (schema.properties ?? items ?? schema.type) === undefined
      ? (copierFor(graph.target(schema)) ?? ownRisk(schema))
      : deepCopy
  }

  const copyItem = copierFor(items)
  if (copyItem) return (value) => (Array.isArray(value) ? value.map(copyItem) : value)
  const members = Object.entries(properties).flatMap(([name, inner]) =>
    [copierFor(inner)].flatMap((copy) => (copy ? { name, copy } : []))
  )
  if (members.length === 0) return ownRisk(schema)
  return (value) => {
    if (!isRecord(value) || !isData(value)) return value
    const twin = { ...value }
    for (const { name, copy } of members)
      if (typeof twin[name] === 'object' && Object.hasOwn(twin, name)) twin[name] = copy(twin[name])
    return twin
  }
}

/** The value itself may be replaced, so its holder has to be copied. */
function ownRisk(schema: SchemaObject): Copy | undefined {
  return isList(schema) || schema.default !== undefined ? same : undefined
}

/** Bounds the copy of a value that holds itself. No JSON body within Fastify's default limit has more members. */
const maxMembers = 2 ** 19

export function deepCopy(root: unknown): unknown {
  return copyWithin(root, 1, { members: maxMembers })
}

function copyWithin(value: unknown, depth: number, left: { members: number }): unknown {
  if (depth > limits.depth || !isData(value) || left.members < 0) return value
  if (Array.isArray(value)) {
    const items = value.slice()
    left.members -= items.length
    for (let index = 0; index < items.length; index++)
      if (typeof items[index] === 'object') items[index] = copyWithin(items[index], depth + 1, left)
    return items
  }
  const twin: UnknownRecord = { ...value }
  for (const key in value) {
    left.members--
    const member = value[key]
    // Each field of a multipart form holds the whole form.
    if (typeof member === 'object' && !(key === 'fields' && 'fieldname' in value))
      twin[key] = copyWithin(member, depth + 1, left)
  }
  return twin
}
