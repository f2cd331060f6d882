import type { ProblemDetails } from '../problem/problem.js'
import { readProblem } from './read-problem.js'

/**
 * What `ensureOk` rejects with.
 * @example
 * try {
 *   await ensureOk(await fetch('/api/products/12'))
 * } catch (error) {
 *   if (error instanceof ProblemResponseError) console.log(error.problem.traceId)
 * }
 */
export class ProblemResponseError extends Error {
  override name = 'ProblemResponseError'
  /** The problem that the response held. */
  declare readonly problem: ProblemDetails
  /** The failed response. Its body has been read. */
  declare readonly response: Response
  /** The problem's status, where retry rules look for it. */
  declare readonly status: number

  constructor(problem: ProblemDetails, response: Response) {
    super(problem.detail ?? problem.title)
    this.problem = problem
    this.response = response
    this.status = problem.status
  }
}

/**
 * Resolves to a 2xx response, and rejects with a `ProblemResponseError` for any other.
 * @example const response = await ensureOk(await fetch('/api/products'))
 */
export async function ensureOk(response: Response): Promise<Response> {
  if (response.ok) return response
  throw new ProblemResponseError(await readProblem(response), response)
}
