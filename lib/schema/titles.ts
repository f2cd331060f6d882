// A schema's title names a field only if it was written for that field.
import { textOf } from '../problem/values.js'
import type { Schema, SchemaGraph, SchemaObject } from './graph.js'

const letters = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '')

/** Gives the title of a property or an item of the values that `schema` describes. */
export function titlesOf(
  schema: SchemaObject,
  graph: SchemaGraph
): ((key: string | number) => string | undefined) | undefined {
  const items = graph.keyword(schema, 'prefixItems') ?? graph.keyword(schema, 'items')
  const properties = graph.members(schema).flatMap((member) => Object.values(member.properties ?? {}))
  if (!properties.concat(items ?? []).some((inner) => titleOf(inner, graph) !== undefined)) return undefined

  const known = new Map<string | number, string | undefined>()
  return (key) => {
    const slot = typeof key === 'number' && !Array.isArray(items) ? 0 : key
    if (known.has(slot)) return known.get(slot)
    const own =
      typeof key === 'string' ? graph.property(schema, key) : Array.isArray(items) ? items[key] : items
    if (own === undefined) return undefined
    const title = typeof key === 'string' ? propertyTitle(schema, key, graph) : titleOf(own, graph)
    known.set(slot, title)
    return title
  }
}

export function propertyTitle(schema: Schema, name: string, graph: SchemaGraph): string | undefined {
  const own = graph.property(schema, name)
  const title = titleOf(own, graph)
  if (title === undefined || letters(title) === letters(name)) return title
  const isTypeName =
    typeof own === 'object' && own.title === undefined && /^(?:\p{Lu}\p{Ll}+){2,}$/u.test(title)
  const isShared = graph
    .members(schema)
    .flatMap(({ properties }) => Object.entries(properties ?? {}))
    .some(([other, sibling]) => other !== name && titleOf(sibling, graph) === title)
  return isTypeName || isShared ? undefined : title
}

/** The title of each way to choose among properties, where each is one property and has one. */
export function labelsOf(
  schema: Schema,
  choices: (string | string[])[],
  graph: SchemaGraph
): string[] | undefined {
  const titles = choices.map((choice) => {
    const [name, other] = [choice].flat()
    return name === undefined || other !== undefined ? undefined : propertyTitle(schema, name, graph)
  })
  return titles.includes(undefined) ? undefined : (titles as string[])
}

function titleOf(schema: Schema | undefined, graph: SchemaGraph): string | undefined {
  const branches = graph.keyword(schema, 'anyOf') ?? graph.keyword(schema, 'oneOf') ?? []
  const [only, other] = branches.filter((branch) => graph.keyword(branch, 'type') !== 'null')
  // A nullable has the title of what it holds, but a literal's title names the value.
  const isNullable = !other && (graph.keyword(only, 'const') ?? graph.keyword(only, 'enum')) === undefined
  const title = textOf(
    graph.keyword(schema, 'title') ?? (isNullable ? graph.keyword(only, 'title') : undefined)
  )
  // Generators write "The Ttl Schema".
  return title !== undefined && /^(?:The|An?) /.test(title) ? undefined : title
}
