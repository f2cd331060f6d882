// Adds to a finding what the schemas around it say of its field: the title, the `errorMessage`, and whether it is secret.
import { asText, isRecord, truncate } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import type { SchemaGraph, SchemaObject } from './graph.js'
import type { Node } from './interfaces.js'
import type { Place } from './place.js'
import type { PlacedFinding } from './placed-finding.js'
import { createTitleLookup } from './titles.js'

/** `undefined` for a schema that has nothing to add. Inner schemas annotate first, so what they say wins. */
export function createAnnotator(schema: SchemaObject, graph: SchemaGraph): Node['annotate'] {
  const findTitle = createTitleLookup(schema, graph)
  const hasMessages = schema.errorMessage !== undefined
  const isSecret = graph.isSecret(schema)
  // One part of an `allOf` can mark a property as secret while another lists its values.
  const secretNames = new Set<unknown>(
    graph.listProperties(schema).flatMap(([name, property]) => (graph.isSecret(property) ? name : []))
  )
  if (!findTitle && !hasMessages && !isSecret && secretNames.size === 0) return undefined

  return (finding, place) => {
    const { key, depth } = finding.place
    const isChild = depth === place.depth + 1
    if (findTitle && isChild) finding.title ??= findTitle(key)
    const isInSecret =
      secretNames.size > 0 &&
      depth > place.depth &&
      secretNames.has(finding.place.getAncestor(place.depth + 1).key)
    if (isSecret || isInSecret) finding.isSecret = true
    if (hasMessages) finding.text ??= readErrorMessage(finding, schema, place)
  }
}

/** What the `errorMessage` of the schema at `place` says of a finding, with the meaning that ajv-errors gives that keyword. */
function readErrorMessage(finding: PlacedFinding, schema: SchemaObject, place: Place): string | undefined {
  const { errorMessage } = schema
  const template = isRecord(errorMessage)
    ? findTemplate(finding, errorMessage, schema, place)
    : asText(errorMessage)
  return template?.replace(/\$\{([^}]+)\}/g, (_, pointer: string) =>
    truncate(JSON.stringify(place.resolvePointer(pointer)) ?? 'undefined', 100)
  )
}

function findTemplate(
  finding: PlacedFinding,
  messages: UnknownRecord,
  schema: SchemaObject,
  { depth }: Place
): string | undefined {
  const { keyword, params, place, owner } = finding
  // The schema's own keywords go by their name. Under `required` and `dependencies`, a message can go by the property.
  if (owner === schema) {
    const message = messages[keyword]
    return (
      asText(message) ?? getEntry(message, params.property ?? params.missingProperty) ?? asText(messages._)
    )
  }
  // A finding further in goes by the property or item that contains it.
  const key = place.depth > depth ? place.getAncestor(depth + 1).key : undefined
  return getEntry(typeof key === 'number' ? messages.items : messages.properties, key) ?? asText(messages._)
}

function getEntry(messages: unknown, key: unknown): string | undefined {
  if (typeof messages !== 'object' || messages === null || key === undefined) return undefined
  return asText((messages as UnknownRecord)[key as string])
}
