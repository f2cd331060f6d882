// Finds the `title` by which a message names a field. A title counts only if it seems to have been written for that
// field.
import { asText } from '../data/values.js'
import type { Schema, SchemaGraph, SchemaObject } from './graph.js'

const normalizeName = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '')

/** Returns a function that gives the title of a property or an item. `undefined` if none of them has a title. */
export function createTitleLookup(
  schema: SchemaObject,
  graph: SchemaGraph
): ((key: string | number) => string | undefined) | undefined {
  const items = graph.getKeyword(schema, 'prefixItems') ?? graph.getKeyword(schema, 'items')
  const properties = graph.listProperties(schema).map(([, property]) => property)
  if (!properties.concat(items ?? []).some((inner) => getTitle(inner) !== undefined)) return undefined

  const known = new Map<string | number, string | undefined>()
  return (key) => {
    const slot = typeof key === 'number' && !Array.isArray(items) ? 0 : key
    if (known.has(slot)) return known.get(slot)
    const own =
      typeof key === 'string'
        ? graph.getPropertySchema(schema, key)
        : Array.isArray(items)
          ? items[key]
          : items
    if (own === undefined) return undefined
    const title = typeof key === 'string' ? getPropertyTitle(schema, key, graph) : getTitle(own)
    known.set(slot, title)
    return title
  }
}

export function getPropertyTitle(schema: Schema, name: string, graph: SchemaGraph): string | undefined {
  const own = graph.getPropertySchema(schema, name)
  const title = getTitle(own)
  // A title that two properties share names a type and not this field.
  const isShared = graph
    .listProperties(schema)
    .some(([other, sibling]) => other !== name && getTitle(sibling) === title)
  return isShared && normalizeName(title ?? '') !== normalizeName(name) ? undefined : title
}

/**
 * The titles of properties among which the client must choose. `undefined` unless each choice is one property with
 * a title.
 */
export function getChoiceLabels(
  schema: Schema,
  choices: (string | string[])[],
  graph: SchemaGraph
): string[] | undefined {
  const titles = choices.map((choice) => {
    const [name, other] = [choice].flat()
    return name === undefined || other !== undefined ? undefined : getPropertyTitle(schema, name, graph)
  })
  return titles.includes(undefined) ? undefined : (titles as string[])
}

const maxLabelLength = 60

/** The title of a referenced schema, of a union's branch or of a schema with an `$id` names a type, so it is not used. */
function getTitle(schema: Schema | undefined): string | undefined {
  const title = typeof schema === 'object' && schema.$id === undefined ? asText(schema.title) : undefined
  // Neither a sentence nor a generated title such as "The Ttl Schema" is a label.
  const isLabel = title && title.length <= maxLabelLength && !/^(?:The|An?) |\p{Ll}{4}\.$|[!?]$/u.test(title)
  return isLabel ? title : undefined
}
