// Finds every error in a value that has been refused. AJV's `allErrors` cannot be used for that: it has no
// limit, runs patterns on oversized strings, and reports every branch of a union.
import { isRecord } from '../problem/values.js'
import { Changes } from './changes.js'
import { isUnion } from './finding.js'
import type { Fault } from './finding.js'
import { foundAt } from './found.js'
import type { Found } from './found.js'
import type { SchemaObject } from './graph.js'
import { Outcomes } from './outcomes.js'
import type { Place } from './place.js'
import { isData, limits } from './size.js'

/** What one keyword does with one value. */
export interface Step {
  (place: Place, walk: Walk): void
  /** For a keyword that judges a value by itself, and cheaply: whether it has something to say or change. */
  fails?: Test
}

export type Test = (value: unknown) => boolean

/** A schema, as steps. They are made when a value first reaches it. */
export interface Node {
  steps: Step[] | undefined
  /** Where all the steps have one. */
  tests: Test[] | undefined
  /** Adds what the schema knows to the findings that its steps have made. */
  annotate: ((finding: Found, place: Place) => void) | undefined
  /** AJV makes a function of a referred schema that has references, and there it is in no branch. */
  isFunction: boolean
  prepare(): Step[]
}

export interface Attempt {
  findings: Found[]
  /** How many properties, further in than the value's own, the schema knew. */
  recognised: number
}

/** Unions can visit a value many times over, so the size of the input is not bound enough. */
const maxVisits = 30_000

/** After such a finding, other checks of its value would be noise, or unsafe to run. */
function halts(finding: Found): boolean {
  switch (finding.keyword) {
    case 'type':
    case 'const':
    case 'enum':
    case 'maxLength':
    case 'maxItems':
    case 'maxProperties':
    case 'false schema':
      return true
    default:
      // An object that fails one of these as a whole still has properties worth checking.
      return (finding.keyword === 'not' || isUnion(finding)) && !isRecord(finding.place.value)
  }
}

