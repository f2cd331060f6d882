// Finds every error in a value that Fastify has refused. AJV's `allErrors` cannot be used for that: it has no
// limit, runs patterns on oversized strings, and reports every branch of a union.
import { pointerSteps, pointerTo } from '../problem/field-key.js'
import { isRecord } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import { inspectArray } from './arrays.js'
import type { AjvError, Check } from './check.js'
import { dataPointerIn, valueAtPointer } from './data-pointer.js'
import { applyErrorMessage } from './error-message.js'
import { isUnion, pathIn, pathOf, valueAt } from './finding.js'
import type { Finding, Place } from './finding.js'
import type { Focus } from './focus.js'
import { inspectObject } from './objects.js'
import type { Schema, SchemaGraph, SchemaObject } from './schema-graph.js'
import { inspectUnion } from './unions.js'
import type { ValueChecks } from './value-checks.js'
import type { Walk } from './walk.js'

/** Unions can visit a value many times over, so the size of the input is not bound enough. */
const maxVisits = 30_000

/** After one of these, further checks on the value would be noise, or unsafe to run. */
const halting = new Set(['type', 'const', 'enum', 'maxLength', 'maxItems', 'maxProperties', 'false schema'])

export interface Inspected {
  findings: Finding[]
  isComplete: boolean
}

export function inspect(
  { schema, place }: Focus,
  graph: SchemaGraph,
  checks: ValueChecks,
  limit: number
): Inspected {
  const inspection = new Inspection(graph, checks, limit)
  inspection.visit(schema, place)
  return { findings: inspection.findings, isComplete: !inspection.isDone }
}

class Inspection implements Walk {
  readonly findings: Finding[] = []
  isProbing = false
  /** Counts the checks that could not be made. A verdict reached while it rose cannot be trusted. */
  doubts = 0
  #limit: number
  #visits = 0
  /** By holder and key, the finding that halted a value. It holds while that finding is in the list. */
  #halts: Map<object, Map<string | number, { finding: Finding; index: number }>> | undefined

  constructor(
    readonly graph: SchemaGraph,
    readonly checks: ValueChecks,
    limit: number
  ) {
    this.#limit = limit
  }

  get isDone(): boolean {
    return this.findings.length >= this.#limit || this.#visits > maxVisits
  }

  report(place: Place, keyword: string, params: UnknownRecord, owner?: SchemaObject): Finding {
    const finding: Finding = {
      path: pathOf(place),
      keyword,
      params,
      owner,
      title: undefined,
      text: undefined,
      fallback: undefined,
      alternatives: undefined,
      halts: undefined
    }
    this.findings.push(finding)
    // An object that fails a union or a `not` as a whole still has properties worth checking.
    const isWhole = keyword === 'not' || isUnion(finding)
    if (halting.has(keyword) || (isWhole && !isRecord(valueAt(place)))) this.halt(place)
    return finding
  }

  keep(findings: Finding[]): void {
    for (const finding of findings) {
      this.findings.push(finding)
      if (finding.halts) this.halt(finding.halts)
    }
  }

  halt(place: Place): void {
    const { holder, key } = place
    const index = this.findings.length - 1
    const finding = this.findings[index]
    if (!finding || this.isProbing) return
    finding.halts = place
    this.#halts ??= new Map()
    const byKey = this.#halts.get(holder) ?? new Map<string | number, { finding: Finding; index: number }>()
    this.#halts.set(holder, byKey.set(key, { finding, index }))
  }

  isHalted({ holder, key }: Place): boolean {
    const halt = this.#halts?.get(holder)?.get(key)
    return halt !== undefined && this.findings[halt.index] === halt.finding
  }

