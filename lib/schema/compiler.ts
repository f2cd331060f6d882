import { isRecord } from '../problem/values.js'
import type { Dialect } from './dialect.js'
import { errorMessageOf } from './error-message.js'
import type { Schema, SchemaGraph, SchemaObject } from './graph.js'
import { keywords } from './keywords/index.js'
import { customStep } from './keywords/custom.js'
import { titlesOf } from './titles.js'
import type { Node, Step } from './walk.js'

/** Makes the step for one keyword of one schema, or nothing where the keyword has no effect. */
export type Keyword = (value: never, schema: SchemaObject, compiler: Compiler) => Step | undefined

/** In the order in which they run. */
export type Family = [name: string, compile: Keyword][]

const falseSchema = { keyword: 'false schema', params: {} }

function hasReference(node: unknown): boolean {
  if (typeof node !== 'object' || node === null) return false
  return (
    '$ref' in node ||
    '$recursiveRef' in node ||
    '$dynamicRef' in node ||
    Object.values(node).some(hasReference)
  )
}

export class Compiler {
  readonly #nodes = new Map<Schema, Node>()
  readonly #referred = new Map<Schema, Node>()

  constructor(
    readonly graph: SchemaGraph,
    readonly dialect: Dialect,
    /** Without it nothing of the app's runs, which is how an `$async` schema's keywords run once. */
    readonly runsCustom: boolean
  ) {}

  node(schema: Schema): Node {
    let node = this.#nodes.get(schema)
    if (!node) {
      // A reference that stands alone needs no visit of its own.
      const isAlias = isRecord(schema) && schema.$ref !== undefined && Object.keys(schema).length === 1
      node = (isAlias && this.referredBy(schema)) || this.#newNode(schema, false)
      this.#nodes.set(schema, node)
    }
    return node
  }

  referredBy(schema: SchemaObject): Node | undefined {
    const target = this.graph.target(schema)
    if (target === undefined) return undefined
    let node = this.#referred.get(target)
    if (!node) this.#referred.set(target, (node = this.#newNode(target, hasReference(target))))
    return node
  }

  #newNode(schema: Schema, isFunction: boolean): Node {
    const node: Node = {
      steps: undefined,
      tests: undefined,
      annotate: undefined,
      isFunction,
      prepare: () => {
        if (!isRecord(schema)) return schema ? [] : [(place, walk) => void walk.report(place, falseSchema)]
        node.annotate = this.#annotator(schema)
        const steps = this.#steps(schema)
        const tests = steps.map(({ fails }) => fails)
        if (tests.every((test) => test !== undefined)) node.tests = tests
        return steps
      }
    }
    return node
  }

  /** A keyword's value, if the validator knows the keyword. */
  read<Name extends string>(schema: SchemaObject, name: Name): SchemaObject[Name] | undefined {
    return schema[name] !== undefined && this.dialect.knows(name) ? schema[name] : undefined
  }

  #steps(schema: SchemaObject): Step[] {
    const steps: (Step | undefined)[] = []
    for (const [name, compile] of keywords) {
      const value = this.read(schema, name)
      if (value !== undefined) steps.push(compile(value as never, schema, this))
    }
    const [first, last] = customStep(schema, this)
    // After the type, since one of the app's keywords may change a value for the others.
    steps.splice(schema.type === undefined ? 0 : 1, 0, first)
    return [...steps, last].filter((step) => step !== undefined)
  }

  #annotator(schema: SchemaObject): Node['annotate'] {
    const { graph } = this
    const titleOf = titlesOf(schema, graph)
    const messageOf = errorMessageOf(schema)
    const isSecret = graph.isSecret(schema)
    // One member of an `allOf` can mark a property whose values another lists.
    const properties = graph.members(schema).flatMap((member) => Object.entries(member.properties ?? {}))
    const secrets = new Set<unknown>(properties.flatMap(([name, own]) => (graph.isSecret(own) ? name : [])))
    if (!titleOf && !messageOf && !isSecret && secrets.size === 0) return undefined

    return (finding, place) => {
      const { key, depth } = finding.place
      const isChild = depth === place.depth + 1
      if (titleOf && isChild) finding.title ??= titleOf(key)
      // `above` walks up from the finding, which at every level of a deep value adds up.
      const isInSecret =
        secrets.size > 0 && depth > place.depth && secrets.has(finding.place.above(place.depth + 1).key)
      if (isSecret || isInSecret) finding.isSecret = true
      if (!messageOf) return
      finding.text ??= messageOf(finding, place)
      const asMissing = { keyword: 'required', params: { missingProperty: key }, owner: schema }
      if (isChild) finding.textIfMissing ??= messageOf({ ...finding, ...asMissing }, place)
    }
  }
}
