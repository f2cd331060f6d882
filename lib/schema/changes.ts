import type { Place } from './place.js'

interface Earlier {
  place: Place
  value: unknown
  isHalted: boolean
}

/** What a walk has done to its places, so that a branch which is only tried leaves no trace. */
export class Changes {
  /** How many have given a place another value, those that were undone among them. */
  coercions = 0
  /** That of the place being tried. What happens to it is undone before any place further up can see it. */
  trialDepth = 0
  readonly #log: Earlier[] = []

  get length(): number {
    return this.#log.length
  }

  set(place: Place, value: unknown): void {
    if (value !== place.value) this.coercions++
    this.#log.push({ place, value: place.value, isHalted: place.isHalted })
    place.value = value
    place.remember()
    place.countChanges(1, this.trialDepth)
  }

  halt(place: Place, isHalted = true): void {
    this.set(place, place.value)
    place.isHalted = isHalted
  }

  /** Takes back those from `start` on. */
  undo(start: number): void {
    while (this.#log.length > start) {
      const { place, value, isHalted } = this.#log.pop() as Earlier
      place.value = value
      place.isHalted = isHalted
      place.countChanges(-1, this.trialDepth)
    }
  }
}
