// Finds every error in a value that has been refused. AJV's `allErrors` cannot be used for that: it has no
// limit, runs patterns on oversized strings, and reports every branch of a union.
import { isRecord } from '../problem/values.js'
import { isUnion } from './finding.js'
import type { Fault, Finding } from './finding.js'
import type { SchemaObject } from './graph.js'
import { Place } from './place.js'
import { isData } from './size.js'

/** What one keyword does with one value. */
export type Step = (place: Place, walk: Walk) => void

/** A schema, as steps. They are made when a value first reaches it. */
export interface Node {
  steps: Step[] | undefined
  /** Adds what the schema knows to the findings that its steps have made. */
  annotate: ((finding: Found, place: Place) => void) | undefined
  prepare(): Step[]
}

export interface Found extends Finding {
  place: Place
  /** The properties whose values chose the branch that it comes from. */
  restsOn: Finding['path'][] | undefined
}

export function restOn(finding: Found, paths: Finding['path'][]): void {
  finding.restsOn = finding.restsOn?.concat(paths) ?? paths
}

export interface Attempt {
  findings: Found[]
  /** How many properties, further in than the value's own, the schema knew. */
  recognised: number
}

/** Unions can visit a value many times over, so the size of the input is not bound enough. */
const maxVisits = 30_000

const halting = new Set(['type', 'const', 'enum', 'maxLength', 'maxItems', 'maxProperties', 'false schema'])
const unplaced: Finding['path'] = []

export class Walk {
  readonly findings: Found[] = []
  /** Enough has been found, or too much work done. */
  isDone = false
  /** Only pass or fail is wanted. */
  isProbing = false
  /** AJV fills in no default while it tries a branch. */
  isInBranch = false
  /** A keyword could not be checked, so finding nothing proves nothing. */
  hasGaps = false
  /** A keyword of the app's has changed a value, which it does on purpose. */
  isRewritten = false
  /** What the last probe that passed made of its value. */
  probed: unknown
  #limit: number
  #visits = 0
  #doubts = 0
  #coercions = 0
  #recognised = 0
  #attempted: Place | undefined
  readonly #changes: { place: Place; value: unknown; isHalted: boolean }[] = []

  constructor(
    limit: number,
    /** Without coercion, defaults or removal. */
    public isExact: boolean,
    /** The values came as text, where one value is the usual way to send a list of one. */
    readonly isText: boolean
  ) {
    this.#limit = limit
  }

  get isExhausted(): boolean {
    return this.#visits > maxVisits
  }

  /** The findings with their paths, less those that rest on a value which is itself wrong. */
  result(): Found[] {
    const { findings } = this
    for (const finding of findings) finding.path = finding.place.path
    if (!findings.some(({ restsOn }) => restsOn)) return findings
    const wrong = new Set(findings.flatMap(({ restsOn, path }) => (restsOn ? [] : JSON.stringify(path))))
    return findings.filter(({ restsOn }) => !restsOn?.some((path) => wrong.has(JSON.stringify(path))))
  }

