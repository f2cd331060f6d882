// From a JSON Schema and a value to findings. Knows no Fastify and no English.
import type { Path } from '../problem/field-key.js'
import { Compiler } from './compiler.js'
import type { Dialect } from './dialect.js'
import type { Finding } from './finding.js'
import { finished } from './found.js'
import type { Schema, SchemaGraph } from './graph.js'
import { Place } from './place.js'
import { isData, sizeOf } from './size.js'
import { Walk } from './walk.js'
import type { Node } from './walk.js'

export { copierOf, deepCopy, mayChange } from './as-sent.js'
export { assumedDialect, dialectOf } from './dialect.js'
export { isUnion } from './finding.js'
export { SchemaGraph } from './graph.js'
export { isKnownKeyword } from './keywords/index.js'
export { isData, sizeOf }
export type { Copy } from './as-sent.js'
export type { Finding } from './finding.js'
export type { Schema } from './graph.js'

export interface Inspection {
  limit: number
  /** The values came as text: in a path, a query or headers. */
  isText: boolean
  /** Where the validator's own first error is, for a value that is too large to walk whole. */
  firstPath(): Path
}

export interface Inspected {
  findings: Finding[]
  /** The whole value was walked. */
  isComplete: boolean
  /** A keyword could not be checked. */
  hasGaps?: boolean
}

const maxSteps = 4

/** A schema whose checks are made once each, when a value first needs them. */
export class PreparedSchema {
  readonly #compiler: Compiler
  #root: Node | undefined

  constructor(
    readonly graph: SchemaGraph,
    dialect: Dialect,
    runsCustom: boolean
  ) {
    this.#compiler = new Compiler(graph, dialect, runsCustom)
  }

  /** `isExact` walks without coercion, defaults or removal. */
  inspect(value: unknown, inspection: Inspection, isExact: boolean): Inspected {
    const isWhole = sizeOf(value) < Infinity
    const walk = new Walk(inspection.limit, isExact, inspection.isText)
    if (isWhole) walk.visit((this.#root ??= this.#compiler.node(this.graph.root)), new Place(value))
    else this.#visitPiece(walk, value, inspection.firstPath())
    const findings = isWhole ? finished(walk.findings) : this.guarded(finished(walk.findings))
    return { findings, isComplete: isWhole && !walk.isDone, hasGaps: walk.hasGaps }
  }

  /** For findings that no walk from the root has placed, and so may be about any secret of the schema. */
  guarded(findings: Finding[]): Finding[] {
    return this.graph.hasSecrets ? findings.map((finding) => ({ ...finding, isSecret: true })) : findings
  }

  /** The largest piece that holds `path` and is within the limits. */
  #visitPiece(walk: Walk, value: unknown, path: Path): void {
    const { graph } = this
    let schema: Schema | Schema[] | undefined = graph.root
    let place = new Place(value)
    for (const step of path.slice(0, maxSteps)) {
      if (!isData(place.value)) return
      schema = typeof step === 'number' ? graph.keyword(schema, 'items') : graph.property(schema, step)
      place = place.child(step)
      if (schema === undefined || Array.isArray(schema) || place.value === undefined) return
      if (sizeOf(place.value) < Infinity) return walk.visit(this.#compiler.node(schema), place)
    }
  }
}
