import type { UnknownRecord } from '../problem/values.js'
import type { Finding, Place } from './finding.js'
import type { Schema, SchemaGraph, SchemaObject } from './schema-graph.js'
import type { ValueChecks } from './value-checks.js'

/** An inspection in progress, as the code for objects, arrays and unions sees it. */
export interface Walk {
  readonly graph: SchemaGraph
  readonly checks: ValueChecks
  readonly findings: Finding[]
  /** Enough has been found, or too much work done. */
  readonly isDone: boolean
  /** Only pass or fail is wanted. */
  readonly isProbing: boolean

  visit(schema: Schema | undefined, place: Place): void
  /** Reports nothing. `undefined` where it cannot be told. */
  passes(schema: Schema, place: Place): boolean | undefined
  /** What a visit would report. */
  findingsOf(schema: Schema, place: Place): Finding[]
  /** Reports what `findingsOf` gave. */
  keep(findings: Finding[]): void
  report(place: Place, keyword: string, params: UnknownRecord, owner?: SchemaObject): Finding
  /** Ends all checks on a value, on account of the last finding. */
  halt(place: Place): void
  isHalted(place: Place): boolean
}
