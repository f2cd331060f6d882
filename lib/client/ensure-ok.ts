import type { ProblemDetails } from '../problem/problem.js'
import { readProblem } from './read-problem.js'

export class ProblemResponseError extends Error {
  override name = 'ProblemResponseError'
  declare readonly problem: ProblemDetails
  /** Its body has been read. */
  declare readonly response: Response

  constructor(problem: ProblemDetails, response: Response) {
    super(problem.detail ?? problem.title)
    this.problem = problem
    this.response = response
  }
}

/** Resolves to a 2xx response, and rejects with a `ProblemResponseError` for any other. */
export async function ensureOk(response: Response): Promise<Response> {
  if (response.ok) return response
  throw new ProblemResponseError(await readProblem(response), response)
}
