// What a union is made of. It depends on the schema alone.
import { isDeepStrictEqual } from 'node:util'
import { isRecord, recordOf, textOf } from '../../problem/values.js'
import type { Compiler } from '../compiler.js'
import type { Finding } from '../finding.js'
import type { Schema, SchemaGraph, SchemaObject } from '../graph.js'
import type { Node } from '../walk.js'

export interface Branch {
  schema: Schema
  node: Node
  types: string[] | undefined
  /** All the values that the branch allows, where it lists them. */
  literals: unknown[] | undefined
  /** The properties that it declares or requires, each with all its values where it lists them. */
  names: Map<string, unknown[] | undefined>
  required: string[]
  /** It has a rule for properties that it does not name. */
  hasRuleForRest: boolean
}

/** The property that tells the object branches apart. */
export interface Tag {
  name: string
  values: Map<Branch, unknown[]>
  /** For the first of those values, the branches that take each. */
  picks: Map<unknown, Branch[]>
  /** Each branch checks its tag, so no other can match. OpenAPI's mapping only says which was meant. */
  isBinding: boolean
}

export interface Union {
  keyword: string
  schema: SchemaObject
  compiler: Compiler
  /** With nested unions opened, and without the branch for `null`. */
  branches: Branch[]
  objects: Branch[]
  tag: Tag | undefined
  /** For a union of titled constants. */
  labels: string[] | undefined
  isSecret: boolean
  /** What the branches that take no object would ask of one. */
  others: Finding[]
}

export function unionOf(keyword: string, members: Schema[], union: SchemaObject, compiler: Compiler): Union {
  const { graph } = compiler
  const all = members
    .flatMap((member) => opened(member, graph))
    .map((schema): Branch => ({
      schema,
      node: compiler.node(schema),
      types: [graph.keyword(schema, 'type')].flatMap((type) =>
        type === undefined ? [] : [[type].flat()]
      )[0],
      literals: literalsOf(schema, graph),
      names: new Map(
        namesIn(schema, graph).map((name) => [name, sharedLiterals(graph.properties(schema, name), graph)])
      ),
      required: requiredBy(schema, graph),
      hasRuleForRest: isRecord(
        graph.keyword(schema, 'patternProperties') ?? graph.keyword(schema, 'additionalProperties')
      )
    }))
  const useful = all.filter(
    ({ schema, literals }) => schema !== false && !literals?.every((value) => value === null)
  )
  const branches = useful.length > 0 ? useful : all
  const objects = branches.filter(
    ({ types, literals }) => (types?.includes('object') ?? true) && (literals?.some(isRecord) ?? true)
  )
  const labels = branches.map(({ schema, literals }) =>
    literals?.length === 1 ? textOf(graph.keyword(schema, 'title')) : undefined
  )
  return {
    keyword,
    schema: union,
    compiler,
    branches,
    objects,
    tag: objects.length > 1 ? (checkedTag(objects, union) ?? mappedTag(objects, union)) : undefined,
    labels: labels.includes(undefined) ? undefined : (labels as string[]),
    isSecret: branches.some(({ schema }) => graph.isSecret(schema)),
    others: branches
      .filter((branch) => !objects.includes(branch))
      .map(({ literals, types }) => ({
        path: [],
        keyword: literals ? 'enum' : 'type',
        params: { allowedValues: literals, type: types }
      }))
  }
}

export function requiredBy(schema: Schema, graph: SchemaGraph): string[] {
  return graph.members(schema).flatMap(({ required }) => (Array.isArray(required) ? required : []))
}

function namesIn(schema: Schema, graph: SchemaGraph, depth = 0): string[] {
  return graph
    .members(schema)
    .flatMap(({ properties = {}, required, anyOf = [], oneOf = [] }) => [
      ...Object.keys(properties),
      ...(Array.isArray(required) ? required : []),
      ...(depth < 2 ? [...anyOf, ...oneOf].flatMap((branch) => namesIn(branch, graph, depth + 1)) : [])
    ])
}

const saysNothing =
  /^(?:anyOf|oneOf|\$(?:ref|id|comment|schema)|title|\w*[dD]escription|examples?|default|deprecated|x-.*)$/

