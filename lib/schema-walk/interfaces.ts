// All that a keyword needs to know of the walk. A schema is compiled to a node, and each of its keywords to a step.
// walk.ts and compiler.ts implement these interfaces.
import type { FailedCheck } from '../problem/finding.js'
import type { Budget } from './budget.js'
import type { Changes } from './changes.js'
import type { Dialect } from './dialect.js'
import type { Schema, SchemaGraph, SchemaObject } from './graph.js'
import type { Place } from './place.js'
import type { PlacedFinding } from './placed-finding.js'

/** Compiles one keyword of one schema, given the keyword's value. `undefined` if the keyword has nothing to check. */
export type Keyword = (value: never, schema: SchemaObject, compiler: Compiler) => Step | undefined

/** Keywords by name, in the order in which their steps run. */
export type KeywordTable = [name: string, compile: Keyword][]

/** Checks one value against one keyword, and reports to the walk what is wrong. */
export interface Step {
  (place: Place, walk: Walk): void
  /** Optional, for a keyword that looks only at the value. Where this is false, the step would do nothing. */
  fails?: Test
}

export type Test = (value: unknown) => boolean

/** A compiled schema. */
export interface Node {
  /** `undefined` until a value first reaches the schema. The walk then calls `compile`. */
  steps: Step[] | undefined
  compile(): Step[]
  /** The `fails` test of each step. Set once the steps are compiled, and only if all of them have one. */
  tests: Test[] | undefined
  /** Adds the schema's titles, `errorMessage` and secrecy to a finding at or beneath its place. Set with the steps. */
  annotate: ((finding: PlacedFinding, place: Place) => void) | undefined
  /**
   * A `$ref` leads to this schema, and the schema has references itself, so it may be recursive. AJV compiles such
   * a schema to a function of its own, which fills in defaults even when a branch calls it.
   */
  mayRecurse: boolean
}

export interface Compiler {
  readonly graph: SchemaGraph
  readonly dialect: Dialect
  getNode(schema: Schema): Node
  /** The node that a schema's `$ref` leads to, or `undefined` if the target cannot be found. */
  getReferredNode(schema: SchemaObject): Node | undefined
  /** A keyword's value, unless the validator does not know the keyword and so ignores it. */
  readKeyword<Name extends string>(schema: SchemaObject, name: Name): SchemaObject[Name] | undefined
}

/** How the walk is judging values at the moment. A mode never changes: a branch or a trial runs in a new one. */
export interface Mode {
  /** The values came as text, as in a query. There coercion is expected, and is never to blame. */
  readonly isText: boolean
  /** AJV's coercion, defaults and removal of properties are off. */
  readonly asSent: boolean
  /** The walk is inside a branch of a union or a condition, where AJV fills in no defaults. */
  readonly isInBranch: boolean
  /** Only pass or fail is wanted, so there is no need to explain a failure. */
  readonly isProbe: boolean
  /** The value on which `attempt` is trying a branch. */
  readonly attempted: Place | undefined
  /** The walk stops when it holds this many findings. */
  readonly maxFindings: number
}

export interface Probe {
  /** `undefined` if it cannot be told, because a keyword was skipped or the walk had to stop. */
  passes: boolean | undefined
  /** The value as the schema's coercion left it. */
  value: unknown
}

export interface Attempt {
  findings: PlacedFinding[]
  /** How many nested properties of the value the schema declares. The value's own properties are not counted. */
  knownProperties: number
}

export interface Walk {
  readonly mode: Mode
  readonly budget: Budget
  readonly changes: Changes
  readonly findings: readonly PlacedFinding[]
  /** The walk has enough findings, or has spent its budget. A step that loops must stop then. */
  readonly isDone: boolean

  /** Checks a value against a schema, and reports what is wrong. */
  visit(node: Node, place: Place): void
  /** The same, for the only branch of a union that can match. */
  visitBranch(node: Node, place: Place): void
  /** Whether a member passes so plainly that it needs no visit. */
  passesQuickly(node: Node, holder: Place, key: string | number, value: unknown): boolean

  /** A trial that asks whether the value passes. A trial reports nothing and changes nothing. */
  probe(node: Node, place: Place): Probe
  /** A trial that asks whether the value passes as it was sent, before any coercion. */
  passesAsSent(node: Node, place: Place): boolean | undefined
  /** A trial that returns what a visit would report. */
  attempt(node: Node, place: Place): Attempt

  /** Adds a new finding, and returns it so that the step can add to it. */
  report(place: Place, check: FailedCheck, owner?: SchemaObject): PlacedFinding
  /** Adds a finding that came from `attempt` or `withdraw`. */
  keep(finding: PlacedFinding): void
  /** Takes back the findings from index `start` on, and returns them. */
  withdraw(start: number): PlacedFinding[]
  /** Notes that a keyword could not be checked. */
  skip(): void
  /** Notes that the schema declares a property which `holder` has. It adds to `Attempt.knownProperties`. */
  countKnownProperty(holder: Place): void
}
