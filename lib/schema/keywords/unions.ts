// Whether a union passes, and which of its branches a value that fails it can have meant.
import { isRecord } from '../../problem/values.js'
import type { Compiler, Family } from '../compiler.js'
import { restOn } from '../found.js'
import type { Found } from '../found.js'
import type { Schema, SchemaObject } from '../graph.js'
import type { Place } from '../place.js'
import { labelsOf } from '../titles.js'
import { explainBadTag } from '../unions/bad-tag.js'
import { explain } from '../unions/explain.js'
import { isStranger, pickedBy } from '../unions/likeness.js'
import { requiredBy, unionOf } from '../unions/shape.js'
import type { Branch } from '../unions/shape.js'
import type { Node, Step, Walk } from '../walk.js'

function unionStep(keyword: string, members: Schema[], schema: SchemaObject, compiler: Compiler): Step {
  const { graph } = compiler
  const nodes = members.map((member) => compiler.node(member))
  const union = unionOf(keyword, members, schema, compiler)
  const { branches, objects, tag } = union
  const hasOwnMessage = isRecord(schema.errorMessage) && keyword in schema.errorMessage
  // AJV's own discriminator goes straight to a branch, and fills in its defaults.
  const isBranch = !(compiler.dialect.options.discriminator && schema.discriminator)

  const reportMatches = (matches: Node[], place: Place, walk: Walk): void => {
    const isSent = (name: string): boolean => isRecord(place.value) && place.child(name).sent !== undefined
    const needs = matches.map((node) =>
      requiredBy(members[nodes.indexOf(node)] as Schema, graph).filter(isSent)
    )
    const own = needs.map((names) => names.filter((name) => !needs.every((other) => other.includes(name))))
    const exclusiveProperties = own.every((names) => names.length > 0) ? own : undefined
    const params = { matches: matches.length, ...(exclusiveProperties && { exclusiveProperties }) }
    walk.report(place, { keyword, params }, schema).labels =
      exclusiveProperties && labelsOf(schema, own, graph)
  }

  const judge: Step = (place, walk) => {
    let meant = branches
    if (isRecord(place.value) && !hasOwnMessage && objects.length > 0) {
      meant = tag ? pickedBy(tag, place) : objects
      // No other branch can match, so there is nothing to try.
      if (meant.length === 1 && (tag ? tag.isBinding : walk.isProbing || !isStranger(union, meant, place)))
        return walk.visit((meant[0] as Branch).node, place, isBranch || walk.isInBranch)
      if (meant.length === 0 && tag?.isBinding) return explainBadTag(union, tag, place, walk)
    }

    const matches = matchesOf(nodes, keyword === 'anyOf', place, walk)
    if (matches === undefined || matches.length === 1) return
    if (matches.length > 1) {
      // Coercion and removal make more branches match than the client's value did.
      const asSent = walk.isExact
        ? matches
        : matches.filter((node) => walk.passesAsSent(node, place) !== false)
      if (asSent.length !== 1) reportMatches(asSent.length > 1 ? asSent : matches, place, walk)
    } else if (walk.isProbing || hasOwnMessage) {
      walk.report(place, { keyword, params: {} }, schema)
    } else if (tag && meant.length === 0) {
      explainBadTag(union, tag, place, walk)
    } else {
      const start = walk.findings.length
      explain(union, meant, place, walk)
      // An inner `oneOf` fails where two of its branches pass, and then no branch has anything to say.
      if (walk.isExact && walk.findings.length === start && !walk.isDone)
        walk.report(place, { keyword, params: {} }, schema)
    }
  }
  if (!tag || objects.every(({ required }) => required.includes(tag.name))) return judge

  return (place, walk) => {
    const start = walk.findings.length
    judge(place, walk)
    // Another schema may require the tag that these branches do not.
    for (let index = start; index < walk.findings.length; index++) {
      const finding = walk.findings[index] as Found
      if (finding.place === place && isRecord(place.value)) restOn(finding, { place, paths: [[tag.name]] })
    }
  }
}

/** `undefined` where it cannot be told. The value stays as the one branch that matches has coerced it. */
function matchesOf(nodes: Node[], needsOne: boolean, place: Place, walk: Walk): Node[] | undefined {
  const matches: Node[] = []
  let isInDoubt = false
  let coerced = place.value
  for (const node of nodes) {
    const passes = walk.passes(node, place)
    if (passes === undefined) isInDoubt = true
    if (!passes) continue
    coerced = walk.probed
    if (matches.push(node) && needsOne) break
  }
  if (matches.length === 1 && coerced !== place.value) walk.changes.set(place, coerced)
  return isInDoubt && matches.length === 0 ? undefined : matches
}

export const unions: Family = ['anyOf', 'oneOf'].map((keyword) => [
  keyword,
  (members: Schema[], schema, compiler) => unionStep(keyword, members, schema, compiler)
])
