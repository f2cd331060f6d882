import type { Place } from './place.js'

/** With what the place was before. */
interface Change {
  place: Place
  value: unknown
  isHalted: boolean
  previous: Change | undefined
}

/** What a walk has done to its places, so that a branch which is only tried leaves no trace. */
export class Changes {
  /** How many have given a place another value, those that were undone among them. */
  coercions = 0
  /** That of the place being tried. What happens to it is undone before any place further up can see it. */
  trialDepth = 0
  last: Change | undefined

  set(place: Place, value: unknown): void {
    if (value !== place.value) this.coercions++
    this.last = { place, value: place.value, isHalted: place.isHalted, previous: this.last }
    place.value = value
    place.remember()
    place.countChanges(1, this.trialDepth)
  }

  halt(place: Place, isHalted = true): void {
    this.set(place, place.value)
    place.isHalted = isHalted
  }

  /** Takes back all that came after `kept`. */
  undo(kept: Change | undefined): void {
    for (; this.last && this.last !== kept; this.last = this.last.previous) {
      const { place, value, isHalted } = this.last
      place.value = value
      place.isHalted = isHalted
      place.countChanges(-1, this.trialDepth)
    }
  }
}
