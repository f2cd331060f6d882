// Compiles a schema to a node, with one step for each of its keywords.
import { isRecord } from '../data/values.js'
import { createAnnotator } from './annotate.js'
import type { Dialect } from './dialect.js'
import type { Schema, SchemaGraph, SchemaObject } from './graph.js'
import type { Compiler, Node, Step } from './interfaces.js'
import { compileCustomKeywords } from './keywords/custom.js'
import { keywords } from './keywords/index.js'

const falseSchema = { keyword: 'false schema', params: {} }

function containsReference(node: unknown): boolean {
  if (typeof node !== 'object' || node === null) return false
  return (
    '$ref' in node ||
    '$recursiveRef' in node ||
    '$dynamicRef' in node ||
    Object.values(node).some(containsReference)
  )
}

export class SchemaCompiler implements Compiler {
  readonly #nodes = new Map<Schema, Node>()
  /** A schema has a separate node where a `$ref` leads to it, because only that node can have `mayRecurse`. */
  readonly #referredNodes = new Map<Schema, Node>()

  constructor(
    readonly graph: SchemaGraph,
    readonly dialect: Dialect
  ) {}

  getNode(schema: Schema): Node {
    let node = this.#nodes.get(schema)
    if (!node) {
      // A schema that is nothing but a `$ref` needs no visit of its own.
      const isAlias = isRecord(schema) && schema.$ref !== undefined && Object.keys(schema).length === 1
      node = (isAlias && this.getReferredNode(schema)) || this.#createNode(schema, false)
      this.#nodes.set(schema, node)
    }
    return node
  }

  getReferredNode(schema: SchemaObject): Node | undefined {
    const target = this.graph.getTarget(schema)
    if (target === undefined) return undefined
    let node = this.#referredNodes.get(target)
    if (!node) this.#referredNodes.set(target, (node = this.#createNode(target, containsReference(target))))
    return node
  }

  readKeyword<Name extends string>(schema: SchemaObject, name: Name): SchemaObject[Name] | undefined {
    return schema[name] !== undefined && this.dialect.knowsKeyword(name) ? schema[name] : undefined
  }

  #createNode(schema: Schema, mayRecurse: boolean): Node {
    const node: Node = {
      steps: undefined,
      compile: () => this.#compile(schema, node),
      tests: undefined,
      annotate: undefined,
      mayRecurse
    }
    return node
  }

  #compile(schema: Schema, node: Node): Step[] {
    if (!isRecord(schema)) return schema ? [] : [(place, walk) => void walk.report(place, falseSchema)]

    const compiled = keywords.flatMap(([name, compile]) => {
      const value = this.readKeyword(schema, name)
      return value === undefined ? [] : [compile(value as never, schema, this)]
    })
    // A custom keyword can change a scalar for the other keywords, so its step comes right after that of `type`.
    const { forScalars, forContainers } = compileCustomKeywords(schema, this)
    compiled.splice(schema.type === undefined ? 0 : 1, 0, forScalars)
    const steps = [...compiled, forContainers].filter((step) => step !== undefined)

    const tests = steps.map(({ fails }) => fails)
    if (tests.every((test) => test !== undefined)) node.tests = tests
    node.annotate = createAnnotator(schema, this.graph)
    return steps
  }
}
