// Explains a union that no branch matches. Listing every branch's errors would help nobody, so this narrows the
// branches down to those that the client most likely meant. Start reading unions/ here.
import type { Attempt, Walk } from '../interfaces.js'
import type { Place } from '../place.js'
import type { Branch, Union } from './analyse.js'
import { reportTagLikeProperty } from './bad-tag.js'
import { listMissingChoices, reportOtherTypes, reportTiedBranches } from './merge.js'
import { isAboutMissingField, keepBest, resemblesNoBranch, scoreAttempt, scoreResemblance } from './scores.js'

/** `candidates` are the branches that the value's type and tag have not ruled out. */
export function explainUnion(union: Union, candidates: Branch[], place: Place, walk: Walk): void {
  const start = walk.findings.length
  if (candidates.length > 1 && candidates.every(({ literals }) => literals)) {
    walk.report(place, createChoiceCheck(candidates), union.schema).labels = union.labels
  } else {
    explainLikeliest(union, candidates, place, walk)
  }
  if (union.isSecret) for (const finding of walk.findings.slice(start)) finding.isSecret = true
}

/** All literal branches as one `enum`. */
function createChoiceCheck(branches: Branch[]): { keyword: string; params: { allowedValues: unknown[] } } {
  return {
    keyword: 'enum',
    params: { allowedValues: [...new Set(branches.flatMap(({ literals }) => literals ?? []))] }
  }
}

function explainLikeliest(union: Union, candidates: Branch[], place: Place, walk: Walk): void {
  // 1. Keep the branches that the value resembles most. Literal branches stay aside, and are offered at the end.
  const nonLiterals = candidates.filter(({ literals }) => !literals)
  const closest = keepBest(nonLiterals.length > 0 ? nonLiterals : candidates, (branch) =>
    scoreResemblance(branch, place.value)
  )

  // 2. Try each. Keep those that accept the value's type, and of these, the ones that can use most of the value.
  const attempts = closest.map(({ node }) => walk.attempt(node, place))
  if (walk.budget.isSpent) return
  // Coercion turns `null` into nearly any type, so there the type says nothing of what was meant.
  const acceptsType = ({ findings }: Attempt): number =>
    Number(
      place.sent === null ||
        !findings.some((finding) => finding.keyword === 'type' && finding.place === place)
    )
  const lists = keepBest(keepBest(attempts, acceptsType), scoreAttempt).map(({ findings }) => findings)

  // 3. An object that looks like none of the branches is told of the union's other types too.
  const missing = lists.map((findings) =>
    findings.filter((one) => isAboutMissingField(one) && one.place.depth <= place.depth + 1)
  )
  if (resemblesNoBranch(union, closest, place) && missing.every(({ length }) => length > 0))
    return reportOtherTypes(union, listMissingChoices(missing), place, walk)

  // 4. Report the errors of the branch that is left. If several are left, report what they agree on, and the choice.
  const choice = createChoiceCheck(candidates)
  const literalOption =
    nonLiterals.length > 0 && choice.params.allowedValues.length > 0 ? { ...choice, path: [] } : undefined
  reportTiedBranches(
    union,
    reportTagLikeProperty(union, nonLiterals, lists, place, walk),
    literalOption,
    place,
    walk
  )
}
