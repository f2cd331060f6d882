// The keywords `unevaluatedProperties` and `unevaluatedItems`.
//
// By the specification, a schema that fails has evaluated nothing, so one bad field would make all of its neighbours
// "not allowed". Here a schema that applies has evaluated whatever it declares, and its own errors say the rest.
import { isRecord } from '../../data/values.js'
import type { Schema, SchemaObject } from '../graph.js'
import type { Compiler, Keyword, KeywordTable, Walk } from '../interfaces.js'
import type { Place } from '../place.js'
import { createDeclaredTest, forEachProperty } from './objects.js'

/** All schemas that apply to this value where `schema` does. `undefined` stands for a reference that cannot be followed. */
function listApplying(
  schema: Schema | undefined,
  place: Place,
  walk: Walk,
  compiler: Compiler
): (SchemaObject | undefined)[] {
  const { graph } = compiler
  const passes = (inner: Schema): boolean | undefined => walk.probe(compiler.getNode(inner), place).passes
  return graph.listParts(schema).flatMap((part) => {
    // If no branch of a union passes, any of them may have been meant.
    const inner = [part.anyOf ?? [], part.oneOf ?? []].flatMap((branches) => {
      const passing = branches.filter((branch) => passes(branch) !== false)
      return passing.some((branch) => passes(branch)) ? passing : branches
    })
    if (part.if !== undefined) {
      const holds = passes(part.if)
      if (holds !== false) inner.push(part.if, part.then ?? true)
      if (holds !== true) inner.push(part.else ?? true)
    }
    for (const [name, dependent] of Object.entries({ ...part.dependencies, ...part.dependentSchemas })) {
      if (isRecord(place.value) && name in place.value && !Array.isArray(dependent)) inner.push(dependent)
    }
    const isUnknown = graph.hasReference(part) && graph.getTarget(part) === undefined
    return [
      isUnknown ? undefined : part,
      ...inner.flatMap((one) => (walk.isDone ? [] : listApplying(one, place, walk, compiler)))
    ]
  })
}

const compileUnevaluatedProperties: Keyword = (rule: Schema, schema, compiler) => (place, walk) => {
  if (rule === true || !isRecord(place.value)) return
  const applying = listApplying(schema, place, walk, compiler)
  const evaluatesAll = (other: SchemaObject | undefined): boolean =>
    !other ||
    other.additionalProperties !== undefined ||
    (other !== schema && other.unevaluatedProperties !== undefined)
  if (applying.some(evaluatesAll)) return

  const tests = applying.map((other) => createDeclaredTest(other as SchemaObject, compiler))
  const step = forEachProperty((child, _walk, name) => {
    if (tests.some((isDeclared) => isDeclared(name))) return
    if (rule === false)
      walk.report(child, { keyword: 'unevaluatedProperties', params: { unevaluatedProperty: name } }, schema)
    else walk.visit(compiler.getNode(rule), child)
  })
  step(place, walk)
}

const compileUnevaluatedItems: Keyword = (rule: Schema, schema, compiler) => (place, walk) => {
  const { value } = place
  if (rule === true || !Array.isArray(value)) return
  const countEvaluated = (other: SchemaObject | undefined): number => {
    if (!other) return Infinity
    const { items, prefixItems, additionalItems, contains, unevaluatedItems } = other
    const [tuple, afterTuple] = Array.isArray(items) ? [items, additionalItems] : [prefixItems, items]
    const ruleForRest = afterTuple ?? contains ?? (other === schema ? undefined : unevaluatedItems)
    return ruleForRest === undefined ? (tuple?.length ?? 0) : Infinity
  }
  const limit = Math.max(...listApplying(schema, place, walk, compiler).map(countEvaluated))
  if (rule === false && value.length > limit)
    return void walk.report(place, { keyword: 'unevaluatedItems', params: { limit } }, schema)
  for (let index = limit; index < value.length; index++)
    walk.visit(compiler.getNode(rule), place.getChild(index))
}

export const unevaluatedKeywords: KeywordTable = [
  ['unevaluatedProperties', compileUnevaluatedProperties],
  ['unevaluatedItems', compileUnevaluatedItems]
]
