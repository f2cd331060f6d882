// The keywords `anyOf` and `oneOf`. This file decides whether a union passes. ../unions/ explains why it does not.
import { isRecord } from '../../data/values.js'
import type { Schema, SchemaObject } from '../graph.js'
import type { Compiler, KeywordTable, Node, Step, Walk } from '../interfaces.js'
import type { Place } from '../place.js'
import { addPremise } from '../placed-finding.js'
import { getChoiceLabels } from '../titles.js'
import { analyseUnion, listRequired } from '../unions/analyse.js'
import type { Branch } from '../unions/analyse.js'
import { explainBadTag } from '../unions/bad-tag.js'
import { explainUnion } from '../unions/explain.js'
import { pickByTag, resemblesNoBranch } from '../unions/scores.js'

function compileUnion(
  keyword: string,
  branchSchemas: Schema[],
  schema: SchemaObject,
  compiler: Compiler
): Step {
  const { graph } = compiler
  const nodes = branchSchemas.map((branchSchema) => compiler.getNode(branchSchema))
  const union = analyseUnion(keyword, branchSchemas, schema, compiler)
  const { branches, objectBranches, tag } = union
  // If the app has one message for the whole union, no branch needs choosing.
  const hasOwnMessage = isRecord(schema.errorMessage) && keyword in schema.errorMessage
  // With its `discriminator` option, AJV goes straight to one branch, and fills in that branch's defaults.
  const usesAjvDiscriminator = Boolean(compiler.dialect.options.discriminator && schema.discriminator)

  /** A `oneOf` fails where several branches match. If each requires a sent property that the others do not, name those. */
  const reportSeveralMatches = (matches: Node[], place: Place, walk: Walk): void => {
    const wasSent = (name: string): boolean =>
      isRecord(place.value) && place.getChild(name).sent !== undefined
    const required = matches.map((node) =>
      listRequired(branchSchemas[nodes.indexOf(node)] as Schema, graph).filter(wasSent)
    )
    const distinct = required.map((names) =>
      names.filter((name) => !required.every((other) => other.includes(name)))
    )
    const exclusiveProperties = distinct.every((names) => names.length > 0) ? distinct : undefined
    const params = { matches: matches.length, ...(exclusiveProperties && { exclusiveProperties }) }
    walk.report(place, { keyword, params }, schema).labels =
      exclusiveProperties && getChoiceLabels(schema, distinct, graph)
  }

  const reportNoMatch = (candidates: Branch[], place: Place, walk: Walk): void => {
    if (walk.mode.isProbe || hasOwnMessage) return void walk.report(place, { keyword, params: {} }, schema)
    if (tag && candidates.length === 0) return explainBadTag(union, tag, place, walk)
    const start = walk.findings.length
    explainUnion(union, candidates, place, walk)
    // A nested `oneOf` fails where two of its branches pass, and then no single branch has an error to show.
    if (walk.mode.asSent && walk.findings.length === start && !walk.isDone)
      walk.report(place, { keyword, params: {} }, schema)
  }

  const checkUnion: Step = (place, walk) => {
    // The candidates are the branches that the client can have meant.
    let candidates = branches
    if (isRecord(place.value) && !hasOwnMessage && objectBranches.length > 0) {
      candidates = tag ? pickByTag(tag, place) : objectBranches
      if (candidates.length === 0 && tag?.isEnforced) return explainBadTag(union, tag, place, walk)
      // If only one branch can match, the union's errors are that branch's errors.
      const isOnlyChoice =
        candidates.length === 1 &&
        (tag ? tag.isEnforced : walk.mode.isProbe || !resemblesNoBranch(union, candidates, place))
      if (isOnlyChoice) {
        const { node } = candidates[0] as Branch
        return usesAjvDiscriminator ? walk.visit(node, place) : walk.visitBranch(node, place)
      }
    }

    const matches = findMatches(nodes, keyword === 'anyOf', place, walk)
    if (matches === undefined || matches.length === 1) return
    if (matches.length === 0) return reportNoMatch(candidates, place, walk)
    // Coercion and removal can make more branches match than the client's value did.
    const matchesAsSent = walk.mode.asSent
      ? matches
      : matches.filter((node) => walk.passesAsSent(node, place) !== false)
    if (matchesAsSent.length !== 1)
      reportSeveralMatches(matchesAsSent.length > 1 ? matchesAsSent : matches, place, walk)
  }
  if (!tag || objectBranches.every(({ required }) => required.includes(tag.name))) return checkUnion

  // Some branch does not require the tag, but a schema outside the union may. So the union's own finding gets the
  // tag as a premise: `finishFindings` drops it if the tag is reported too.
  return (place, walk) => {
    const start = walk.findings.length
    checkUnion(place, walk)
    for (const finding of walk.findings.slice(start))
      if (finding.place === place && isRecord(place.value))
        addPremise(finding, { place, paths: [[tag.name]] })
  }
}

/** The branches that the value passes, or `undefined` if that cannot be told. If only one does, its coercion of the value stays. */
function findMatches(nodes: Node[], stopsAtFirst: boolean, place: Place, walk: Walk): Node[] | undefined {
  const matches: Node[] = []
  let isInDoubt = false
  let coerced = place.value
  for (const node of nodes) {
    const { passes, value } = walk.probe(node, place)
    if (passes === undefined) isInDoubt = true
    if (!passes) continue
    coerced = value
    matches.push(node)
    if (stopsAtFirst) break
  }
  if (matches.length === 1 && coerced !== place.value) walk.changes.set(place, coerced)
  return isInDoubt && matches.length === 0 ? undefined : matches
}

export const unionKeywords: KeywordTable = ['anyOf', 'oneOf'].map((keyword) => [
  keyword,
  (branchSchemas: Schema[], schema, compiler) => compileUnion(keyword, branchSchemas, schema, compiler)
])
