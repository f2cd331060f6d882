import { isRecord } from '../problem/values.js'
import type { Schema, SchemaGraph, SchemaObject } from './schema-graph.js'

export interface Branch {
  schema: Schema
  types: string[] | undefined
  /** All the values that the branch allows, where it lists them. */
  literals: unknown[] | undefined
  /** The values of the union's tag that pick this branch. */
  tags: unknown[] | undefined
}

/** What a union is made of. It depends on the schema alone. */
interface UnionShape {
  /** With nested unions opened, and without the branch for `null`. */
  branches: Branch[]
  /** The property that tells the object branches apart. */
  tag: string | undefined
}

const shapes = new WeakMap<SchemaGraph, Map<Schema[], UnionShape>>()

export function shapeOf(graph: SchemaGraph, union: SchemaObject, members: Schema[]): UnionShape {
  const known = shapes.get(graph) ?? new Map<Schema[], UnionShape>()
  let shape = known.get(members)
  if (!shape) shapes.set(graph, known.set(members, (shape = analyse(graph, union, members))))
  return shape
}

function analyse(graph: SchemaGraph, union: SchemaObject, members: Schema[]): UnionShape {
  const all = [...new Set(members.flatMap((member) => opened(graph, member, 0)))].map((schema): Branch => ({
    schema,
    types: typesOf(graph, schema),
    literals: literalsOf(graph, schema),
    tags: undefined
  }))
  const useful = all.filter(
    ({ schema, literals }) => schema !== false && !literals?.every((value) => value === null)
  )
  const branches = useful.length > 0 ? useful : all

  const objects = branches.filter(admitsObjects)
  const tag = tagOf(graph, objects, union)
  if (tag !== undefined)
    for (const branch of objects) branch.tags = literalsOf(graph, graph.property(branch.schema, tag))
  return { branches, tag }
}

export function admitsObjects({ types, literals }: Branch): boolean {
  return (types?.includes('object') ?? true) && (literals?.some(isRecord) ?? true)
}

const saysNothing = new Set([
  'anyOf',
  'oneOf',
  '$ref',
  '$id',
  'title',
  'description',
  'examples',
  'discriminator'
])

/** The branches of a schema that is a union and nothing else. */
function innerBranches(graph: SchemaGraph, schema: Schema | undefined): Schema[] | undefined {
  const isBare = graph
    .members(schema)
    .every((member) => Object.keys(member).every((name) => saysNothing.has(name)))
  return isBare ? (graph.keyword(schema, 'anyOf') ?? graph.keyword(schema, 'oneOf')) : undefined
}

function opened(graph: SchemaGraph, schema: Schema, depth: number): Schema[] {
  const inner = depth < 4 ? innerBranches(graph, schema) : undefined
  return inner ? inner.flatMap((branch) => opened(graph, branch, depth + 1)) : [schema]
}

function typesOf(graph: SchemaGraph, schema: Schema): string[] | undefined {
  const type = graph.keyword(schema, 'type')
  return type === undefined ? undefined : [type].flat()
}

function literalsOf(graph: SchemaGraph, schema: Schema | undefined): unknown[] | undefined {
  const lists = opened(graph, schema ?? true, 0).map((branch) => {
    const constant = graph.keyword(branch, 'const')
    const choices = graph.keyword(branch, 'enum')
    if (constant !== undefined) return isRecord(constant) && '$data' in constant ? undefined : [constant]
    if (Array.isArray(choices)) return choices
    return graph.keyword(branch, 'type') === 'null' ? [null] : undefined
  })
  return lists.includes(undefined) ? undefined : lists.flat()
}

/** Of the properties that every branch fixes, the one with the most different values. */
function tagOf(graph: SchemaGraph, objects: Branch[], { discriminator }: SchemaObject): string | undefined {
  const [first] = objects
  if (!first || objects.length < 2) return undefined
  const variety = (name: string): number => {
    const lists = objects.map(({ schema }) => literalsOf(graph, graph.property(schema, name)))
    return lists.includes(undefined) ? 0 : new Set(lists.map((list) => JSON.stringify(list))).size
  }
  const declared = isRecord(discriminator) ? [String(discriminator.propertyName)] : []
  return [
    ...declared,
    ...graph.members(first.schema).flatMap(({ properties }) => Object.keys(properties ?? {}))
  ]
    .filter((name) => variety(name) > 1)
    .sort((one, other) => variety(other) - variety(one))[0]
}
