// A value whose tag picks no branch.
import type { Path } from '../../problem/field-key.js'
import type { Compiler } from '../compiler.js'
import type { Found } from '../found.js'
import type { Place } from '../place.js'
import { isData } from '../size.js'
import { propertyTitle } from '../titles.js'
import type { Walk } from '../walk.js'
import { areOneFault, offer, offerOtherTypes } from './answer.js'
import { best, isMissing, isStranger, resemblance } from './likeness.js'
import { sharedLiterals } from './shape.js'
import type { Branch, Tag, Union } from './shape.js'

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
  finding.isSecret = branches.some((branch) =>
    graph.properties(branch.schema, name).some((one) => graph.isSecret(one))
  )

  let common: Map<Place, Found[]> | undefined
  for (const { node } of branches) {
    const shared = new Map<Place, Found[]>()
    for (const one of walk.attempt(node, place).findings) {
      const earlier = common ? common.get(one.place) : []
      if (earlier && one.place !== place && one.place !== child && !shared.has(one.place))
        shared.set(one.place, [...earlier, one])
    }
    common = shared
    if (common.size === 0 || walk.isExhausted) return
  }
  for (const findings of common?.values() ?? []) {
    // Where one branch does not have a property, the others say more about it.
    const specific = findings.filter(({ keyword }) => keyword !== 'additionalProperties')
    offer(specific.length > 0 ? specific : findings, undefined, { keyword: 'anyOf', schema }, walk)
  }
}

const judgesValue = ({ keyword }: Found): boolean => /^(?:const|enum|pattern|format)$/.test(keyword)

/**
 * A property that is all that tells branches apart is as good as a tag, though it is nested or a branch has a
 * pattern for it. Where none accepts it, reports what they would take, and gives the findings that remain true.
 */
export function withoutNearTag(
  union: Union,
  open: Branch[],
  lists: Found[][],
  place: Place,
  walk: Walk
): Found[][] {
  for (const finding of open.length > 1 ? (lists[0] ?? []) : []) {
    const { place: tag, title, text } = finding
    const depth = tag.depth - place.depth
    if (!judgesValue(finding) || depth < 1 || depth > 2 || isData(tag.value)) continue
    const steps = tag.path.slice(-depth)
    const branches = best(open, (branch) => resemblance(branch, place.value, steps[0]))
    const refusals = branches.length > 1 && refusalsOf(tag, steps, branches, union.compiler, walk)
    if (!refusals || areOneFault(refusals)) continue

    const isSecret = [finding, ...refusals].some((one) => one.isSecret)
    const options = withOneChoice(refusals).map((one) => ({ ...one, title, text, isSecret }))
    offer(options, undefined, { keyword: 'anyOf', schema: union.schema }, walk)
    const isCommon = ({ place: { depth, key } }: Found): boolean =>
      depth === place.depth + 1 && branches.every(({ required }) => required.includes(String(key)))
    return lists.map((findings) =>
      findings.filter((one) => (isMissing(one) ? isCommon(one) : one.place !== tag))
    )
  }
  return lists
}

/** Why each branch refuses the value at `steps`, unless one of them does not. */
function refusalsOf(
  tag: Place,
  steps: Path,
  branches: Branch[],
  compiler: Compiler,
  walk: Walk
): Found[] | undefined {
  const { graph } = compiler
  const refusals: Found[] = []
  for (const branch of branches) {
    let [schemas, isSecret] = [[branch.schema], false]
    for (const name of steps) {
      schemas = schemas.flatMap((holder) => graph.properties(holder, String(name)))
      isSecret ||= schemas.some((schema) => graph.isSecret(schema))
    }
    // In order and no further than the first refusal, since one schema's length may guard the next one's pattern.
    let refusal: Found | undefined
    for (const schema of schemas) refusal ??= walk.attempt(compiler.node(schema), tag).findings[0]
    if (!refusal || !judgesValue(refusal)) return undefined
    const allowedValues = sharedLiterals(schemas, graph)
    const choice = allowedValues && { keyword: 'enum', params: { allowedValues } }
    refusals.push({ ...refusal, ...choice, isSecret: isSecret || refusal.isSecret })
  }
  return refusals
}

function withOneChoice(findings: Found[]): Found[] {
  const lists = findings.filter(({ params }) => Array.isArray(params.allowedValues))
  const allowedValues = [...new Set(lists.flatMap(({ params }) => params.allowedValues))]
  return [
    ...lists.slice(0, 1).map((first) => ({ ...first, params: { allowedValues }, labels: undefined })),
    ...findings.filter((one) => !lists.includes(one))
  ]
}
