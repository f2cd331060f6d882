// Merges the findings of branches that are equally likely. What all of them report is certainly wrong. The rest is
// offered as a choice, because what one branch needs is not the only way.
import { isUnionFinding } from '../../problem/finding.js'
import type { Finding } from '../../problem/finding.js'
import type { Walk } from '../interfaces.js'
import type { Place } from '../place.js'
import type { PlacedFinding } from '../placed-finding.js'
import { getChoiceLabels } from '../titles.js'
import type { Union } from './analyse.js'
import { areSameCheck, splitCommon } from './compare.js'
import { isAboutMissingField, keepBest } from './scores.js'

/** `lists` has the findings of each branch. `literalOption` stands for the union's literal branches, if it has any. */
export function reportTiedBranches(
  union: Union,
  lists: PlacedFinding[][],
  literalOption: Finding | undefined,
  place: Place,
  walk: Walk
): void {
  // Every branch refuses the value itself, as in "must be a number or "all"".
  const isAboutValue = lists.every(([first]) => first?.place === place && first.text === undefined)
  // If the union also has literals, the client could send one of those. Then even an error that all other branches
  // share is only one option.
  const { common, rest } = isAboutValue && literalOption ? { common: [], rest: lists } : splitCommon(lists)
  for (const finding of common) walk.keep(finding)
  // Mending the common errors is enough for one of the branches.
  if (rest.some((findings) => findings.length === 0)) return

  const firsts = rest.map(([first]) => first as PlacedFinding)
  if (isAboutValue) return reportAlternatives(firsts, literalOption, union, walk)

  const hasAppMessage = firsts.some(({ text }) => text !== undefined)
  const holder = hasAppMessage ? undefined : findHolderOfMissing(rest.flat())
  // The branches only lack different properties, as in "must include email or phone".
  if (holder) {
    const missingProperties = listMissingChoices(rest)
    const finding = walk.report(
      holder,
      { keyword: union.keyword, params: { missingProperties } },
      union.schema
    )
    if (holder === place)
      finding.labels = getChoiceLabels(union.schema, missingProperties, union.compiler.graph)
    return
  }
  // The branches want different things of one field.
  if (firsts.every((first) => first.place === firsts[0]?.place))
    return reportAlternatives(firsts, undefined, union, walk)

  // The branches fail in different fields. Take the one with the fewest errors. In a tie, say only that no form matches.
  const [fewest = [], rival] = keepBest(rest, ({ length }) => -length)
  if (rival && !hasAppMessage)
    walk.report(
      place,
      { keyword: union.keyword, params: findExclusiveProperties(rest, union, place) },
      union.schema
    )
  else for (const finding of fewest) walk.keep(finding)
}

/** If each finding is about properties that one and the same object lacks, that object. */
function findHolderOfMissing(findings: PlacedFinding[]): Place | undefined {
  const holders = findings.map((finding) => {
    if (!isAboutMissingField(finding)) return undefined
    // A nested union has already put its missing properties on their object.
    return finding.params.missingProperties ? finding.place : finding.place.parent
  })
  const [holder] = holders
  return holders.every((other) => other?.value === holder?.value) ? holder : undefined
}

const maxChoices = 50

/** Each way to supply what is missing: one name, or a list of names that go together. */
export function listMissingChoices(lists: PlacedFinding[][]): (string | string[])[] {
  const choices = lists.flatMap((findings) => {
    // A branch needs all of its findings mended. A finding from a nested union can be mended in several ways.
    let combinations: string[][] = [[]]
    for (const { params } of findings) {
      const options = (params.missingProperties ?? [params.missingProperty]) as (string | string[])[]
      combinations = combinations
        .flatMap((names) => options.map((option) => [...new Set([...names, option].flat())]))
        .slice(0, maxChoices)
    }
    return combinations
  })
  const distinct = new Map(choices.map((names) => [names.toSorted().join('\0'), names]))
  return [...distinct.values()].map((names) => (names.length === 1 ? (names[0] as string) : names))
}

/** If each branch fails only because the object has another branch's property, the params that name those properties. */
function findExclusiveProperties(
  lists: PlacedFinding[][],
  { branches }: Union,
  place: Place
): Finding['params'] {
  const isAboutOtherBranch = ({ keyword, owner, place: { depth, key } }: PlacedFinding): boolean => {
    // `not: {}` is how Zod and TypeBox write a schema that nothing passes.
    const isForbidden =
      keyword === 'not'
        ? Object.keys(owner?.not ?? {}).length === 0
        : keyword === 'false schema' || keyword === 'additionalProperties'
    return (
      isForbidden &&
      depth === place.depth + 1 &&
      branches.some(({ properties }) => properties.has(String(key)))
    )
  }
  const findings = lists.flat()
  if (!findings.every(isAboutOtherBranch)) return {}
  const names = new Set(findings.map((finding) => finding.place.key))
  return { forbiddenProperties: Object.keys(place.value as object).filter((name) => names.has(name)) }
}

/** Reports findings about one place, of which mending any one would do, as a single finding. */
export function reportAlternatives(
  options: PlacedFinding[],
  literalOption: Finding | undefined,
  { keyword, schema }: Pick<Union, 'keyword' | 'schema'>,
  walk: Walk
): void {
  // The app's own message wins.
  const first = options.find(({ text }) => text !== undefined) ?? options[0]
  if (!first) return
  const saysAll =
    first.text !== undefined ||
    (!literalOption && areSameCheck(options)) ||
    options.every(isAboutMissingField)
  if (saysAll) return walk.keep(first)

  const finding = walk.report(first.place, { keyword, params: {} }, schema)
  const flattened = options.flatMap((option) => (isUnionFinding(option) && option.alternatives) || option)
  finding.alternatives = literalOption ? [...flattened, literalOption] : flattened
  finding.title = first.title
  finding.isSecret = options.some(({ isSecret }) => isSecret)
}

/** Reports that an object must be of one of the union's other types, or else have the missing properties. */
export function reportOtherTypes(
  { keyword, schema, otherTypes, isSecret }: Union,
  missingProperties: unknown[],
  place: Place,
  walk: Walk
): void {
  const finding = walk.report(place, { keyword, params: {} }, schema)
  finding.alternatives = [...otherTypes, { path: [], keyword, params: { missingProperties } }]
  finding.isSecret = isSecret
}
