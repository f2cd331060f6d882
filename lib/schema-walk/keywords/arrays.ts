// Keywords about the items of a list.
import type { Schema, SchemaObject } from '../graph.js'
import type { Compiler, Keyword, KeywordTable, Step } from '../interfaces.js'
import { compileDefault, visitMember } from './objects.js'
import { toFingerprint } from './values.js'

function compileTuple(schemas: Schema[], _schema: SchemaObject, compiler: Compiler): Step {
  const nodes = schemas.map((schema) => compiler.getNode(schema))
  const defaults = schemas.map((schema, index) => compileDefault(schema, index, compiler))
  return (place, walk) => {
    if (!Array.isArray(place.value)) return
    for (const [index, node] of nodes.entries()) {
      defaults[index]?.(place, walk)
      visitMember(node, place.getChild(index), walk)
    }
  }
}

/** Checks the items after a tuple of `tupleLength`, or all items if there is no tuple. */
function compileRest(
  keyword: string,
  items: Schema,
  tupleLength: number | undefined,
  schema: SchemaObject,
  compiler: Compiler
): Step {
  const node = compiler.getNode(items)
  const check = { keyword, params: { limit: tupleLength } }
  return (place, walk) => {
    const { value } = place
    if (!Array.isArray(value)) return
    if (items === false && tupleLength !== undefined && value.length > tupleLength)
      return void walk.report(place, check, schema)
    for (let index = tupleLength ?? 0; index < value.length && !walk.isDone; index++)
      if (!walk.passesQuickly(node, place, index, value[index])) walk.visit(node, place.getChild(index))
  }
}

const compileItems: Keyword = (items: Schema | Schema[], schema, compiler) =>
  Array.isArray(items)
    ? compileTuple(items, schema, compiler)
    : compileRest('items', items, compiler.readKeyword(schema, 'prefixItems')?.length, schema, compiler)

const compileAdditionalItems: Keyword = (items: Schema, schema, compiler) =>
  Array.isArray(schema.items)
    ? compileRest('additionalItems', items, schema.items.length, schema, compiler)
    : undefined

const compileContains: Keyword = (wanted: Schema, schema, compiler) => {
  const node = compiler.getNode(wanted)
  const minContains = Number(compiler.readKeyword(schema, 'minContains') ?? 1)
  const maxContains = compiler.readKeyword(schema, 'maxContains') as number | undefined
  const check = {
    keyword: 'contains',
    params: maxContains === undefined ? { minContains } : { minContains, maxContains }
  }
  return (place, walk) => {
    if (!Array.isArray(place.value)) return
    // An item that cannot be judged counts in the list's favour, both ways.
    let [certainMatches, possibleMatches] = [0, 0]
    for (const index of place.value.keys()) {
      if (maxContains === undefined && possibleMatches >= minContains) break
      const { passes } = walk.probe(node, place.getChild(index))
      if (passes) certainMatches++
      if (passes !== false) possibleMatches++
    }
    if (possibleMatches < minContains || certainMatches > (maxContains ?? Infinity))
      walk.report(place, check, schema)
  }
}

const compileUniqueItems: Keyword = (isUnique: unknown, schema) => (place, walk) => {
  if (typeof isUnique !== 'boolean') return walk.skip()
  if (!isUnique || !Array.isArray(place.value) || place.value.length < 2) return
  // Reading a value takes about a quarter of the time of a visit.
  walk.budget.charge(place.size / 4)
  // An item that is wrong anyway is not also called a duplicate.
  const wrongIndexes = new Set(
    walk.findings.flatMap((finding) => (finding.place.parent === place ? finding.place.key : []))
  )
  // Items are compared as they were sent, unless they are text that needs coercion or the app has changed them on purpose.
  const comparesChanged = walk.mode.isText || place.isRewritten
  const indexes = new Map<unknown, number>()
  for (const i of place.value.keys()) {
    if (wrongIndexes.has(i)) continue
    const item = comparesChanged ? place.getChild(i).copyWithChanges() : place.getChild(i).sent
    // Two buffers are never taken for duplicates.
    const fingerprint = Buffer.isBuffer(item) ? item : toFingerprint(item)
    const j = indexes.get(fingerprint)
    if (j !== undefined) return void walk.report(place, { keyword: 'uniqueItems', params: { i, j } }, schema)
    indexes.set(fingerprint, i)
  }
}

export const arrayKeywords: KeywordTable = [
  ['prefixItems', compileTuple],
  ['items', compileItems],
  ['additionalItems', compileAdditionalItems],
  ['contains', compileContains],
  ['uniqueItems', compileUniqueItems]
]
