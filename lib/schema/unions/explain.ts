// A union that fails gives one useful answer, from the branches that the client most likely meant.
import type { Place } from '../place.js'
import type { Attempt, Walk } from '../walk.js'
import { answer, choicesIn, offerOtherTypes } from './answer.js'
import { withoutNearTag } from './bad-tag.js'
import { best, fit, isMissing, isStranger, resemblance } from './likeness.js'
import type { Branch, Union } from './shape.js'

export function explain(union: Union, branches: Branch[], place: Place, walk: Walk): void {
  const start = walk.findings.length
  const allowedValues = [...new Set(branches.flatMap(({ literals }) => literals ?? []))]
  const open = branches.filter(({ literals }) => !literals)
  const choice = { keyword: 'enum', params: { allowedValues } }

  if (open.length === 0 && branches.length > 1) {
    walk.report(place, choice, union.schema).labels = union.labels
  } else {
    const closest = best(open.length > 0 ? open : branches, (branch) => resemblance(branch, place.value))
    const attempts = closest.map(({ node }) => walk.attempt(node, place))
    if (walk.isExhausted) return
    // Coercion turns `null` into nearly any type, which says nothing of what was meant.
    const hasRightType = ({ findings }: Attempt): number =>
      Number(place.sent === null || !findings.some((one) => one.keyword === 'type' && one.place === place))
    const lists = best(best(attempts, hasRightType), fit).map(({ findings }) => findings)
    const literal = open.length > 0 && allowedValues.length > 0 ? { ...choice, path: [] } : undefined
    const missing = lists.map((findings) =>
      findings.filter((one) => isMissing(one) && one.place.depth <= place.depth + 1)
    )
    if (isStranger(union, closest, place) && missing.every(({ length }) => length > 0)) {
      offerOtherTypes(union, choicesIn(missing), place, walk)
    } else {
      answer(union, withoutNearTag(union, open, lists, place, walk), literal, place, walk)
    }
  }
  if (union.isSecret) for (const finding of walk.findings.slice(start)) finding.isSecret = true
}
