// A union that fails gives one useful answer, from the branch that the client most likely meant.
import { isRecord } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import { childOf, valueAt } from './finding.js'
import type { Finding, Place } from './finding.js'
import type { Schema, SchemaObject } from './schema-graph.js'
import { admitsObjects, shapeOf } from './union-shape.js'
import type { Branch } from './union-shape.js'
import type { Walk } from './walk.js'

type Keyword = 'anyOf' | 'oneOf'

interface Union {
  walk: Walk
  schema: SchemaObject
  keyword: Keyword
  place: Place
  /** As it was before any branch coerced it. */
  value: unknown
}

interface Attempt {
  branch: Branch
  findings: Finding[]
}

export function inspectUnion(walk: Walk, schema: SchemaObject, keyword: Keyword, place: Place): void {
  const members = schema[keyword] ?? []
  const value = valueAt(place)
  const union: Union = { walk, schema, keyword, place, value }
  const { branches, tag } = shapeOf(walk.graph, schema, members)
  const hasOwnMessage = isRecord(schema.errorMessage) && keyword in schema.errorMessage

  let candidates = branches
  if (isRecord(value) && !hasOwnMessage) {
    const objects = branches.filter(admitsObjects)
    const picked = tag === undefined ? objects : pickByTag(union, objects, tag)
    if (!picked) return
    // No other branch can match, so there is nothing to try.
    if (picked.length === 1) return walk.visit(picked[0]?.schema, place)
    if (picked.length > 1) candidates = picked
  }

  const matches = countMatches(union, members)
  if (matches === undefined || matches === 1) return
  if (matches > 1) walk.report(place, keyword, { matches }, schema)
  else if (walk.isProbing || hasOwnMessage) walk.report(place, keyword, {}, schema)
  else explain(union, candidates)
}

/** Reports a tag that is missing or unknown, and then picks nothing. */
function pickByTag(
  { walk, schema, place, value }: Union,
  objects: Branch[],
  tag: string
): Branch[] | undefined {
  const { graph } = walk
  const given = (value as UnknownRecord)[tag]
  const picked = objects.filter((branch) => {
    if (given !== undefined) return branch.tags?.some((candidate) => mayEqual(candidate, given))
    return !graph
      .members(branch.schema)
      .some(({ required }) => Array.isArray(required) && required.includes(tag))
  })
  if (picked.length > 0) return picked

  const allowedValues = [...new Set(objects.flatMap(({ tags }) => tags))]
  const finding =
    given === undefined
      ? walk.report(childOf(place, tag), 'required', { missingProperty: tag, allowedValues }, schema)
      : walk.report(childOf(place, tag), 'enum', { allowedValues }, schema)
  finding.title = graph.keyword(graph.property(objects[0]?.schema ?? true, tag), 'title')
  return undefined
}

/** Loosely, since coercion has yet to happen. */
function mayEqual(literal: unknown, given: unknown): boolean {
  const value: unknown = Array.isArray(given) && given.length === 1 ? given[0] : given
  if (typeof literal === 'object' && literal !== null) return typeof given === 'object'
  if (typeof value === 'object' && value !== null) return false
  return literal == value || String(literal) === String(value) || (!literal && !value)
}

function countMatches({ walk, keyword, place }: Union, members: Schema[]): number | undefined {
  let matches = 0
  let isInDoubt = false
  for (const member of members) {
    const passes = walk.passes(member, place)
    if (passes === undefined) isInDoubt = true
    if (passes && ++matches === (keyword === 'anyOf' ? 1 : 2)) return matches
  }
  return isInDoubt ? undefined : matches
}

function explain(union: Union, candidates: Branch[]): void {
  const { walk, schema, place } = union
  const literals = [...new Set(candidates.flatMap((branch) => branch.literals ?? []))]
  const open = candidates.filter((branch) => !branch.literals)
  const report = (keyword: string, params: UnknownRecord): Finding =>
    walk.report(place, keyword, params, schema)
  if (open.length === 0 && candidates.length > 1) return void report('enum', { allowedValues: literals })

  const attempts = closest(union, open.length > 0 ? open : candidates).map((branch): Attempt => {
    place.holder[place.key] = union.value
    return { branch, findings: walk.findingsOf(branch.schema, place) }
  })
  const isOwn = ({ path }: Finding): boolean => path.length === place.depth
  const hasRightType = ({ findings }: Attempt): boolean =>
    !findings.some((one) => one.keyword === 'type' && isOwn(one))
  const fitting = attempts.some(hasRightType) ? attempts.filter(hasRightType) : attempts
  const fewest = Math.min(...fitting.map(({ findings }) => findings.length))
  const best = fitting.filter(({ findings }) => findings.length === fewest)
  const firsts = best.flatMap(({ findings }) => findings[0] ?? [])

  const alternatives = [...firsts]
  if (open.length > 0 && literals.length > 0)
    alternatives.push({ path: [], keyword: 'enum', params: { allowedValues: literals } })
  if (
    alternatives.length > 1 &&
    firsts.length > 0 &&
    firsts.every((one) => isOwn(one) && one.text === undefined)
  ) {
    report(union.keyword, {}).alternatives = alternatives
    if (firsts.some(({ halts }) => halts)) walk.halt(place)
    return
  }

  const missing = new Set(
    firsts.map(
      ({ keyword, path }) => keyword === 'required' && path.length === place.depth + 1 && path.at(-1)
    )
  )
  if (fewest === 1 && missing.size > 1 && !missing.has(false)) {
    report(union.keyword, { missingProperties: [...missing] })
    return
  }

  const findings = best[0]?.findings ?? []
  // A literal's title names the value, not the field.
  if (open.length === 0) for (const finding of findings) finding.title = undefined
  walk.keep(findings)
}

/** The branches that declare the most of an object's properties, or else that have the value's own type. */
function closest({ walk, value }: Union, branches: Branch[]): Branch[] {
  const type = Array.isArray(value) ? 'array' : typeof value
  const score = ({ schema, types }: Branch): number => {
    const hasType = types?.some((name) => name === type || (name === 'integer' && type === 'number'))
    // A string may be a query's number, so it stays open to every branch.
    if (!isRecord(value)) return hasType && type !== 'string' ? 1 : 0
    const names = walk.graph.members(schema).flatMap(({ properties }) => Object.keys(properties ?? {}))
    return names.filter((name) => Object.hasOwn(value, name)).length
  }
  const scores = branches.map(score)
  const top = Math.max(...scores)
  return branches.filter((_, index) => scores[index] === top)
}
