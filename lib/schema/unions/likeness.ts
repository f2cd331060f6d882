// Which branch a value most likely meant.
import { isRecord } from '../../problem/values.js'
import type { Found } from '../found.js'
import type { Place } from '../place.js'
import type { Attempt } from '../walk.js'
import { mayEqual, takersOf } from './shape.js'
import type { Branch, Tag, Union } from './shape.js'

export function best<Item>(items: Item[], scoreOf: (item: Item) => number): Item[] {
  if (items.length < 2) return items
  const scores = items.map(scoreOf)
  const top = Math.max(...scores)
  return items.filter((_, index) => scores[index] === top)
}

/** By the names of an object's properties and the constants among them, or else by the value's own type. */
export function resemblance(
  { types, names, hasRuleForRest }: Branch,
  value: unknown,
  leftOut?: unknown
): number {
  if (!isRecord(value)) {
    const type = Array.isArray(value) ? 'array' : value === null ? 'null' : typeof value
    // A string may be a query's number, so it stays open to every branch.
    return Number(
      type !== 'string' &&
        types?.some((name) => name === type || (name === 'integer' && type === 'number')) === true
    )
  }
  // A record is meant for any names, though less surely than a branch that declares one of them.
  if (names.size === 0) return Number(hasRuleForRest && Object.keys(value).length > 0)
  let score = 0
  for (const [name, literals] of names) {
    if (name === leftOut || !Object.hasOwn(value, name)) continue
    const isMet = literals?.some((literal) => mayEqual(literal, value[name]))
    score += isMet === undefined ? 2 : isMet ? 4 : 1
  }
  return score
}

export function pickedBy({ name, values, picks }: Tag, place: Place): Branch[] {
  const given = place.member(name)
  if (given !== undefined) return picks.get(given) ?? takersOf(given, values)
  const picked = [...values.keys()].filter(({ required }) => !required.includes(name))
  if (picked.length === 0) return picked
  // The tag may have been forgotten, if the object is more like a branch that needs it.
  const score = Math.max(...picked.map((branch) => resemblance(branch, place.value)))
  return [...values.keys()].filter(
    (branch) => picked.includes(branch) || resemblance(branch, place.value) > score
  )
}

export const isMissing = ({ params }: Found): boolean =>
  (params.missingProperty ?? params.missingProperties) !== undefined

/** What the client sent speaks for a branch or against it. What it left out says nothing of what it meant. */
export function fit({ findings, recognised }: Attempt): number {
  const costOf = (finding: Found): number => {
    if (isMissing(finding)) return 0
    // The items of a list that is too long go unchecked, so it loses a tie.
    if (finding.keyword === 'maxItems') return 1.5
    const isWhole = /^(?:type|const|enum|anyOf|oneOf|false schema|additionalProperties)$/.test(
      finding.keyword
    )
    return 1 + (isWhole ? finding.place.size : 0)
  }
  return findings.reduce((score, finding) => score - costOf(finding), recognised)
}

/** An object that has nothing in common with these branches may as well be a mistake for another type. */
export function isStranger({ others }: Union, branches: Branch[], { value }: Place): boolean {
  if (others.length === 0 || !isRecord(value) || Object.keys(value).length === 0) return false
  return branches.every((branch) => resemblance(branch, value) === 0)
}
