import type { Path } from '../problem/field-key.js'
import { boundedCopy, tooLarge } from './bounded-copy.js'
import { childOf, rootPlace, valueAt } from './finding.js'
import type { Place } from './finding.js'
import type { Schema, SchemaGraph } from './schema-graph.js'

/** Where an inspection starts. */
export interface Focus {
  schema: Schema
  place: Place
}

const maxSteps = 4

/** In data that is too large to inspect whole, a copy of the largest piece that holds the error at `path`. */
export function focusOn(data: unknown, path: Path, graph: SchemaGraph): Focus | undefined {
  let schema: Schema | Schema[] | undefined = graph.root
  let place = rootPlace(data)
  for (const step of path.slice(0, maxSteps)) {
    if (typeof valueAt(place) !== 'object' || valueAt(place) === null) return undefined
    schema = typeof step === 'number' ? graph.keyword(schema, 'items') : graph.property(schema, step)
    place = childOf(place, step)
    if (schema === undefined || Array.isArray(schema) || valueAt(place) === undefined) return undefined

    const copy = boundedCopy(valueAt(place))
    if (copy !== tooLarge) return { schema, place: { ...place, holder: { [step]: copy } } }
  }
  return undefined
}
