// Runs a schema's steps on a value and collects the findings. AJV's `allErrors` cannot do this job: it has no limit,
// runs patterns on oversized strings, and reports every branch of a union.
import { isContainer, sizeLimits } from '../data/size.js'
import { isRecord } from '../data/values.js'
import type { FailedCheck } from '../problem/finding.js'
import { Budget } from './budget.js'
import { Changes } from './changes.js'
import { blameSentShape, spareIfValidAsSent } from './coercion.js'
import type { SchemaObject } from './graph.js'
import type { Attempt, Mode, Node, Probe, Walk } from './interfaces.js'
import type { Place } from './place.js'
import { createFinding } from './placed-finding.js'
import type { PlacedFinding } from './placed-finding.js'
import { VisitMemory } from './visit-memory.js'
import type { Counts } from './visit-memory.js'

/** After such a finding, other checks of the value would only add noise, or be unsafe to run. */
function haltsValue({ keyword, place }: PlacedFinding): boolean {
  switch (keyword) {
    case 'type':
    case 'const':
    case 'enum':
    case 'maxLength':
    case 'maxItems':
    case 'maxProperties':
    case 'false schema':
      return true
    case 'not':
    case 'anyOf':
    case 'oneOf':
      // An object that fails one of these as a whole still has properties that are worth checking.
      return !isRecord(place.value)
    default:
      return false
  }
}

function setInBranch({ isText, asSent, isProbe, attempted, maxFindings }: Mode, isInBranch: boolean): Mode {
  return { isText, asSent, isInBranch, isProbe, attempted, maxFindings }
}

export class SchemaWalk implements Walk {
  readonly findings: PlacedFinding[] = []
  readonly changes = new Changes()
  readonly budget = new Budget()
  mode: Mode
  /** Some keyword could not be checked, so finding nothing proves nothing. */
  hasGaps = false
  private readonly counts: Counts = { unchecked: 0, knownProperties: 0 }
  private memory: VisitMemory | undefined

  constructor({ isText, asSent, maxFindings }: Pick<Mode, 'isText' | 'asSent' | 'maxFindings'>) {
    this.mode = { isText, asSent, isInBranch: false, isProbe: false, attempted: undefined, maxFindings }
  }

  get isDone(): boolean {
    return this.findings.length >= this.mode.maxFindings || this.budget.isSpent
  }

  visit(node: Node, place: Place): void {
    if (this.isDone) return
    this.budget.chargeVisits(1)
    if (this.budget.isSpent) return
    if (place.isHalted) return void this.counts.unchecked++
    // Under a recursive schema, coercion or a default can nest a value without end.
    if (place.depth > 2 * sizeLimits.depth) return this.skip()
    if (!node.mayRecurse) return this.runSteps(node, place)

    const outer = this.mode
    if (outer.isInBranch) this.mode = setInBranch(outer, false)
    const isInTrial = outer.isProbe || outer.attempted !== undefined
    if (isInTrial && isContainer(place.value)) {
      this.memory ??= new VisitMemory(this, this.counts)
      this.memory.runOrReplay(node, place, () => this.runSteps(node, place))
    } else {
      this.runSteps(node, place)
    }
    this.mode = outer
  }

  private runSteps(node: Node, place: Place): void {
    const { findings, changes } = this
    const start = findings.length
    const coercionsBefore = changes.coercions
    const steps = (node.steps ??= node.compile())
    for (let index = 0; index < steps.length && !place.isHalted && !this.isDone; index++)
      steps[index]?.(place, this)
    if (findings.length === start || this.mode.isProbe) return

    // The findings from `start` on belong to this visit.
    if (changes.coercions > coercionsBefore) spareIfValidAsSent(node, place, start, this)
    if (Array.isArray(place.value) !== Array.isArray(place.sent)) blameSentShape(place, start, this)
    if (node.annotate) for (const finding of findings.slice(start)) node.annotate(finding, place)
  }

  visitBranch(node: Node, place: Place): void {
    const outer = this.mode
    this.mode = setInBranch(outer, true)
    this.visit(node, place)
    this.mode = outer
  }

  /** Tuning: most members are plain and valid. Giving each a place and a visit costs 4% on the `order-refused` row. */
  passesQuickly({ tests }: Node, holder: Place, key: string | number, value: unknown): boolean {
    // A remembered member may have been coerced or halted, which only its place knows.
    if (!tests || holder.getRemembered(key)) return false
    for (let index = 0; index < tests.length; index++) if (tests[index]?.(value)) return false
    this.budget.chargeVisits(1)
    return true
  }

  probe(node: Node, place: Place): Probe {
    if (this.isDone) return { passes: undefined, value: place.value }
    const counts = this.counts
    const { unchecked, knownProperties } = counts
    const start = this.findings.length
    const value = this.runTrial(node, place, {
      ...this.mode,
      isInBranch: true,
      isProbe: true,
      maxFindings: start + 1
    })
    const hasFailed = this.withdraw(start).length > 0
    counts.knownProperties = knownProperties

    if (this.budget.isSpent) return { passes: undefined, value }
    // A failure is certain whatever was skipped. A pass is certain only if everything was checked.
    if (hasFailed) counts.unchecked = unchecked
    return { passes: hasFailed ? false : counts.unchecked === unchecked || undefined, value }
  }

  passesAsSent(node: Node, place: Place): boolean | undefined {
    const outer = this.mode
    this.mode = { ...outer, asSent: true }
    const { passes } = this.probe(node, place.copyAsSent())
    this.mode = outer
    return passes
  }

  attempt(node: Node, place: Place): Attempt {
    const counts = this.counts
    const knownBefore = counts.knownProperties
    const start = this.findings.length
    this.runTrial(node, place, { ...this.mode, isInBranch: true, attempted: place })
    const attempt = { findings: this.withdraw(start), knownProperties: counts.knownProperties - knownBefore }
    counts.knownProperties = knownBefore
    // The union goes through each of these findings again, and so does every union around it.
    this.budget.charge(attempt.findings.length)
    return attempt
  }

  /** Visits in another mode, and then undoes the visit's changes. Returns the value as the visit had left it. */
  private runTrial(node: Node, place: Place, mode: Mode): unknown {
    const outer = this.mode
    const checkpoint = this.changes.beginTrial(place)
    this.mode = mode
    this.visit(node, place)
    this.mode = outer
    const { value } = place
    this.changes.endTrial(checkpoint)
    return value
  }

  report(place: Place, check: FailedCheck, owner?: SchemaObject): PlacedFinding {
    const finding = createFinding(place, check, owner)
    this.keep(finding)
    return finding
  }

  keep(finding: PlacedFinding): void {
    this.findings.push(finding)
    if (this.mode.isProbe) return
    if (haltsValue(finding)) this.changes.halt(finding.place)
    else finding.place.remember()
  }

  withdraw(start: number): PlacedFinding[] {
    return this.findings.splice(start)
  }

  skip(): void {
    this.hasGaps = true
    this.counts.unchecked++
  }

  countKnownProperty(holder: Place): void {
    if (holder !== this.mode.attempted) this.counts.knownProperties++
  }
}