/** The branches of a schema that is a union and nothing else. */
function opened(schema: Schema, graph: SchemaGraph, depth = 0): Schema[] {
  const members = graph.members(schema)
  const unions = members.flatMap(({ anyOf, oneOf }) => [anyOf, oneOf]).filter((union) => union !== undefined)
  const isBare = ({ discriminator, ...rest }: SchemaObject): boolean =>
    !recordOf(discriminator).mapping && Object.keys(rest).every((name) => saysNothing.test(name))
  if (depth >= 4 || unions.length !== 1 || !members.every(isBare)) return [schema]
  return (unions[0] as Schema[]).flatMap((branch) => opened(branch, graph, depth + 1))
}

/** A branch can narrow a property that it inherits. */
export function sharedLiterals(schemas: Schema[], graph: SchemaGraph): unknown[] | undefined {
  const [first, ...rest] = schemas.map((one) => literalsOf(one, graph)).filter((list) => list !== undefined)
  return first?.filter((value) => rest.every((list) => list.some((other) => isDeepStrictEqual(value, other))))
}

function literalsOf(schema: Schema, graph: SchemaGraph): unknown[] | undefined {
  const lists = opened(schema, graph).map((branch) => {
    const constant = graph.keyword(branch, 'const')
    const choices = graph.keyword(branch, 'enum')
    if (constant !== undefined) return isRecord(constant) && '$data' in constant ? undefined : [constant]
    if (Array.isArray(choices)) return choices
    return graph.keyword(branch, 'type') === 'null' ? [null] : undefined
  })
  return lists.includes(undefined) ? undefined : lists.flat()
}

/** Of the properties that every branch fixes, the one with the most different values. */
function checkedTag(objects: Branch[], { discriminator }: SchemaObject): Tag | undefined {
  const variety = (name: string): number => {
    const lists = objects.map(({ names }) => names.get(name))
    return lists.includes(undefined) ? 0 : new Set(lists.map((list) => JSON.stringify(list))).size
  }
  const [name] = [String(recordOf(discriminator).propertyName), ...(objects[0]?.names.keys() ?? [])]
    .filter((one) => variety(one) > 1)
    .sort((one, other) => variety(other) - variety(one))
  if (name === undefined) return undefined
  return tagOf(name, new Map(objects.map((branch) => [branch, branch.names.get(name) ?? []])), true)
}

/** A branch that the mapping leaves out goes by the name of its schema. */
function mappedTag(objects: Branch[], { discriminator }: SchemaObject): Tag | undefined {
  const { propertyName, mapping } = recordOf(discriminator)
  const nameIn = (reference: unknown): string | undefined =>
    textOf(reference)?.replace(/#$/, '').split('/').at(-1)
  const values = objects.map((branch): [Branch, unknown[]] => {
    const { $ref, $id } = recordOf(branch.schema)
    const own = nameIn($ref ?? $id)
    const mapped = Object.entries(recordOf(mapping)).filter(([, reference]) => nameIn(reference) === own)
    return [
      branch,
      mapped.length > 0
        ? mapped.map(([value]) => value)
        : (branch.names.get(String(propertyName)) ?? (own ? [own] : []))
    ]
  })
  if (typeof propertyName !== 'string' || !mapping || values.some(([, list]) => list.length === 0))
    return undefined
  return tagOf(propertyName, new Map(values), false)
}

function tagOf(name: string, values: Tag['values'], isBinding: boolean): Tag {
  // Each is compared with all, which for a long list would cost a route's first refusal too much.
  const common = [...values.values()].flat().slice(0, 50)
  return { name, values, picks: new Map(common.map((value) => [value, takersOf(value, values)])), isBinding }
}

export function takersOf(given: unknown, values: Tag['values']): Branch[] {
  return [...values].flatMap(([branch, own]) => (own.some((value) => mayEqual(value, given)) ? [branch] : []))
}

/** Loosely, since coercion has yet to happen. */
export function mayEqual(literal: unknown, given: unknown): boolean {
  if (literal === given) return true
  const value: unknown = Array.isArray(given) && given.length === 1 ? given[0] : given
  if (typeof literal === 'object' && literal !== null) return typeof given === 'object'
  if (typeof value === 'object' && value !== null) return false
  return literal == value || String(literal) === String(value) || (!literal && !value)
}
