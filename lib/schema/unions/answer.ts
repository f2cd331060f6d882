// What the findings of equally likely branches agree on, and a choice among the rest.
import { isUnion } from '../finding.js'
import type { Finding } from '../finding.js'
import type { Found } from '../found.js'
import type { Place } from '../place.js'
import { labelsOf } from '../titles.js'
import type { Walk } from '../walk.js'
import { best, isMissing } from './likeness.js'
import type { Union } from './shape.js'

export function offerOtherTypes(
  { keyword, schema, others, isSecret }: Union,
  missingProperties: unknown[],
  place: Place,
  walk: Walk
): void {
  const finding = walk.report(place, { keyword, params: {} }, schema)
  finding.alternatives = [...others, { path: [], keyword, params: { missingProperties } }]
  finding.isSecret = isSecret
}

/** A check gives all its findings the same `params`. */
const prints = new WeakMap<object, string>()

function printOf({ params }: Finding): string {
  let print = prints.get(params)
  if (print === undefined) {
    print = JSON.stringify(params, (_name, value: unknown) =>
      typeof value === 'bigint' ? String(value) : value
    )
    prints.set(params, print)
  }
  return print
}

function isSameFault(one: Finding, other: Finding): boolean {
  if (one.keyword !== other.keyword || (one.params !== other.params && printOf(one) !== printOf(other)))
    return false
  const { alternatives } = one
  if (alternatives === other.alternatives) return true
  return (
    alternatives?.length === other.alternatives?.length &&
    alternatives?.every((option, index) => isSameFault(option, other.alternatives?.[index] as Finding)) ===
      true
  )
}

export function areOneFault(findings: Found[]): boolean {
  return findings.every((one) => isSameFault(one, findings[0] as Found))
}

type ByPlace = Map<Place, Found[]>

/** Each fault of a place once. */
function byPlace(findings: Found[]): ByPlace {
  const groups: ByPlace = new Map()
  for (const finding of findings) {
    if (!has(groups, finding) && !groups.get(finding.place)?.push(finding))
      groups.set(finding.place, [finding])
  }
  return groups
}

function has(groups: ByPlace, finding: Found): boolean {
  return groups.get(finding.place)?.some((one) => isSameFault(one, finding)) === true
}

/** `lists` has the findings of each of the branches that are equally likely. */
export function answer(
  union: Union,
  lists: Found[][],
  literal: Finding | undefined,
  place: Place,
  walk: Walk
): void {
  const [first = []] = lists
  const isOwn = lists.every(([head]) => head?.place === place && head.text === undefined)
  if (isOwn && (lists.length > 1 || literal)) {
    const [common, rest] = literal ? [[], lists] : split(lists)
    for (const finding of common) walk.keep(finding)
    if (rest.every((findings) => findings.length > 0))
      offer(
        rest.map(([head]) => head as Found),
        literal,
        union,
        walk
      )
    return
  }
  const [common, rest] = lists.length > 1 ? split(lists) : [first, [[]]]
  for (const finding of common) walk.keep(finding)
  // One of the branches needs no more than that.
  if (rest.some((findings) => findings.length === 0)) return

  const holders = rest
    .flat()
    .map((one) =>
      isMissing(one) ? (one.params.missingProperties ? one.place : one.place.parent) : undefined
    )
  const [holder] = holders
  const heads = rest.map(([head]) => head as Found)
  if (
    holder &&
    holders.every((one) => one?.value === holder.value) &&
    heads.every(({ text }) => text === undefined)
  ) {
    const missingProperties = choicesIn(rest)
    const finding = walk.report(
      holder,
      { keyword: union.keyword, params: { missingProperties } },
      union.schema
    )
    if (holder === place) finding.labels = labelsOf(union.schema, missingProperties, union.compiler.graph)
  } else if (heads.every((one) => one.place === heads[0]?.place)) {
    offer(heads, undefined, union, walk)
  } else {
    const [fewest, rival] = best(rest, ({ length }) => -length)
    if (rival && heads.every(({ text }) => text === undefined))
      walk.report(place, { keyword: union.keyword, params: exclusionIn(rest, union, place) }, union.schema)
    else for (const finding of fewest ?? []) walk.keep(finding)
  }
}

/** Names the properties, where each branch fails only for having one of another branch's. */
function exclusionIn(lists: Found[][], { branches }: Union, place: Place): Finding['params'] {
  const isForeign = ({ keyword, owner, place: { depth, key } }: Found): boolean =>
    depth === place.depth + 1 &&
    branches.some(({ names }) => names.has(String(key))) &&
    (keyword === 'not'
      ? Object.keys(owner?.not ?? {}).length === 0
      : /^(?:false schema|additionalProperties)$/.test(keyword))
  const findings = lists.flat()
  if (!findings.every(isForeign)) return {}
  const names = new Set(findings.map((one) => one.place.key))
  return { forbiddenProperties: Object.keys(place.value as object).filter((name) => names.has(name)) }
}

/** The findings that every list has, and what is left of each. */
function split(lists: Found[][]): [Found[], Found[][]] {
  const grouped = lists.map(byPlace)
  const distinct = lists.map((findings, index) =>
    findings.filter((one) => grouped[index]?.get(one.place)?.includes(one))
  )
  const common = distinct[0]?.filter((one) => grouped.every((groups) => has(groups, one))) ?? []
  const shared = byPlace(common)
  return [common, distinct.map((findings) => findings.filter((one) => !has(shared, one)))]
}

/** Each way to give what is missing: a name, or a list of names that go together. */
export function choicesIn(lists: Found[][]): (string | string[])[] {
  const ways = lists.flatMap((findings) =>
    findings.reduce<string[][]>(
      (before, { params }) => {
        const options = (params.missingProperties ?? [params.missingProperty]) as (string | string[])[]
        return before
          .flatMap((names) => options.map((option) => [...new Set([...names, option].flat())]))
          .slice(0, 50)
      },
      [[]]
    )
  )
  const distinct = new Map(ways.map((names) => [names.toSorted().join('\0'), names]))
  return [...distinct.values()].map((names) => (names.length === 1 ? (names[0] as string) : names))
}

/** Findings about one place, of which mending any one would do. */
export function offer(
  options: Found[],
  literal: Finding | undefined,
  { keyword, schema }: Pick<Union, 'keyword' | 'schema'>,
  walk: Walk
): void {
  const first = options.find(({ text }) => text !== undefined) ?? options[0]
  if (!first) return
  if (first.text !== undefined || (!literal && areOneFault(options)) || options.every(isMissing))
    return walk.keep(first)
  const finding = walk.report(first.place, { keyword, params: {} }, schema)
  finding.alternatives = [
    ...options.flatMap((one) => (isUnion(one) && one.alternatives) || one),
    ...(literal ? [literal] : [])
  ]
  finding.title = first.title
  finding.isSecret = options.some(({ isSecret }) => isSecret)
}
