import { childOf, valueAt } from './finding.js'
import type { Place } from './finding.js'
import { fillDefault } from './objects.js'
import type { SchemaObject } from './schema-graph.js'
import type { Walk } from './walk.js'

/** Up to this length, comparing every pair of items is cheap whatever they are. */
const shortList = 100

export function inspectArray(walk: Walk, schema: SchemaObject, place: Place): void {
  const array = valueAt(place) as unknown[]
  const { items, additionalItems, contains } = schema
  const start = walk.findings.length

  if (Array.isArray(items)) {
    items.forEach((item, index) => fillDefault(walk, item, array, index))
    if (additionalItems === false && array.length > items.length) {
      walk.report(place, 'additionalItems', { limit: items.length }, schema)
      return walk.halt(place)
    }
  }
  for (let index = 0; items !== undefined && index < array.length && !walk.isDone; index++) {
    walk.visit(Array.isArray(items) ? (items[index] ?? additionalItems) : items, childOf(place, index))
  }

  const areItemsValid = walk.findings.length === start
  if (walk.isDone) return
  if (
    contains !== undefined &&
    array.every((_, index) => walk.passes(contains, childOf(place, index)) === false)
  ) {
    walk.report(place, 'contains', { minContains: 1 }, schema)
  }

  const { unique, uniqueTyped } = walk.checks.of(schema)
  const check = areItemsValid ? uniqueTyped : array.length <= shortList ? unique : undefined
  const duplicate = check?.run(place)?.find(({ keyword }) => keyword === 'uniqueItems')
  if (duplicate) walk.report(place, 'uniqueItems', duplicate.params, schema)
}
