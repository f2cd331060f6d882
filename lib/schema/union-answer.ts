// A union that fails gives one useful answer: from the branch that the client most likely meant, or else what
// its branches agree on and a choice among the rest.
import { isRecord } from '../problem/values.js'
import { isUnion } from './finding.js'
import type { Finding } from './finding.js'
import type { SchemaGraph, SchemaObject } from './graph.js'
import type { Place } from './place.js'
import { sizeOf } from './size.js'
import { labelsOf, propertyTitle } from './titles.js'
import { mayEqual } from './union-shape.js'
import type { Branch, Tag } from './union-shape.js'
import type { Attempt, Found, Walk } from './walk.js'

export interface Union {
  keyword: string
  schema: SchemaObject
  graph: SchemaGraph
  /** For a union of titled constants. */
  labels: string[] | undefined
  isSecret: boolean
  /** What the branches that take no object would ask of one. */
  others: Finding[]
}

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
    const hasRightType = ({ findings }: Attempt): number =>
      Number(!findings.some((one) => one.keyword === 'type' && one.place === place))
    const lists = best(best(attempts, hasRightType), fit).map(({ findings }) => findings)
    const literal = open.length > 0 && allowedValues.length > 0 ? { ...choice, path: [] } : undefined
    const missing = lists.map((findings) =>
      findings.filter((one) => isMissing(one) && one.place.depth <= place.depth + 1)
    )
    if (isStranger(union, closest, place) && missing.every(({ length }) => length > 0)) {
      offerOtherTypes(union, choicesIn(missing), place, walk)
    } else {
      answer(union, lists, literal, place, walk)
    }
  }
  if (union.isSecret) for (const finding of walk.findings.slice(start)) finding.isSecret = true
}

/** An object that has nothing in common with these branches may as well be a mistake for another type. */
export function isStranger({ others }: Union, branches: Branch[], { value }: Place): boolean {
  if (others.length === 0 || !isRecord(value) || Object.keys(value).length === 0) return false
  return branches.every((branch) => resemblance(branch, value) === 0)
}

function offerOtherTypes(
  { keyword, schema, others, isSecret }: Union,
  missingProperties: unknown[],
  place: Place,
  walk: Walk
): void {
  const finding = walk.report(place, { keyword, params: {} }, schema)
  finding.alternatives = [...others, { path: [], keyword, params: { missingProperties } }]
  finding.isSecret = isSecret
}

/** The tag, and what is wrong whichever branch was meant. */
export function explainBadTag(union: Union, { name, values }: Tag, place: Place, walk: Walk): void {
  const { schema, graph } = union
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

function best<Item>(items: Item[], scoreOf: (item: Item) => number): Item[] {
  if (items.length < 2) return items
  const scores = items.map(scoreOf)
  const top = Math.max(...scores)
  return items.filter((_, index) => scores[index] === top)
}

/** By the names of an object's properties and the constants among them, or else by the value's own type. */
function resemblance({ types, names }: Branch, value: unknown): number {
  if (!isRecord(value)) {
    const type = Array.isArray(value) ? 'array' : typeof value
    // A string may be a query's number, so it stays open to every branch.
    return Number(
      type !== 'string' &&
        types?.some((name) => name === type || (name === 'integer' && type === 'number')) === true
    )
  }
  let score = 0
  for (const [name, literals] of names) {
    if (!Object.hasOwn(value, name)) continue
    const isMet = literals?.some((literal) => mayEqual(literal, value[name]))
    score += isMet === undefined ? 2 : isMet ? 4 : 1
  }
  return score
}

const isMissing = ({ params }: Found): boolean =>
  (params.missingProperty ?? params.missingProperties) !== undefined

/** What the client sent speaks for a branch or against it. What it left out says nothing of what it meant. */
function fit({ findings, recognised }: Attempt): number {
  const costOf = (finding: Found): number =>
    isMissing(finding)
      ? 0
      : 1 +
        (/^(?:type|const|enum|anyOf|oneOf|false schema|additionalProperties)$/.test(finding.keyword)
          ? Math.min(sizeOf(finding.place.sent), 1e4)
          : 0)
  return findings.reduce((score, finding) => score - costOf(finding), recognised)
}

const placeOf = ({ place }: Found): string => JSON.stringify(place.path)

function faultOf({ keyword, params, alternatives }: Finding): string {
  return JSON.stringify([keyword, params, alternatives?.map(faultOf)], (_name, value: unknown) =>
    typeof value === 'bigint' ? String(value) : value
  )
}

function groupBy(findings: Found[], keyOf: (finding: Found) => string): Map<string, Found[]> {
  const groups = new Map<string, Found[]>()
  for (const finding of findings) {
    const key = keyOf(finding)
    if (!groups.get(key)?.push(finding)) groups.set(key, [finding])
  }
  return groups
}

/** `lists` has the findings of each of the branches that are equally likely. */
function answer(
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
    if (holder === place) finding.labels = labelsOf(union.schema, missingProperties, union.graph)
  } else if (groupBy(heads, placeOf).size === 1) {
    offer(heads, undefined, union, walk)
  } else {
    const [fewest, rival] = best(rest, ({ length }) => -length)
    if (rival && heads.every(({ text }) => text === undefined))
      walk.report(place, { keyword: union.keyword, params: {} }, union.schema)
    else for (const finding of fewest ?? []) walk.keep(finding)
  }
}

/** The findings that every list has, and what is left of each. */
function split(lists: Found[][]): [Found[], Found[][]] {
  const keyed = lists.map((findings) => groupBy(findings, (finding) => placeOf(finding) + faultOf(finding)))
  const isCommon = (key: string): boolean => keyed.every((groups) => groups.has(key))
  const pick = (groups: Map<string, Found[]> | undefined, wanted: boolean): Found[] =>
    [...(groups ?? [])].flatMap(([key, [finding]]) => (isCommon(key) === wanted && finding) || [])
  return [pick(keyed[0], true), keyed.map((groups) => pick(groups, false))]
}

/** Each way to give what is missing: a name, or a list of names that go together. */
function choicesIn(lists: Found[][]): (string | string[])[] {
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
function offer(
  options: Found[],
  literal: Finding | undefined,
  { keyword, schema }: Pick<Union, 'keyword' | 'schema'>,
  walk: Walk
): void {
  const first = options.find(({ text }) => text !== undefined) ?? options[0]
  if (!first) return
  if (
    first.text !== undefined ||
    (!literal && groupBy(options, faultOf).size === 1) ||
    options.every(isMissing)
  )
    return walk.keep(first)
  const finding = walk.report(first.place, { keyword, params: {} }, schema)
  finding.alternatives = [
    ...options.flatMap((one) => (isUnion(one) && one.alternatives) || one),
    ...(literal ? [literal] : [])
  ]
  finding.title = first.title
  finding.isSecret = options.some(({ isSecret }) => isSecret)
}
