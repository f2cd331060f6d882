import type { Compiler, Family } from '../compiler.js'
import type { Schema, SchemaObject } from '../graph.js'
import type { Step } from '../walk.js'
import { fillDefault, visitMember } from './objects.js'
import { fingerprintOf } from './values.js'

function tuple(schemas: Schema[], _schema: SchemaObject, compiler: Compiler): Step {
  const nodes = schemas.map((schema) => compiler.node(schema))
  const fillers = schemas.map((schema, index) => fillDefault(schema, index, compiler))
  return (place, walk) => {
    if (!Array.isArray(place.value)) return
    for (const [index, node] of nodes.entries()) {
      fillers[index]?.(place, walk)
      visitMember(node, place.child(index), walk)
    }
  }
}

/** The items after a tuple, or all of them. */
function rest(
  keyword: string,
  items: Schema,
  limit: number | undefined,
  schema: SchemaObject,
  compiler: Compiler
): Step {
  const node = compiler.node(items)
  const fault = { keyword, params: { limit } }
  return (place, walk) => {
    const { value } = place
    if (!Array.isArray(value)) return
    if (items === false && limit !== undefined && value.length > limit)
      return void walk.report(place, fault, schema)
    for (let index = limit ?? 0; index < value.length && !walk.isDone; index++)
      if (!walk.accepts(node, place, index, value[index])) walk.visit(node, place.child(index))
  }
}

export const arrays: Family = [
  ['prefixItems', tuple],
  [
    'items',
    (items: Schema | Schema[], schema, compiler) =>
      Array.isArray(items)
        ? tuple(items, schema, compiler)
        : rest('items', items, compiler.read(schema, 'prefixItems')?.length, schema, compiler)
  ],
  [
    'additionalItems',
    (items: Schema, schema, compiler) =>
      Array.isArray(schema.items)
        ? rest('additionalItems', items, schema.items.length, schema, compiler)
        : undefined
  ],
  [
    'contains',
    (wanted: Schema, schema, compiler) => {
      const node = compiler.node(wanted)
      const minContains = Number(compiler.read(schema, 'minContains') ?? 1)
      const maxContains = compiler.read(schema, 'maxContains') as number | undefined
      const fault = {
        keyword: 'contains',
        params: maxContains === undefined ? { minContains } : { minContains, maxContains }
      }
      return (place, walk) => {
        if (!Array.isArray(place.value)) return
        let [certain, possible] = [0, 0]
        for (
          let index = 0;
          index < place.value.length && (maxContains !== undefined || possible < minContains);
          index++
        ) {
          const passes = walk.passes(node, place.child(index))
          if (passes) certain++
          if (passes !== false) possible++
        }
        if (possible < minContains || certain > (maxContains ?? Infinity)) walk.report(place, fault, schema)
      }
    }
  ],
  [
    'uniqueItems',
    (isUnique: unknown, schema) => (place, walk) => {
      if (typeof isUnique !== 'boolean') return walk.skip()
      if (!isUnique || !Array.isArray(place.value) || place.value.length < 2) return
      walk.spend(place.size / 4)
      // An item that is wrong anyway is no duplicate worth naming.
      const blamed = new Set(
        walk.findings.flatMap((one) => (one.place.parent === place ? one.place.key : []))
      )
      const seen = new Map<unknown, number>()
      for (let i = 0; i < place.value.length; i++) {
        if (blamed.has(i)) continue
        const item = walk.isText || walk.isRewritten ? place.child(i).settled() : place.child(i).sent
        // Files have nothing to compare.
        const print = Buffer.isBuffer(item) ? item : fingerprintOf(item)
        const j = seen.get(print)
        if (j !== undefined)
          return void walk.report(place, { keyword: 'uniqueItems', params: { i, j } }, schema)
        seen.set(print, i)
      }
    }
  ]
]
