// Explains an object whose tag is wrong or missing, and so picks no branch.
import type { Path } from '../../data/paths.js'
import { isContainer } from '../../data/size.js'
import type { Compiler, Walk } from '../interfaces.js'
import type { Place } from '../place.js'
import type { PlacedFinding } from '../placed-finding.js'
import { getPropertyTitle } from '../titles.js'
import { intersectLiterals } from './analyse.js'
import type { Branch, Tag, Union } from './analyse.js'
import { areSameCheck } from './compare.js'
import { reportAlternatives, reportOtherTypes } from './merge.js'
import { isAboutMissingField, keepBest, resemblesNoBranch, scoreResemblance } from './scores.js'

/** Reports the tag with its allowed values, and then the fields that are wrong in every branch. */
export function explainBadTag(union: Union, { name, values }: Tag, place: Place, walk: Walk): void {
  const { schema } = union
  const { graph } = union.compiler
  const tagPlace = place.getChild(name)
  const branches = [...values.keys()]
  if (resemblesNoBranch(union, branches, place)) return reportOtherTypes(union, [name], place, walk)

  if (tagPlace.sent !== undefined) walk.countKnownProperty(place)
  const allowedValues = [...new Set([...values.values()].flat())]
  const finding =
    tagPlace.value === undefined
      ? walk.report(
          tagPlace,
          { keyword: 'required', params: { missingProperty: name, allowedValues } },
          schema
        )
      : walk.report(tagPlace, { keyword: 'enum', params: { allowedValues } }, schema)
  if (walk.isDone) return
  // A title that differs between the branches names each one's value, and not the tag.
  const titles = new Set(branches.map((branch) => getPropertyTitle(branch.schema, name, graph)))
  finding.title = titles.size === 1 ? [...titles][0] : undefined
  finding.isSecret = branches.some((branch) =>
    graph.listPropertySchemas(branch.schema, name).some((one) => graph.isSecret(one))
  )

  for (const findings of findFieldsWrongInAll(branches, place, tagPlace, walk)) {
    // If some branches do not have the property at all, the others say more about it.
    const specific = findings.filter(({ keyword }) => keyword !== 'additionalProperties')
    reportAlternatives(
      specific.length > 0 ? specific : findings,
      undefined,
      { keyword: 'anyOf', schema },
      walk
    )
  }
}

/** For each field that every branch refuses, the first finding of each branch about it. */
function findFieldsWrongInAll(
  branches: Branch[],
  place: Place,
  tagPlace: Place,
  walk: Walk
): PlacedFinding[][] {
  let wrongSoFar: Map<Place, PlacedFinding[]> | undefined
  for (const { node } of branches) {
    const stillWrong = new Map<Place, PlacedFinding[]>()
    for (const finding of walk.attempt(node, place).findings) {
      const field = finding.place
      const earlier = wrongSoFar ? wrongSoFar.get(field) : []
      if (earlier && field !== place && field !== tagPlace && !stillWrong.has(field))
        stillWrong.set(field, [...earlier, finding])
    }
    if (stillWrong.size === 0 || walk.budget.isSpent) return []
    wrongSoFar = stillWrong
  }
  return [...(wrongSoFar?.values() ?? [])]
}

/** Whether the finding comes from a keyword that could check a tag. */
function isTagLikeCheck({ keyword }: PlacedFinding): boolean {
  return /^(?:const|enum|pattern|format)$/.test(keyword)
}

/**
 * A tag-like property tells branches apart, but is no `Tag`: it is nested one level down, or some branch has a
 * pattern or a format for it. If no branch accepts such a property, this reports what they would accept. It returns
 * `lists` without the findings that depend on which branch was meant.
 */
export function reportTagLikeProperty(
  union: Union,
  candidates: Branch[],
  lists: PlacedFinding[][],
  place: Place,
  walk: Walk
): PlacedFinding[][] {
  if (candidates.length < 2) return lists
  for (const finding of lists[0] ?? []) {
    const { place: tagPlace, title, text } = finding
    const depth = tagPlace.depth - place.depth
    if (!isTagLikeCheck(finding) || depth < 1 || depth > 2 || isContainer(tagPlace.value)) continue
    const path = tagPlace.path.slice(-depth)
    // Take the branches that fit best apart from this property. The property is tag-like if each of them refuses
    // it, and not all for the same reason.
    const branches = keepBest(candidates, (branch) => scoreResemblance(branch, place.value, path[0]))
    const refusals = branches.length > 1 && collectRefusals(tagPlace, path, branches, union.compiler, walk)
    if (!refusals || areSameCheck(refusals)) continue

    const isSecret = [finding, ...refusals].some((one) => one.isSecret)
    const options = mergeAllowedValues(refusals).map((one) => ({ ...one, title, text, isSecret }))
    reportAlternatives(options, undefined, { keyword: 'anyOf', schema: union.schema }, walk)
    const isRequiredByAll = ({ place: { depth, key } }: PlacedFinding): boolean =>
      depth === place.depth + 1 && branches.every(({ required }) => required.includes(String(key)))
    return lists.map((findings) =>
      findings.filter((one) => (isAboutMissingField(one) ? isRequiredByAll(one) : one.place !== tagPlace))
    )
  }
  return lists
}

/** Why each branch refuses the value at `path`. `undefined` if some branch accepts it, or refuses it for another kind of reason. */
function collectRefusals(
  tagPlace: Place,
  path: Path,
  branches: Branch[],
  compiler: Compiler,
  walk: Walk
): PlacedFinding[] | undefined {
  const { graph } = compiler
  const refusals: PlacedFinding[] = []
  for (const branch of branches) {
    let schemas = [branch.schema]
    let isSecret = false
    for (const name of path) {
      schemas = schemas.flatMap((holder) => graph.listPropertySchemas(holder, String(name)))
      isSecret ||= schemas.some((schema) => graph.isSecret(schema))
    }
    // Stop at the first schema that refuses, because its `maxLength` may be what makes the next one's pattern safe.
    let refusal: PlacedFinding | undefined
    for (const schema of schemas) refusal ??= walk.attempt(compiler.getNode(schema), tagPlace).findings[0]
    if (!refusal || !isTagLikeCheck(refusal)) return undefined
    const allowedValues = intersectLiterals(schemas, graph)
    const choice = allowedValues && { keyword: 'enum', params: { allowedValues } }
    refusals.push({ ...refusal, ...choice, isSecret: isSecret || refusal.isSecret })
  }
  return refusals
}

/** Joins the findings that list allowed values into one, which comes first. */
function mergeAllowedValues(findings: PlacedFinding[]): PlacedFinding[] {
  const listing = findings.filter(({ params }) => Array.isArray(params.allowedValues))
  const allowedValues = [...new Set(listing.flatMap(({ params }) => params.allowedValues))]
  return [
    ...listing.slice(0, 1).map((first) => ({ ...first, params: { allowedValues }, labels: undefined })),
    ...findings.filter((finding) => !listing.includes(finding))
  ]
}
