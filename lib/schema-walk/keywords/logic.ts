// Keywords that apply other schemas to the same value: references, `not`, `allOf` and `if`.
import { isRecord } from '../../data/values.js'
import type { Schema, SchemaGraph } from '../graph.js'
import type { Keyword, KeywordTable } from '../interfaces.js'
import { addPremise } from '../placed-finding.js'
import { listRequired } from '../unions/analyse.js'

const compileReference: Keyword = (_uri, schema, compiler) => {
  const node = compiler.getReferredNode(schema)
  return node ? (place, walk) => walk.visit(node, place) : (_place, walk) => walk.skip()
}

/** `not: { required: ['a', 'b'] }` forbids a and b together. This lists such groups, so that a message can name them. */
function listForbiddenGroups(negated: Schema, graph: SchemaGraph): string[][] {
  const branches = graph.getKeyword(negated, 'anyOf') ?? [negated]
  const onlyRequires = (branch: Schema): boolean =>
    graph
      .listParts(branch)
      .every((part) =>
        Object.keys(part).every((name) => /^(?:required|type|title|description|\$ref)$/.test(name))
      )
  return branches
    .filter(onlyRequires)
    .map((branch) => listRequired(branch, graph))
    .filter((names) => names.length > 0)
}

const compileNot: Keyword = (negated: Schema, schema, compiler) => {
  const node = compiler.getNode(negated)
  const groups = listForbiddenGroups(negated, compiler.graph)
  return (place, walk) => {
    if (!walk.probe(node, place).passes) return
    // If only coercion made the value match, the client is not to blame.
    if (!walk.mode.asSent && !walk.mode.isText && !walk.passesAsSent(node, place)) return
    const sentGroups = isRecord(place.value)
      ? groups.filter((names) => names.every((name) => place.getMember(name) !== undefined))
      : []
    if (sentGroups.length === 0) walk.report(place, { keyword: 'not', params: {} }, schema)
    for (const names of sentGroups)
      walk.report(place, { keyword: 'not', params: { forbiddenProperties: names } }, schema)
  }
}

const compileAllOf: Keyword = (parts: Schema[], _schema, compiler) => {
  const nodes = parts.map((part) => compiler.getNode(part))
  return (place, walk) => {
    for (const node of nodes) walk.visit(node, place)
  }
}

/** A condition can refer to itself, so the search through it needs an end. */
const maxSchemasInCondition = 100

/** The paths of the properties that a condition looks at, the nearest first. */
function listTestedPaths(condition: Schema, graph: SchemaGraph): string[][] {
  const reached: [Schema, string[]][] = [[condition, []]]
  for (const [schema, path] of reached) {
    if (reached.length > maxSchemasInCondition) break
    for (const { properties = {}, anyOf = [], oneOf = [], not: negated = [] } of graph.listParts(schema)) {
      for (const inner of [anyOf, oneOf, negated].flat()) reached.push([inner, path])
      for (const [name, inner] of Object.entries(properties)) reached.push([inner, [...path, name]])
    }
  }
  return reached
    .slice(0, maxSchemasInCondition)
    .map(([, path]) => path)
    .filter(({ length }) => length > 0)
}

const compileIf: Keyword = (condition: Schema, schema, compiler) => {
  const node = compiler.getNode(condition)
  const paths = listTestedPaths(condition, compiler.graph)
  const [thenNode, elseNode] = [compiler.getNode(schema.then ?? true), compiler.getNode(schema.else ?? true)]
  return (place, walk) => {
    const holds = walk.probe(node, place).passes
    if (holds === undefined) return
    const start = walk.findings.length
    const changeBefore = walk.changes.latest
    walk.visit(holds ? thenNode : elseNode, place)
    if (walk.findings.length === start) return

    if (!walk.mode.asSent && !walk.mode.isText) {
      const findings = walk.withdraw(start)
      if (walk.passesAsSent(node, place) === !holds) {
        // Coercion or removal decided the condition, so the client meant the other branch.
        walk.changes.undoAfter(changeBefore)
        walk.visit(holds ? elseNode : thenNode, place)
      } else {
        for (const finding of findings) walk.keep(finding)
      }
    }
    if (walk.mode.isProbe || !isRecord(place.value)) return
    // If a tested property turns out to be wrong itself, this branch's findings are dropped.
    const premise = { place, paths }
    for (const finding of walk.findings.slice(start)) {
      // A tested property that is missing is itself what is wrong, whichever branch asks for it.
      const isTested =
        finding.keyword === 'required' && paths.some((path) => place.getRememberedAt(path) === finding.place)
      if (!isTested) addPremise(finding, premise)
    }
  }
}

export const referenceKeywords: KeywordTable = [
  ['$ref', compileReference],
  ['$recursiveRef', compileReference],
  ['$dynamicRef', compileReference]
]

export const negationKeywords: KeywordTable = [['not', compileNot]]

export const allOfAndIfKeywords: KeywordTable = [
  ['allOf', compileAllOf],
  ['if', compileIf]
]
