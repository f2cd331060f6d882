// What a walk remembers of its visits.
import type { Change } from './changes.js'
import type { Found } from './found.js'
import type { Place } from './place.js'

/** All that one visit added to its walk. */
interface Outcome {
  findings: Found[]
  /** How many findings it is good for, since the limit may have cut it short. */
  room: number
  /** The walk's last change, at the start and at the end. */
  before: Change | undefined
  after: Change | undefined
  visits: number
  doubts: number
  recognised: number
}

/** A probe ends at its first finding, and a branch does not count the properties of its own value. */
type Purpose = 'probe' | 'branch' | 'member'

interface Memory {
  node: object
  purpose: Purpose
  runs: number
  outcome: Outcome | undefined
}

export class Outcomes {
  readonly #byPlace = new Map<Place, Memory[]>()

  of(node: object, place: Place, purpose: Purpose): Memory {
    const memories = this.#byPlace.get(place) ?? []
    let memory = memories.find((one) => one.node === node && one.purpose === purpose)
    if (!memory) {
      memories.push((memory = { node, purpose, runs: 0, outcome: undefined }))
      this.#byPlace.set(place, memories)
      place.remember()
    }
    return memory
  }
}
