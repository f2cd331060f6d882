// Keywords that apply other schemas to the same value.
import { isRecord } from '../../problem/values.js'
import type { Family, Keyword } from '../compiler.js'
import { restOn } from '../found.js'
import type { Schema, SchemaGraph } from '../graph.js'
import { requiredBy } from '../unions/shape.js'

const reference: Keyword = (_uri, schema, compiler) => {
  const node = compiler.referredBy(schema)
  return node ? (place, walk) => walk.visit(node, place) : (_place, walk) => walk.skip()
}

/** The groups of names that a `not` forbids, if that is all that it does. */
function forbiddenBy(schema: Schema, graph: SchemaGraph): string[][] {
  const branches = graph.keyword(schema, 'anyOf') ?? [schema]
  const isNamesOnly = (branch: Schema): boolean =>
    graph
      .members(branch)
      .every((member) =>
        Object.keys(member).every((name) => /^(?:required|type|title|description|\$ref)$/.test(name))
      )
  return branches
    .filter(isNamesOnly)
    .map((branch) => requiredBy(branch, graph))
    .filter((names) => names.length > 0)
}

const not: Keyword = (inner: Schema, schema, compiler) => {
  const node = compiler.node(inner)
  const groups = forbiddenBy(inner, compiler.graph)
  return (place, walk) => {
    if (!walk.passes(node, place) || !(walk.isExact || walk.isText || walk.passesAsSent(node, place))) return
    const given = isRecord(place.value)
      ? groups.filter((names) => names.every((name) => place.member(name) !== undefined))
      : []
    if (given.length === 0) walk.report(place, { keyword: 'not', params: {} }, schema)
    for (const names of given)
      walk.report(place, { keyword: 'not', params: { forbiddenProperties: names } }, schema)
  }
}

/** A condition can refer to itself. */
const maxReached = 100

/** The paths of the properties that a condition looks at, the nearest first. */
function testedBy(condition: Schema, graph: SchemaGraph): string[][] {
  const reached: [Schema, string[]][] = [[condition, []]]
  for (const [schema, path] of reached) {
    if (reached.length > maxReached) break
    for (const { properties = {}, anyOf = [], oneOf = [], not: negated = [] } of graph.members(schema)) {
      for (const inner of [anyOf, oneOf, negated].flat()) reached.push([inner, path])
      for (const [name, inner] of Object.entries(properties)) reached.push([inner, [...path, name]])
    }
  }
  return reached
    .slice(0, maxReached)
    .map(([, path]) => path)
    .filter(({ length }) => length > 0)
}

export const references: Family = [
  ['$ref', reference],
  ['$recursiveRef', reference],
  ['$dynamicRef', reference],
  ['not', not]
]

export const logic: Family = [
  [
    'allOf',
    (members: Schema[], _schema, compiler) => {
      const nodes = members.map((member) => compiler.node(member))
      return (place, walk) => {
        for (const node of nodes) walk.visit(node, place)
      }
    }
  ],
  [
    'if',
    (condition: Schema, schema, compiler) => {
      const node = compiler.node(condition)
      const paths = testedBy(condition, compiler.graph)
      const [then, otherwise] = [compiler.node(schema.then ?? true), compiler.node(schema.else ?? true)]
      return (place, walk) => {
        const holds = walk.passes(node, place)
        if (holds === undefined) return
        const start = walk.findings.length
        const unchanged = walk.changes.last
        walk.visit(holds ? then : otherwise, place)
        if (walk.findings.length === start) return
        // Where coercion or removal decided the condition, the client meant the other branch.
        if (!walk.isExact && !walk.isText) {
          const findings = walk.withdraw(start)
          if (walk.passesAsSent(node, place) === !holds) {
            walk.changes.undo(unchanged)
            walk.visit(holds ? otherwise : then, place)
          } else {
            for (const finding of findings) walk.keep(finding)
          }
        }
        if (walk.isProbing || !isRecord(place.value)) return
        const basis = { place, paths }
        for (const finding of walk.findings.slice(start)) restOn(finding, basis)
      }
    }
  ]
]
