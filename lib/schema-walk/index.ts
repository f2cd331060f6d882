// The schema walk: given a JSON Schema and a value that a validator has refused, it finds every error in the value.
// It knows no Fastify and writes no messages. This folder is entered only through this file.
// docs/architecture.md follows a walk through a small example.
import type { Path } from '../data/paths.js'
import { countValues, isContainer } from '../data/size.js'
import { asText } from '../data/values.js'
import type { Finding, Inspection } from '../problem/finding.js'
import { SchemaCompiler } from './compiler.js'
import type { Dialect } from './dialect.js'
import { SchemaGraph } from './graph.js'
import type { Schema } from './graph.js'
import { Place } from './place.js'
import { finishFindings } from './placed-finding.js'
import { createCopier, mayChangeValues } from './snapshot.js'
import type { Copy } from './snapshot.js'
import { SchemaWalk } from './walk.js'

export { assumeDialect, readDialect } from './dialect.js'
export type { Ajv } from './dialect.js'
export { isKnownKeyword } from './keywords/index.js'

export interface InspectOptions {
  /** The walk stops at this many findings. */
  maxFindings: number
  /** The values came as text, as in a query. There coercion is expected, and is never to blame. */
  isText: boolean
  /** Judge the value without AJV's coercion, defaults and removal of properties. */
  asSent: boolean
  /** Where to look if the value is too large to walk whole. */
  findFocus(): Path
}

export interface PreparedSchema {
  readonly root: unknown
  /** Whether AJV may change a value in a way that would mislead `inspect`. If not, no snapshot is needed. */
  readonly mayChangeValues: boolean
  /** Copies the parts of a value that AJV may change. Call it before AJV runs. `undefined` if no copy is needed. */
  snapshot(value: unknown): { value: unknown } | undefined
  /** `hasGaps` says that some keyword could not be checked, so that finding nothing proves nothing. */
  inspect(value: unknown, options: InspectOptions): Inspection & { hasGaps: boolean }
  /** For findings that did not come from a whole walk. If the schema has any secret field, all are marked as secret. */
  markSecrets(findings: Finding[]): Finding[]
  /** The `title` of one of the root's properties. */
  getPropertyTitle(name: string): string | undefined
}

/** This is cheap enough to call at boot. A subschema is compiled only when a value first reaches it. */
export function prepare(schema: unknown, dialect: Dialect): PreparedSchema {
  const graph = new SchemaGraph(schema as Schema, dialect.listSharedSchemas)
  const compiler = new SchemaCompiler(graph, dialect)
  let copier: { copy: Copy | undefined } | undefined

  const markSecrets = (findings: Finding[]): Finding[] =>
    graph.hasSecrets ? findings.map((finding) => ({ ...finding, isSecret: true })) : findings

  return {
    root: schema,
    mayChangeValues: mayChangeValues(schema, dialect),
    markSecrets,
    getPropertyTitle: (name) => asText(graph.getKeyword(graph.getPropertySchema(graph.root, name), 'title')),

    snapshot(value) {
      // The copier is made on the first request, because at boot a `$ref` may not resolve yet.
      const { copy } = (copier ??= { copy: createCopier(graph, dialect) })
      return copy && { value: copy(value) }
    },

    inspect(value, options) {
      const isWhole = countValues(value) < Infinity
      const start = isWhole
        ? { schema: graph.root, place: new Place(value) }
        : findPiece(graph, value, options.findFocus())
      const walk = new SchemaWalk(options)
      if (start) walk.visit(compiler.getNode(start.schema), start.place)
      const findings = finishFindings(walk.findings)
      return {
        findings: isWhole ? findings : markSecrets(findings),
        isComplete: isWhole && !walk.isDone,
        hasGaps: walk.hasGaps
      }
    }
  }
}

const maxPieceDepth = 4

/** The largest piece of the value that contains `path` and is small enough to walk, with that piece's schema. */
function findPiece(
  graph: SchemaGraph,
  value: unknown,
  path: Path
): { schema: Schema; place: Place } | undefined {
  let schema: Schema | Schema[] | undefined = graph.root
  let place = new Place(value)
  for (const step of path.slice(0, maxPieceDepth)) {
    if (!isContainer(place.value)) return undefined
    schema =
      typeof step === 'number' ? graph.getKeyword(schema, 'items') : graph.getPropertySchema(schema, step)
    place = place.getChild(step)
    if (schema === undefined || Array.isArray(schema) || place.value === undefined) return undefined
    if (countValues(place.value) < Infinity) return { schema, place }
  }
  return undefined
}
