import type { Ajv } from '@fastify/ajv-compiler'
import type { Schema, SchemaGraph, SchemaObject } from '../graph.js'
import { requiredBy } from './shape.js'

/** Whether each branch of a union checks the same tag first, so that all but one stop before they change anything. */
export function isLedByTag(branches: Schema[], graph: SchemaGraph, { opts }: Ajv): boolean {
  if (opts.allErrors || opts.removeAdditional === 'all') return false
  const tags = branches.map((branch) => leadingTagOf(branch, graph))
  const [first] = tags
  // The same type, or one branch would coerce the tag for another.
  if (!first || !tags.every((tag) => tag?.name === first.name && tag.type === first.type)) return false
  const values = tags.flatMap((tag) => tag?.values)
  return values.every((value) => typeof value === 'string') && new Set(values).size === values.length
}

/** AJV checks what is required, then the additional properties, then the declared ones in their order. */
function leadingTagOf(
  branch: Schema,
  graph: SchemaGraph
): { name: string; type: unknown; values: unknown } | undefined {
  const [name = '', tag] = Object.entries(graph.keyword(branch, 'properties') ?? {})[0] ?? []
  const isOpenObject =
    graph.keyword(branch, 'type') === 'object' && graph.keyword(branch, 'additionalProperties') === undefined
  if (!tag || !isOpenObject || !requiredBy(branch, graph).includes(name)) return undefined
  const { type, const: constant, enum: values = [constant] } = tag as SchemaObject
  return { name, type, values }
}
