import type { Place } from './place.js'

export interface Change {
  place: Place
  value: unknown
  isHalted: boolean
  oldValue: unknown
  wasHalted: boolean
  previous: Change | undefined
}

/** What a walk has done to its places, so that a branch which is only tried leaves no trace. */
export class Changes {
  /** How many have given a place another value, those that were undone among them. */
  coercions = 0
  /** That of the place being tried. What happens to it is undone before any place further up can see it. */
  trialDepth = 0
  last: Change | undefined

  set(place: Place, value: unknown, isHalted = place.isHalted): void {
    if (value !== place.value) this.coercions++
    this.last = {
      place,
      value,
      isHalted,
      oldValue: place.value,
      wasHalted: place.isHalted,
      previous: this.last
    }
    place.value = value
    place.isHalted = isHalted
    place.remember()
    place.countChanges(1, this.trialDepth)
  }

  halt(place: Place): void {
    if (!place.isHalted) this.set(place, place.value, true)
  }

  /** Takes back all that came after `kept`. */
  undo(kept: Change | undefined): void {
    for (; this.last && this.last !== kept; this.last = this.last.previous) {
      const { place, oldValue, wasHalted } = this.last
      place.value = oldValue
      place.isHalted = wasHalted
      place.countChanges(-1, this.trialDepth)
    }
  }

  /** Makes again those that came after `before`, up to `last`. */
  redo(before: Change | undefined, last: Change | undefined): void {
    const made: Change[] = []
    for (let change = last; change && change !== before; change = change.previous) made.push(change)
    for (const { place, value, isHalted } of made.reverse()) this.set(place, value, isHalted)
  }
}
