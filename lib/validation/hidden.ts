export interface Hidden<Value> {
  get(owner: unknown): Value | undefined
  set(owner: object, value: Value): void
}

/** Hands an object to a subclass as its `this`. */
const Adopter = function (owner: object) {
  return owner
} as unknown as new (owner: object) => object

/**
 * A value that a short-lived object carries unseen, as a private member. A `WeakMap` would keep it through minor
 * collections, and `defineProperty` costs as much as making an error does.
 */
export function hidden<Value>(): Hidden<Value> {
  return class Carrier extends Adopter {
    #value: Value | undefined

    static get(owner: unknown): Value | undefined {
      return typeof owner === 'object' && owner !== null && #value in owner ? owner.#value : undefined
    }

    static set(owner: object, value: Value): void {
      if (#value in owner) owner.#value = value
      else if (Object.isExtensible(owner)) new Carrier(owner).#value = value
    }
  }
}