export class Walk {
  readonly findings: Found[] = []
  readonly changes = new Changes()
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
  #maxVisits = maxVisits
  #doubts = 0
  #recognised = 0
  #attempted: Place | undefined
  #outcomes: Outcomes | undefined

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
    return this.#visits > this.#maxVisits
  }

  /** For other work, which is worth this many visits. */
  spend(visits: number): void {
    this.#maxVisits -= visits
    this.isDone ||= this.isExhausted
  }

  /** Most members are plain and valid, and need no place and no visit to tell. */
  accepts({ tests }: Node, holder: Place, key: string | number, value: unknown): boolean {
    if (!tests || this.#visits >= this.#maxVisits) return false
    for (let index = 0; index < tests.length; index++) if ((tests[index] as Test)(value)) return false
    if (holder.children && holder.remembered(key)) return false
    this.#visits++
    return true
  }

  visit(node: Node, place: Place, isInBranch = this.isInBranch): void {
    if (this.isDone) return
    if (++this.#visits > this.#maxVisits) return void (this.isDone = true)
    if (place.isHalted) return void this.#doubts++
    // Under a recursive schema, coercion or a default can nest a value without end.
    if (place.depth > 2 * limits.depth) return this.skip()

    const isInTrial = this.isProbing || this.#attempted !== undefined
    if (isInTrial && node.isFunction && isData(place.value)) this.#runOnce(node, place)
    else this.#run(node, place, isInBranch)
  }

  #run(node: Node, place: Place, isInBranch: boolean): void {
    const { findings } = this
    const start = findings.length
    const coercions = this.changes.coercions
    const steps = (node.steps ??= node.prepare())
    const wasInBranch = this.isInBranch
    this.isInBranch = isInBranch && !node.isFunction
    for (let index = 0; index < steps.length && !this.isDone && !place.isHalted; index++)
      (steps[index] as Step)(place, this)
    this.isInBranch = wasInBranch
    if (findings.length > start && !this.isProbing)
      this.#review(node, place, start, this.changes.coercions > coercions)
  }

  /** The findings from `start` on are those of one visit. */
  #review(node: Node, place: Place, start: number, hasCoerced: boolean): void {
    const { findings } = this
    if (hasCoerced) this.#spareIfValidAsSent(node, place, start)
    if (Array.isArray(place.value) !== Array.isArray(place.sent)) this.#blameAsSent(place, start)
    for (let index = start; node.annotate && index < findings.length; index++)
      node.annotate(findings[index] as Found, place)
  }

  /** Each branch of a union can lead here with the same value, which in a recursive schema doubles at every level. */
  #runOnce(node: Node, place: Place): void {
    const { findings, changes } = this
    const start = findings.length
    const room = this.#limit - start
    const purpose = this.isProbing ? 'probe' : place === this.#attempted ? 'branch' : 'member'
    const memory = (this.#outcomes ??= new Outcomes()).of(node, place, purpose)
    const isAsSent = place.changes === 0
    const { outcome } = memory
    if (isAsSent && outcome && outcome.room >= room) {
      // They count again, which ends a walk that branches without end before it has many findings to handle.
      this.#visits += outcome.visits
      if (this.isExhausted) return void (this.isDone = true)
      this.#doubts += outcome.doubts
      this.#recognised += outcome.recognised
      changes.redo(outcome.before, outcome.after)
      // Copies, since the schemas around a finding add to it.
      for (const finding of outcome.findings.slice(0, room)) this.keep({ ...finding })
      return
    }

    // A value that has been changed is checked anew each time, at a rising price.
    this.spend(memory.runs++)
    const before = changes.last
    const visits = this.#visits
    const doubts = this.#doubts
    const recognised = this.#recognised
    this.#run(node, place, false)
    if (!isAsSent) return
    memory.outcome = {
      findings: findings.slice(start).map((finding) => ({ ...finding })),
      room: this.isDone ? room : Infinity,
      before,
      after: changes.last,
      visits: this.#visits - visits,
      doubts: this.#doubts - doubts,
      recognised: this.#recognised - recognised
    }
  }

  report(place: Place, fault: Fault, owner?: SchemaObject): Found {
    const finding = foundAt(place, fault, owner)
    this.keep(finding)
    return finding
  }

  /** Reports what an attempt found. */
  keep(finding: Found): void {
    if (this.findings.push(finding) >= this.#limit) this.isDone = true
    if (this.isProbing) return
    if (halts(finding)) this.changes.halt(finding.place)
    else finding.place.remember()
  }

  /** Takes back the findings from `start` on, and gives them. */
  withdraw(start: number): Found[] {
    this.isDone = this.isExhausted
    return this.findings.splice(start)
  }

  skip(): void {
    this.hasGaps = true
    this.#doubts++
  }

  recognise(holder: Place): void {
    if (holder !== this.#attempted) this.#recognised++
  }

  /** Reports and changes nothing. `undefined` where it cannot be told. */
  passes(node: Node, place: Place): boolean | undefined {
    if (this.isDone) return undefined
    const { isProbing } = this
    const start = this.findings.length
    const limit = this.#limit
    const doubts = this.#doubts
    const recognised = this.#recognised
    this.isProbing = true
    this.#limit = start + 1
    this.#tryOut(node, place)
    this.isProbing = isProbing
    this.#limit = limit
    this.#recognised = recognised

    const hasFailed = this.findings.length > start
    while (this.findings.length > start) this.findings.pop()
    this.isDone = this.isExhausted
    if (this.isDone) return undefined
    if (!hasFailed) return this.#doubts === doubts ? true : undefined
    this.#doubts = doubts
    return false
  }

  /** Whether it passes as it was sent. A keyword that a match can fail must not blame what coercion made. */
  passesAsSent(node: Node, place: Place): boolean | undefined {
    const { isExact } = this
    this.isExact = true
    const passes = this.passes(node, place.asSent())
    this.isExact = isExact
    return passes
  }

  /** What a visit would report. Reports and changes nothing. */
  attempt(node: Node, place: Place): Attempt {
    const start = this.findings.length
    const attempted = this.#attempted
    const recognised = this.#recognised
    this.#attempted = place
    this.#tryOut(node, place)
    // The union handles each finding again, and so does each union around it.
    this.spend(this.findings.length - start)
    const result = { findings: this.withdraw(start), recognised: this.#recognised - recognised }
    this.#attempted = attempted
    this.#recognised = recognised
    return result
  }

  #tryOut(node: Node, place: Place): void {
    const { changes } = this
    const { last, trialDepth } = changes
    changes.trialDepth = place.depth
    this.visit(node, place, true)
    this.probed = place.value
    changes.undo(last)
    changes.trialDepth = trialDepth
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
