// A value that a short-lived object carries unseen, as a private member. A `WeakMap` would keep it through minor
// collections, and `defineProperty` costs as much as making an error does.

/** Hands an object to a subclass as its `this`. */
const Adopter = function (owner: object) {
  return owner
} as unknown as new (owner: object) => object

export class Hidden extends Adopter {
  readonly #value: unknown

  private constructor(owner: object, value: unknown) {
    super(owner)
    this.#value = value
  }

  /** For an object that has just been made, and so has none yet. */
  static put<Owner extends object>(owner: Owner, value: unknown): Owner {
    return new Hidden(owner, value) as object as Owner
  }

  static in(owner: unknown): unknown {
    return typeof owner === 'object' && owner !== null && #value in owner ? owner.#value : undefined
  }
}
