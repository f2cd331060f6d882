// A log of what a walk has done to its places: the values that it coerced or filled in, and those that it halted.
// With it, a trial can be undone and a recorded visit can be repeated.
import type { Place } from './place.js'

export interface Change {
  place: Place
  value: unknown
  isHalted: boolean
  oldValue: unknown
  wasHalted: boolean
  previous: Change | undefined
}

interface Checkpoint {
  latest: Change | undefined
  trialDepth: number
}

export class Changes {
  latest: Change | undefined
  /** How many changes have given a place another value. Undoing one does not lower the count. */
  coercions = 0
  /**
   * The depth of the value on which a trial is running. A change need not be counted on the places above that value,
   * because it is undone before the walk returns to them.
   */
  #trialDepth = 0

  set(place: Place, value: unknown, isHalted = place.isHalted): void {
    if (value !== place.value) this.coercions++
    this.latest = {
      place,
      value,
      isHalted,
      oldValue: place.value,
      wasHalted: place.isHalted,
      previous: this.latest
    }
    place.value = value
    place.isHalted = isHalted
    place.remember()
    place.addToChangeCount(1, this.#trialDepth)
  }

  /** Stops all further checks of the value. */
  halt(place: Place): void {
    if (!place.isHalted) this.set(place, place.value, true)
  }

  beginTrial({ depth }: Place): Checkpoint {
    const checkpoint = { latest: this.latest, trialDepth: this.#trialDepth }
    this.#trialDepth = depth
    return checkpoint
  }

  endTrial({ latest, trialDepth }: Checkpoint): void {
    this.undoAfter(latest)
    this.#trialDepth = trialDepth
  }

  undoAfter(kept: Change | undefined): void {
    for (; this.latest && this.latest !== kept; this.latest = this.latest.previous) {
      const { place, oldValue, wasHalted } = this.latest
      place.value = oldValue
      place.isHalted = wasHalted
      place.addToChangeCount(-1, this.#trialDepth)
    }
  }

  /** Makes the changes again that came after `before`, up to and including `last`. */
  redo(before: Change | undefined, last: Change | undefined): void {
    const changes: Change[] = []
    for (let change = last; change && change !== before; change = change.previous) changes.push(change)
    for (const { place, value, isHalted } of changes.reverse()) this.set(place, value, isHalted)
  }
}
