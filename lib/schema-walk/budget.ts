/** Unions can visit one value many times, so the size of the value alone does not bound a walk. */
const maxWork = 30_000

/** How much work one walk may still do. The unit is one visit of one schema to one value. */
export class Budget {
  visits = 0
  #otherWork = 0

  get isSpent(): boolean {
    return this.visits + this.#otherWork > maxWork
  }

  /** Charges work that is not a visit. Whatever grows with the value must be charged, or a recursive schema multiplies it. */
  charge(work: number): void {
    this.#otherWork += work
  }
}