  passes(schema: Schema, place: Place): boolean | undefined {
    const { findings, isProbing, doubts } = this
    const start = findings.length
    const limit = this.#limit
    this.isProbing = true
    this.#limit = start + 1
    this.visit(schema, place)
    this.isProbing = isProbing
    this.#limit = limit

    const hasFailed = findings.length > start
    findings.length = start
    if (this.#visits > maxVisits) return undefined
    if (!hasFailed) return this.doubts === doubts ? true : undefined
    this.doubts = doubts
    return false
  }

  findingsOf(schema: Schema, place: Place): Finding[] {
    const start = this.findings.length
    this.visit(schema, place)
    return this.findings.splice(start)
  }

  visit(schema: Schema | undefined, place: Place): void {
    if (schema === undefined || schema === true || this.isDone) return
    this.#visits++
    if (this.isHalted(place)) return void this.doubts++
    if (schema === false) return void this.report(place, 'false schema', {})

    const start = this.findings.length
    this.#apply(schema, place)
    if (this.findings.length > start && !this.isProbing) this.#describe(schema, place, start)
  }

  /** In AJV's order, since earlier keywords coerce the value for later ones. */
  #apply(schema: SchemaObject, place: Place): void {
    const checks = this.checks.of(schema)
    if (checks.isPartial) this.doubts++
    const start = this.findings.length
    if (checks.hasApplicators) {
      this.#run(checks.guard, schema, place)
      if (this.#goesOn(place)) this.#applyInPlace(schema, place)
      if (!this.#goesOn(place)) return
    }

    const isContainer = typeof valueAt(place) === 'object' && valueAt(place) !== null
    this.#run(isContainer ? checks.standard : (checks.custom ?? checks.standard), schema, place)
    const value = valueAt(place)
    if (typeof value !== 'object' || value === null || !this.#goesOn(place)) return

    if (Array.isArray(value)) inspectArray(this, schema, place)
    else inspectObject(this, schema, place)
    // An app's keyword may rely on what is inside being valid, as it is when Fastify runs it.
    if (checks.custom && isContainer && this.findings.length === start)
      this.#run(checks.custom, schema, place)
  }

  #goesOn(place: Place): boolean {
    return !this.isDone && !this.isHalted(place)
  }

  #applyInPlace(schema: SchemaObject, place: Place): void {
    if (schema.$ref !== undefined) {
      const target = this.graph.target(schema)
      if (target === undefined) this.doubts++
      this.visit(target, place)
    }
    if (schema.not !== undefined && this.#goesOn(place) && this.passes(schema.not, place)) {
      this.report(place, 'not', {}, schema)
    }
    if (schema.anyOf && this.#goesOn(place)) inspectUnion(this, schema, 'anyOf', place)
    if (schema.oneOf && this.#goesOn(place)) inspectUnion(this, schema, 'oneOf', place)
    for (const member of schema.allOf ?? []) this.visit(member, place)
    if (schema.if !== undefined && (schema.then ?? schema.else) !== undefined && this.#goesOn(place)) {
      const holds = this.passes(schema.if, place)
      if (holds !== undefined) this.visit(holds ? schema.then : schema.else, place)
    }
  }

  /** Runs a check again without each keyword that fails, until it passes or going on is pointless. */
  #run(first: Check, schema: SchemaObject, place: Place): void {
    for (let check = first, errors = check.run(place); errors; errors = check.run(place)) {
      for (const error of errors) this.#reportError(error, schema, place)
      const keyword = errors.at(-1)?.keyword ?? ''
      if (!this.#goesOn(place) || !Object.hasOwn(check.keywords, keyword)) return
      check = check.after(keyword)
    }
  }

  #reportError(error: AjvError, schema: SchemaObject, place: Place): void {
    // An app's keyword may give neither.
    const { keyword = 'custom', params = {}, message } = error as Partial<AjvError>
    const pointer = dataPointerIn(schema[keyword])
    // With `$data`, AJV's params hold the other field's value, which may be a password.
    const finding = this.report(place, keyword, pointer === undefined ? params : { $data: pointer }, schema)
    finding.fallback = message
    // An app's keyword can name a property below its own value.
    if (error.instancePath && error.instancePath.startsWith(`${pointerTo(finding.path)}/`)) {
      finding.path = pathIn(valueAtPointer('', place), pointerSteps(error.instancePath))
    }
  }

  /** Adds what this schema knows about the findings beneath it. An outer title wins, and an inner message. */
  #describe(schema: SchemaObject, place: Place, start: number): void {
    for (let index = start; index < this.findings.length; index++) {
      const finding = this.findings[index] as Finding
      const below = finding.path.length - place.depth
      if (below === 0 && typeof schema.title === 'string') finding.title = schema.title
      if (below === 1 && finding.title === undefined && finding.params.missingProperty !== undefined) {
        finding.title = this.graph.keyword(this.graph.property(schema, String(finding.path.at(-1))), 'title')
      }
      if (schema.writeOnly === true || schema.format === 'password') finding.isSecret = true
      applyErrorMessage(finding, schema, place)
    }
  }
}
