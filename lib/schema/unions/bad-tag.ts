// A value whose tag picks no branch.
import type { Place } from '../place.js'
import { propertyTitle } from '../titles.js'
import type { Found, Walk } from '../walk.js'
import { groupBy, offer, offerOtherTypes, placeOf } from './answer.js'
import { isStranger } from './likeness.js'
import type { Tag, Union } from './shape.js'

/** The tag, and what is wrong whichever branch was meant. */
export function explainBadTag(union: Union, { name, values }: Tag, place: Place, walk: Walk): void {
  const { schema } = union
  const { graph } = union.compiler
  const [child, branches] = [place.child(name), [...values.keys()]]
  if (isStranger(union, branches, place)) return offerOtherTypes(union, [name], place, walk)
  if (child.sent !== undefined) walk.recognise(place)
  const allowedValues = [...new Set([...values.values()].flat())]
  const finding =
    child.value === undefined
      ? walk.report(child, { keyword: 'required', params: { missingProperty: name, allowedValues } }, schema)
      : walk.report(child, { keyword: 'enum', params: { allowedValues } }, schema)
  if (walk.isDone) return
  finding.title = propertyTitle(branches[0]?.schema ?? true, name, graph)
  finding.isSecret = branches.some((branch) => graph.isSecret(graph.property(branch.schema, name)))

  let common: Map<string, Found[]> | undefined
  for (const { node } of branches) {
    const byPlace = groupBy(
      walk
        .attempt(node, place)
        .findings.filter(
          (one) => one.place !== place && !(one.place.depth === child.depth && one.place.key === name)
        ),
      placeOf
    )
    common = new Map(
      [...byPlace].flatMap(([at, [first]]) =>
        !common || common.has(at) ? [[at, [...(common?.get(at) ?? []), first as Found]]] : []
      )
    )
    if (common.size === 0 || walk.isExhausted) return
  }
  for (const findings of common?.values() ?? []) {
    // Where one branch does not have a property, the others say more about it.
    const specific = findings.filter(({ keyword }) => keyword !== 'additionalProperties')
    offer(specific.length > 0 ? specific : findings, undefined, { keyword: 'anyOf', schema }, walk)
  }
}
