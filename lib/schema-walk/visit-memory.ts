// Records the visits that trials make to a schema which may be recursive, and replays them. Each branch of a union
// can lead to the same schema with the same value, and without this the work would double at every level of the
// value.
import type { Change } from './changes.js'
import type { Node, Walk } from './interfaces.js'
import type { Place } from './place.js'
import type { PlacedFinding } from './placed-finding.js'

/** What a walk counts besides its findings. */
export interface Counts {
  /** Checks that were left out, because a keyword was skipped or its value was halted. */
  unchecked: number
  /** See `Attempt.knownProperties`. */
  knownProperties: number
}

/** All that one visit added to its walk. */
interface Recording extends Counts {
  findings: PlacedFinding[]
  /** If the limit on findings cut the visit short, how many it had room for. Otherwise `Infinity`. */
  room: number
  /** The walk's latest change before the visit, and after it. */
  changeBefore: Change | undefined
  changeAfter: Change | undefined
  visits: number
}

/** A visit's result depends on this too: a probe stops at its first finding, and an attempt counts properties by depth. */
type Purpose = 'probe' | 'attempted value' | 'nested value'

interface Entry {
  node: Node
  purpose: Purpose
  runs: number
  recording: Recording | undefined
}

export class VisitMemory {
  readonly #entries = new Map<Place, Entry[]>()

  constructor(
    private readonly walk: Walk,
    private readonly counts: Counts
  ) {}

  /** Repeats the effects of an earlier visit if there was one like it. Otherwise it calls `run`, and records that. */
  runOrReplay(node: Node, place: Place, run: () => void): void {
    const { walk } = this
    const entry = this.#findEntry(node, place)
    const room = walk.mode.maxFindings - walk.findings.length
    // A recording holds only for a value that nothing has coerced or halted.
    const isUnchanged = place.changeCount === 0
    if (isUnchanged && entry.recording && entry.recording.room >= room)
      return this.#replay(entry.recording, room)

    // Each repeated run is charged more than the last, so that a walk which cannot use recordings ends soon.
    walk.budget.charge(entry.runs++)
    if (isUnchanged) entry.recording = this.#record(run, room)
    else run()
  }

  #findEntry(node: Node, place: Place): Entry {
    const { isProbe, attempted } = this.walk.mode
    const purpose = isProbe ? 'probe' : place === attempted ? 'attempted value' : 'nested value'
    const entries = this.#entries.get(place) ?? []
    let entry = entries.find((one) => one.node === node && one.purpose === purpose)
    if (!entry) {
      entry = { node, purpose, runs: 0, recording: undefined }
      this.#entries.set(place, [...entries, entry])
      place.remember()
    }
    return entry
  }

  #record(run: () => void, room: number): Recording {
    const { walk, counts } = this
    const start = walk.findings.length
    const changeBefore = walk.changes.latest
    const { visits } = walk.budget
    const { unchecked, knownProperties } = counts
    run()
    return {
      // Copies, here and on replay, because the schemas around a finding add titles and messages to it.
      findings: walk.findings.slice(start).map((finding) => ({ ...finding })),
      room: walk.isDone ? room : Infinity,
      changeBefore,
      changeAfter: walk.changes.latest,
      visits: walk.budget.visits - visits,
      unchecked: counts.unchecked - unchecked,
      knownProperties: counts.knownProperties - knownProperties
    }
  }

  #replay(recording: Recording, room: number): void {
    const { walk, counts } = this
    // The visits are charged again. That ends an endlessly branching walk before it has a great many findings to merge.
    walk.budget.chargeVisits(recording.visits)
    if (walk.budget.isSpent) return
    counts.unchecked += recording.unchecked
    counts.knownProperties += recording.knownProperties
    walk.changes.redo(recording.changeBefore, recording.changeAfter)
    for (const finding of recording.findings.slice(0, room)) walk.keep({ ...finding })
  }
}
