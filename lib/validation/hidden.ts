// Lets a short-lived object carry a value that nobody else can see, print or compare.
//
// Tuning: a `WeakMap` does the same, and costs 6% on the benchmark's `invalid` row, because its entries survive
// minor garbage collections.

/** A constructor that returns an object makes that object the `this` of its subclass. */
const Adopter = function (owner: object) {
  return owner
} as unknown as new (owner: object) => object

/** So `new Hidden(owner, value)` adds a private member to `owner`, and creates nothing. */
class Hidden extends Adopter {
  readonly #value: unknown

  constructor(owner: object, value: unknown) {
    super(owner)
    this.#value = value
  }

  static read(owner: object): unknown {
    return #value in owner ? owner.#value : undefined
  }
}

/** An object can carry one value, and can be given it only once. */
export function attachHidden<Owner extends object>(owner: Owner, value: unknown): Owner {
  return new Hidden(owner, value) as object as Owner
}

export function readHidden(owner: unknown): unknown {
  return typeof owner === 'object' && owner !== null ? Hidden.read(owner) : undefined
}