  visit(node: Node, place: Place): void {
    if (this.isDone) return
    if (++this.#visits > maxVisits) return void (this.isDone = true)
    if (place.isHalted) return void this.#doubts++

    const { findings } = this
    const start = findings.length
    const coercions = this.#coercions
    const steps = (node.steps ??= node.prepare())
    for (let index = 0; index < steps.length && !this.isDone && !place.isHalted; index++)
      (steps[index] as Step)(place, this)
    if (findings.length === start || this.isProbing) return
    if (this.#coercions > coercions) this.#spareIfValidAsSent(node, place, start)
    if (Array.isArray(place.value) !== Array.isArray(place.sent)) this.#blameAsSent(place, start)
    for (let index = start; node.annotate && index < findings.length; index++)
      node.annotate(findings[index] as Found, place)
  }

  report(place: Place, { keyword, params }: Fault, owner?: SchemaObject): Found {
    const finding: Found = {
      place,
      path: unplaced,
      keyword,
      params,
      owner,
      title: undefined,
      text: undefined,
      predicate: undefined,
      alternatives: undefined,
      labels: undefined,
      isSecret: undefined,
      restsOn: undefined
    }
    this.keep(finding)
    return finding
  }

  /** Reports what an attempt found. */
  keep(finding: Found): void {
    if (this.findings.push(finding) >= this.#limit) this.isDone = true
    if (this.isProbing) return
    // An object that fails a union or a `not` as a whole still has properties worth checking.
    const isWhole = finding.keyword === 'not' || isUnion(finding)
    if (halting.has(finding.keyword) || (isWhole && !isRecord(finding.place.value))) this.halt(finding.place)
  }

  /** Takes back the findings from `start` on, and gives them. */
  withdraw(start: number): Found[] {
    this.isDone = this.isExhausted
    return this.findings.splice(start)
  }

  change(place: Place, value: unknown): void {
    if (value !== place.value) this.#coercions++
    this.#changes.push({ place, value: place.value, isHalted: place.isHalted })
    place.value = value
    place.remember()
  }

  halt(place: Place): void {
    this.change(place, place.value)
    place.isHalted = true
  }

  skip(): void {
    this.hasGaps = true
    this.#doubts++
  }

  recognise(holder: Place): void {
    if (holder !== this.#attempted) this.#recognised++
  }

  visitInBranch(node: Node, place: Place, isInBranch = true): void {
    const before = this.isInBranch
    this.isInBranch = isInBranch
    this.visit(node, place)
    this.isInBranch = before
  }

  /** Reports and changes nothing. `undefined` where it cannot be told. */
  passes(node: Node, place: Place): boolean | undefined {
    const { isProbing, isDone } = this
    const [start, limit, doubts, recognised] = [
      this.findings.length,
      this.#limit,
      this.#doubts,
      this.#recognised
    ]
    if (isDone) return undefined
    this.isProbing = true
    this.#limit = start + 1
    this.#tryOut(node, place)
    this.isProbing = isProbing
    this.#limit = limit
    this.#recognised = recognised

    const hasFailed = this.findings.length > start
    this.findings.length = start
    this.isDone = this.isExhausted
    if (this.isDone) return undefined
    if (!hasFailed) return this.#doubts === doubts ? true : undefined
    this.#doubts = doubts
    return false
  }

  /** Whether it passes as it was sent. A keyword that a match can fail must not blame what coercion made. */
  passesAsSent(node: Node, { sent, key, parent }: Place): boolean | undefined {
    const { isExact } = this
    this.isExact = true
    const passes = this.passes(
      node,
      new Place(sent, key, parent && new Place(parent.value, parent.key, parent.parent))
    )
    this.isExact = isExact
    return passes
  }

  /** What a visit would report. Reports and changes nothing. */
  attempt(node: Node, place: Place): Attempt {
    const [start, attempted, recognised] = [this.findings.length, this.#attempted, this.#recognised]
    this.#attempted = place
    this.#tryOut(node, place)
    const result = { findings: this.withdraw(start), recognised: this.#recognised - recognised }
    this.#attempted = attempted
    this.#recognised = recognised
    return result
  }

  #tryOut(node: Node, place: Place): void {
    const changes = this.#changes
    const start = changes.length
    this.visitInBranch(node, place)
    this.probed = place.value
    while (changes.length > start) {
      const { place: changed, value, isHalted } = changes.pop() as (typeof changes)[number]
      changed.value = value
      changed.isHalted = isHalted
    }
  }

  /** Coercion inside a condition or a union can make a scalar fail that is valid as it was sent. */
  #spareIfValidAsSent(node: Node, place: Place, start: number): void {
    if (this.isExact || this.isText || place.sent === undefined || isData(place.sent)) return
    const findings = this.withdraw(start)
    if (!this.passesAsSent(node, place)) for (const finding of findings) this.keep(finding)
  }

  /** Coercion has made a list of a value, or a value of a list, and what is inside was not sent there. */
  #blameAsSent(place: Place, start: number): void {
    if (place.sent === undefined || this.findings.slice(start).every((one) => one.place === place)) return
    const findings = this.withdraw(start)
    const isList = Array.isArray(place.value)
    if (isList && this.isText) for (const finding of findings) this.keep({ ...finding, place })
    else this.report(place, { keyword: 'type', params: { type: isList ? 'array' : 'object' } })
  }
}
