// Scores that say which branch of a union the client most likely meant. A higher score is more likely.
//
// Take a union of Card { kind: 'card', number } and Address { street, city }, and the value
// { kind: 'card', street: 'High Street' }. Each branch declares one of the value's properties. But Card's is a
// constant that matches, so Card scores 4 and Address 2, and the client is told that `number` is missing.
import { isRecord } from '../../data/values.js'
import type { Attempt } from '../interfaces.js'
import type { Place } from '../place.js'
import type { PlacedFinding } from '../placed-finding.js'
import { findBranchesTaking, mayEqual } from './analyse.js'
import type { Branch, Tag, Union } from './analyse.js'

/** What one property of the value adds to a branch's resemblance. */
const weights = {
  /** The branch declares or requires a property of this name. The other weights are relative to this one. */
  knownName: 2,
  /** The branch also lists the property's values, and the value is among them. That is rarely chance, so it counts double. */
  matchingConstant: 4,
  /** The branch lists the values, and the value is not among them. It may be a typo or another branch's value, so it counts half. */
  wrongConstant: 1,
  /** The score of a whole branch that is a record and takes any names. It loses to a branch that knows one name. */
  anyNames: 1
}

/** The items that have the highest score. */
export function keepBest<Item>(items: Item[], score: (item: Item) => number): Item[] {
  if (items.length < 2) return items
  const scores = items.map(score)
  const top = Math.max(...scores)
  return items.filter((_, index) => scores[index] === top)
}

/** The first score, which needs no visit: how much a value looks like a branch. `ignoredName` is a property to leave out. */
export function scoreResemblance(
  { types, properties, hasRuleForOtherNames }: Branch,
  value: unknown,
  ignoredName?: unknown
): number {
  if (!isRecord(value)) return Number(hasOwnType(types, value))
  if (properties.size === 0)
    return hasRuleForOtherNames && Object.keys(value).length > 0 ? weights.anyNames : 0
  let score = 0
  for (const [name, literals] of properties) {
    if (name === ignoredName || !Object.hasOwn(value, name)) continue
    if (!literals) score += weights.knownName
    else
      score += literals.some((literal) => mayEqual(literal, value[name]))
        ? weights.matchingConstant
        : weights.wrongConstant
  }
  return score
}

/** A string favours no branch, because it may be a query's number or boolean. */
function hasOwnType(types: string[] | undefined, value: unknown): boolean {
  const type = Array.isArray(value) ? 'array' : value === null ? 'null' : typeof value
  return (
    type !== 'string' &&
    types?.some((name) => name === type || (name === 'integer' && type === 'number')) === true
  )
}

/**
 * The second score, which breaks a tie after each branch has been tried. It is the number of nested properties that
 * the branch knows, less the cost of its errors. So it estimates how much of what was sent the branch can use.
 */
export function scoreAttempt({ findings, knownProperties }: Attempt): number {
  return findings.reduce((score, finding) => score - costOfFinding(finding), knownProperties)
}

/** These keywords reject a value together with all that is inside it. */
const rejectsWholeValue = /^(?:type|const|enum|anyOf|oneOf|false schema|additionalProperties)$/

function costOfFinding(finding: PlacedFinding): number {
  // What the client left out says nothing about what it meant.
  if (isAboutMissingField(finding)) return 0
  // The items of a list that is too long are not checked, and may hide errors. So this costs a little more than one error.
  if (finding.keyword === 'maxItems') return 1.5
  return 1 + (rejectsWholeValue.test(finding.keyword) ? finding.place.size : 0)
}

export function isAboutMissingField({ params }: PlacedFinding): boolean {
  return (params.missingProperty ?? params.missingProperties) !== undefined
}

/** The branches that an object's tag allows. None means that the tag is wrong or missing. */
export function pickByTag({ name, values, branchesByValue }: Tag, place: Place): Branch[] {
  const sent = place.getMember(name)
  if (sent !== undefined) return branchesByValue.get(sent) ?? findBranchesTaking(sent, values)

  const branches = [...values.keys()]
  const needNoTag = branches.filter(({ required }) => !required.includes(name))
  if (needNoTag.length === 0) return []
  // If the object looks more like a branch that needs the tag, the client may have forgotten the tag.
  const bestWithoutTag = Math.max(...needNoTag.map((branch) => scoreResemblance(branch, place.value)))
  return branches.filter(
    (branch) => needNoTag.includes(branch) || scoreResemblance(branch, place.value) > bestWithoutTag
  )
}

/** Whether an object has nothing in common with these branches, while the union also takes other types. Then one of those may have been meant. */
export function resemblesNoBranch({ otherTypes }: Union, branches: Branch[], { value }: Place): boolean {
  if (otherTypes.length === 0 || !isRecord(value) || Object.keys(value).length === 0) return false
  return branches.every((branch) => scoreResemblance(branch, value) === 0)
}
