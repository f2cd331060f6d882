// By the specification, a schema that fails has evaluated nothing, so one bad field makes all its neighbours "not
// allowed". Here a schema that applies has evaluated what it declares, and its own errors say the rest.
import { isRecord } from '../../problem/values.js'
import type { Compiler, Family } from '../compiler.js'
import type { Schema, SchemaObject } from '../graph.js'
import type { Place } from '../place.js'
import type { Walk } from '../walk.js'
import { declaredBy, forEachName } from './objects.js'

/** The schemas that apply to this value where `schema` does. `undefined` stands for one that cannot be found. */
function applying(
  schema: Schema | undefined,
  place: Place,
  walk: Walk,
  compiler: Compiler
): (SchemaObject | undefined)[] {
  const { graph } = compiler
  const passes = (inner: Schema): boolean | undefined => walk.passes(compiler.node(inner), place)
  return graph.members(schema).flatMap((member) => {
    const inner = [member.anyOf ?? [], member.oneOf ?? []].flatMap((branches) => {
      const passing = branches.filter((branch) => passes(branch) !== false)
      return passing.length > 0 ? passing : branches
    })
    if (member.if !== undefined) {
      const holds = passes(member.if)
      inner.push(
        ...(holds === false ? [] : [member.if, member.then ?? true]),
        holds ? true : (member.else ?? true)
      )
    }
    for (const [name, dependent] of Object.entries({ ...member.dependencies, ...member.dependentSchemas })) {
      if (isRecord(place.value) && name in place.value && !Array.isArray(dependent)) inner.push(dependent)
    }
    const isLost = graph.refers(member) && graph.target(member) === undefined
    return [
      isLost ? undefined : member,
      ...inner.flatMap((one) => (walk.isDone ? [] : applying(one, place, walk, compiler)))
    ]
  })
}

export const unevaluated: Family = [
  [
    'unevaluatedProperties',
    (rule: Schema, schema, compiler) => (place, walk) => {
      if (rule === true || !isRecord(place.value)) return
      const others = applying(schema, place, walk, compiler)
      const takesAll = (other: SchemaObject | undefined): boolean =>
        !other ||
        (other.additionalProperties ?? (other === schema ? undefined : other.unevaluatedProperties)) !==
          undefined
      if (others.some(takesAll)) return
      const tests = others.map((other) => declaredBy(other as SchemaObject, compiler))
      forEachName((child, _walk, name) => {
        if (tests.some((isDeclared) => isDeclared(name))) return
        if (rule === false)
          walk.report(
            child,
            { keyword: 'unevaluatedProperties', params: { unevaluatedProperty: name } },
            schema
          )
        else walk.visit(compiler.node(rule), child)
      })(place, walk)
    }
  ],
  [
    'unevaluatedItems',
    (rule: Schema, schema, compiler) => (place, walk) => {
      const { value } = place
      if (rule === true || !Array.isArray(value)) return
      const countOf = (other: SchemaObject | undefined): number => {
        if (!other) return Infinity
        const { items, prefixItems, additionalItems, contains, unevaluatedItems } = other
        const rest =
          (Array.isArray(items) ? additionalItems : items) ??
          contains ??
          (other === schema ? undefined : unevaluatedItems)
        return rest === undefined ? ((Array.isArray(items) ? items : prefixItems)?.length ?? 0) : Infinity
      }
      const limit = Math.max(...applying(schema, place, walk, compiler).map(countOf))
      if (rule === false && value.length > limit)
        walk.report(place, { keyword: 'unevaluatedItems', params: { limit } }, schema)
      else
        for (let index = limit; index < value.length; index++)
          walk.visit(compiler.node(rule), place.child(index))
    }
  ]
]
