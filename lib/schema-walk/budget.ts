/** Unions can visit one value many times, so the size of the value alone does not bound a walk. */
const maxWork = 30_000

/** How much work one walk may still do. The unit is one visit of one schema to one value. */
export class Budget {
  /** How many visits have been charged. */
  visits = 0
  isSpent = false
  private left = maxWork

  chargeVisits(count: number): void {
    this.visits += count
    this.isSpent = (this.left -= count) < 0
  }

  /** Whatever work grows with the value must be charged, or a recursive schema multiplies it. */
  charge(work: number): void {
    this.isSpent = (this.left -= work) < 0
  }
}
