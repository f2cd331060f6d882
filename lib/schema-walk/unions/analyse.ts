// Reads what a union is made of: its branches, and its tag if it has one. This runs once for each union in a schema.
import { isDeepStrictEqual } from 'node:util'
import { asRecord, asText, isRecord } from '../../data/values.js'
import type { Finding } from '../../problem/finding.js'
import type { Schema, SchemaGraph, SchemaObject } from '../graph.js'
import type { Compiler, Node } from '../interfaces.js'

export interface Branch {
  schema: Schema
  node: Node
  types: string[] | undefined
  /** Set if the branch is a `const`, an `enum` or `null`: all the values that it allows. */
  literals: unknown[] | undefined
  /** The properties that the branch declares or requires. Each has its allowed values, if the branch lists them. */
  properties: Map<string, unknown[] | undefined>
  required: string[]
  /** The branch has a schema for properties that it does not name, as a record does. */
  hasRuleForOtherNames: boolean
}

/** A property such as `kind`, whose value tells the object branches apart. */
export interface Tag {
  name: string
  /** The tag's values in each branch. */
  values: Map<Branch, unknown[]>
  /** The reverse, for the first of those values. Any other value is looked up with `findBranchesTaking`. */
  branchesByValue: Map<unknown, Branch[]>
  /** Each branch checks its tag, so no other branch can match. False if only OpenAPI's `discriminator.mapping` names the tag. */
  isEnforced: boolean
}

export interface Union {
  keyword: string
  schema: SchemaObject
  compiler: Compiler
  /** Nested unions are flattened, and the branch for `null` is left out. */
  branches: Branch[]
  /** The branches that can take an object. */
  objectBranches: Branch[]
  /** What the other branches would ask of an object, such as "must be a string". */
  otherTypes: Finding[]
  tag: Tag | undefined
  /** The branches' titles, if each branch is one constant with a title. */
  labels: string[] | undefined
  isSecret: boolean
}

export function analyseUnion(
  keyword: string,
  branchSchemas: Schema[],
  schema: SchemaObject,
  compiler: Compiler
): Union {
  const { graph } = compiler
  const all = branchSchemas
    .flatMap((branchSchema) => flattenUnion(branchSchema, graph))
    .map((branchSchema) => analyseBranch(branchSchema, compiler))
  const useful = all.filter(
    (branch) => branch.schema !== false && !branch.literals?.every((value) => value === null)
  )
  const branches = useful.length > 0 ? useful : all
  const objectBranches = branches.filter(
    ({ types, literals }) => (types?.includes('object') ?? true) && (literals?.some(isRecord) ?? true)
  )
  const otherTypes = branches
    .filter((branch) => !objectBranches.includes(branch))
    .map(({ literals, types }) => ({
      path: [],
      keyword: literals ? 'enum' : 'type',
      params: { allowedValues: literals, type: types }
    }))
  const labels = branches.map((branch) =>
    branch.literals?.length === 1 ? asText(graph.getKeyword(branch.schema, 'title')) : undefined
  )
  return {
    keyword,
    schema,
    compiler,
    branches,
    objectBranches,
    otherTypes,
    tag:
      objectBranches.length > 1
        ? (findConstantTag(objectBranches, schema) ?? findMappedTag(objectBranches, schema))
        : undefined,
    labels: labels.includes(undefined) ? undefined : (labels as string[]),
    isSecret: branches.some((branch) => graph.isSecret(branch.schema))
  }
}

function analyseBranch(schema: Schema, compiler: Compiler): Branch {
  const { graph } = compiler
  const type = graph.getKeyword(schema, 'type')
  const names = listPropertyNames(schema, graph)
  return {
    schema,
    node: compiler.getNode(schema),
    types: type === undefined ? undefined : [type].flat(),
    literals: listLiterals(schema, graph),
    properties: new Map(
      names.map((name) => [name, intersectLiterals(graph.listPropertySchemas(schema, name), graph)])
    ),
    required: listRequired(schema, graph),
    hasRuleForOtherNames: isRecord(
      graph.getKeyword(schema, 'patternProperties') ?? graph.getKeyword(schema, 'additionalProperties')
    )
  }
}

export function listRequired(schema: Schema, graph: SchemaGraph): string[] {
  return graph.listParts(schema).flatMap(({ required }) => (Array.isArray(required) ? required : []))
}

/** Includes the names in the schema's own unions, two levels down. */
function listPropertyNames(schema: Schema, graph: SchemaGraph, depth = 0): string[] {
  return graph
    .listParts(schema)
    .flatMap(({ properties = {}, required, anyOf = [], oneOf = [] }) => [
      ...Object.keys(properties),
      ...(Array.isArray(required) ? required : []),
      ...(depth < 2
        ? [...anyOf, ...oneOf].flatMap((branch) => listPropertyNames(branch, graph, depth + 1))
        : [])
    ])
}

/** A schema that has only these keywords is a union and nothing more. */
const bareUnionKeywords =
  /^(?:anyOf|oneOf|\$(?:ref|id|comment|schema)|title|\w*[dD]escription|examples?|default|deprecated|x-.*)$/

