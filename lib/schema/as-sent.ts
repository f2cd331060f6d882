// AJV changes a value while it refuses it: a failed branch strips keys and coerces, a scalar becomes a list, and
// a default looks as if it was sent. Only the parts that such a change can reach are copied beforehand.
import type { Options } from '@fastify/ajv-compiler'
import { isRecord, recordOf } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import type { Schema, SchemaGraph, SchemaObject } from './graph.js'
import { isData, limits } from './size.js'

export type Copy = (value: unknown) => unknown

/** Under these, what one schema changes is what another one sees. */
const entangling = ['anyOf', 'oneOf', 'allOf', 'not', 'if', 'contains', 'dependencies', 'patternProperties']

const isList = ({ type }: SchemaObject): boolean =>
  type === 'array' || (Array.isArray(type) && type.includes('array'))

/** A quick look at boot, which follows no reference. */
export function mayChange(node: unknown, options: Options): boolean {
  if (!(options.coerceTypes || options.useDefaults || options.removeAdditional) || !isRecord(node))
    return false
  if (
    node.$ref !== undefined ||
    node.default !== undefined ||
    isList(node) ||
    entangling.some((name) => name in node)
  )
    return true
  const inner = [node.items, node.additionalProperties, Object.values(recordOf(node.properties))].flat()
  return inner.some((schema) => mayChange(schema, options))
}

const same: Copy = (value) => value

/** `undefined` where no change can mislead. */
export function copierOf(
  schema: Schema | undefined,
  graph: SchemaGraph,
  above: Schema[] = []
): Copy | undefined {
  if (!isRecord(schema)) return undefined
  const { properties = {}, items, additionalProperties } = schema
  const isEntangled =
    entangling.some((name) => name in schema) || Array.isArray(items) || above.includes(schema)
  if (isEntangled || above.length > 8) return deepCopy
  const copierFor = (inner: Schema | undefined): Copy | undefined =>
    copierOf(inner, graph, [...above, schema])
  if (schema.$ref !== undefined) {
    return (schema.properties ?? items ?? schema.type) === undefined
      ? (copierFor(graph.target(schema)) ?? ownRisk(schema))
      : deepCopy
  }

  const [copyItem, copyOther] = [copierFor(items), copierFor(additionalProperties)]
  const members = Object.entries(properties).flatMap(([name, inner]) =>
    [copierFor(inner)].flatMap((copy) => (copy ? { name, copy } : []))
  )
  if (copyOther) return deepCopy
  if (copyItem) return (value) => (Array.isArray(value) ? value.map(copyItem) : value)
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

/** Bounds the copy of a value that holds itself. No JSON body within Fastify's default limit comes near it. */
const maxContainers = 500_000

export function deepCopy(root: unknown): unknown {
  return copyWithin(root, 1, { root, remaining: maxContainers })
}

function copyWithin(value: unknown, depth: number, whole: { root: unknown; remaining: number }): unknown {
  if (depth > limits.depth || !isData(value) || whole.remaining-- < 0) return value
  if (Array.isArray(value)) {
    const items = value.slice()
    for (let index = 0; index < items.length; index++)
      if (typeof items[index] === 'object') items[index] = copyWithin(items[index], depth + 1, whole)
    return items
  }
  const twin: UnknownRecord = { ...value }
  for (const key in value) {
    const member = value[key]
    // Each field of a multipart form holds the form.
    if (typeof member === 'object')
      twin[key] = member === whole.root ? undefined : copyWithin(member, depth + 1, whole)
  }
  return twin
}