/** The branches of a schema that is only a union, or else the schema itself. The depth is limited, because unions can be recursive. */
function flattenUnion(schema: Schema, graph: SchemaGraph, depth = 0): Schema[] {
  const parts = graph.listParts(schema)
  const unions = parts.flatMap(({ anyOf, oneOf }) => [anyOf, oneOf]).filter((union) => union !== undefined)
  const isBare = ({ discriminator, ...rest }: SchemaObject): boolean =>
    !asRecord(discriminator).mapping && Object.keys(rest).every((name) => bareUnionKeywords.test(name))
  if (depth >= 4 || unions.length !== 1 || !parts.every(isBare)) return [schema]
  return (unions[0] as Schema[]).flatMap((branch) => flattenUnion(branch, graph, depth + 1))
}

/** The values that all of a property's schemas allow. It has several where a branch narrows a property that it inherits. */
export function intersectLiterals(schemas: Schema[], graph: SchemaGraph): unknown[] | undefined {
  const [first, ...rest] = schemas
    .map((schema) => listLiterals(schema, graph))
    .filter((list) => list !== undefined)
  return first?.filter((value) => rest.every((list) => list.some((other) => isDeepStrictEqual(value, other))))
}

/** All the values that a schema allows, or `undefined` if it does not list them. */
function listLiterals(schema: Schema, graph: SchemaGraph): unknown[] | undefined {
  const lists = flattenUnion(schema, graph).map((branch) => {
    const constant = graph.getKeyword(branch, 'const')
    const choices = graph.getKeyword(branch, 'enum')
    if (constant !== undefined) return isRecord(constant) && '$data' in constant ? undefined : [constant]
    if (Array.isArray(choices)) return choices
    return graph.getKeyword(branch, 'type') === 'null' ? [null] : undefined
  })
  return lists.includes(undefined) ? undefined : lists.flat()
}

/** Of the properties whose values every branch lists, the one that differs most among them. The `discriminator` wins a tie. */
function findConstantTag(branches: Branch[], { discriminator }: SchemaObject): Tag | undefined {
  const countVariants = (name: string): number => {
    const lists = branches.map(({ properties }) => properties.get(name))
    return lists.includes(undefined) ? 0 : new Set(lists.map((list) => JSON.stringify(list))).size
  }
  const [name] = [String(asRecord(discriminator).propertyName), ...(branches[0]?.properties.keys() ?? [])]
    .filter((one) => countVariants(one) > 1)
    .sort((one, other) => countVariants(other) - countVariants(one))
  if (name === undefined) return undefined
  return createTag(name, new Map(branches.map((branch) => [branch, branch.properties.get(name) ?? []])), true)
}

/** The tag of OpenAPI's `discriminator.mapping`. A branch that the mapping leaves out has the name of its schema as its value. */
function findMappedTag(branches: Branch[], { discriminator }: SchemaObject): Tag | undefined {
  const { propertyName, mapping } = asRecord(discriminator)
  if (typeof propertyName !== 'string' || !mapping) return undefined
  const getSchemaName = (reference: unknown): string | undefined =>
    asText(reference)?.replace(/#$/, '').split('/').at(-1)
  const listValues = ({ schema, properties }: Branch): unknown[] => {
    const { $ref, $id } = asRecord(schema)
    const name = getSchemaName($ref ?? $id)
    const mapped = Object.entries(asRecord(mapping)).filter(
      ([, reference]) => getSchemaName(reference) === name
    )
    return mapped.length > 0
      ? mapped.map(([value]) => value)
      : (properties.get(propertyName) ?? (name ? [name] : []))
  }
  const values = new Map(branches.map((branch) => [branch, listValues(branch)]))
  return [...values.values()].some((list) => list.length === 0)
    ? undefined
    : createTag(propertyName, values, false)
}

/** Each value is compared with all others. For a long list, that would make a route's first refusal slow. */
const maxIndexedValues = 50

function createTag(name: string, values: Tag['values'], isEnforced: boolean): Tag {
  const indexed = [...values.values()].flat().slice(0, maxIndexedValues)
  return {
    name,
    values,
    branchesByValue: new Map(indexed.map((value) => [value, findBranchesTaking(value, values)])),
    isEnforced
  }
}

export function findBranchesTaking(sent: unknown, values: Tag['values']): Branch[] {
  return [...values].flatMap(([branch, literals]) =>
    literals.some((literal) => mayEqual(literal, sent)) ? [branch] : []
  )
}

/** Whether coercion could make the sent value equal to the literal. It errs towards true. */
export function mayEqual(literal: unknown, sent: unknown): boolean {
  if (literal === sent) return true
  const value: unknown = Array.isArray(sent) && sent.length === 1 ? sent[0] : sent
  if (typeof literal === 'object' && literal !== null) return typeof sent === 'object'
  if (typeof value === 'object' && value !== null) return false
  return literal == value || String(literal) === String(value) || (!literal && !value)
}
