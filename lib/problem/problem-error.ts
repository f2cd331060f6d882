import { declarationOf } from './define-problem.js'
import { fieldErrorsKey, fieldErrorsOf, validationTitle } from './field-errors.js'
import type { ProblemSource, ValidationErrorsLike } from './field-errors.js'
import { createProblem } from './problem.js'
import type { ProblemDetails, ProblemInit } from './problem.js'
import { swapStackLimit } from './stackless.js'
import { isError } from './values.js'

export interface ProblemErrorOptions {
  /** Logged, and never sent. */
  cause?: unknown
  /** Set on the response. */
  headers?: Record<string, string | number | string[] | undefined>
}

const brand = Symbol.for('fastify-problem-details.ProblemError')

/** A problem to throw. It is sent as written. A 4xx one records no stack frames. */
export class ProblemError extends Error {
  readonly problem: ProblemDetails
  readonly statusCode: number
  readonly headers: ProblemErrorOptions['headers']

  /** An `Error` in place of members is the cause of a bare 500. */
  constructor(init?: ProblemSource | Error, options?: ProblemErrorOptions) {
    const fieldErrors = fieldErrorsOf(init)
    const problem = problemOf(init)
    const given = isError(init) ? init : declarationOf(init)?.cause
    const reason = options?.cause === undefined ? given : options.cause
    const cause = reason === undefined ? undefined : { cause: reason }

    const limit = swapStackLimit(problem.status < 500 ? 0 : Error.stackTraceLimit)
    super(problem.detail ?? problem.title, cause)
    swapStackLimit(limit)

    this.problem = problem
    this.statusCode = problem.status
    this.headers = options?.headers ?? (init instanceof ProblemError ? init.headers : undefined)
    if (fieldErrors) Object.defineProperty(this, fieldErrorsKey, { value: fieldErrors })
  }

  static {
    Object.defineProperties(this.prototype, {
      name: { value: 'ProblemError', writable: true, configurable: true },
      [brand]: { value: true }
    })
  }

  /** Also true for an error that another copy of the package made. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (this !== ProblemError) return Function.prototype[Symbol.hasInstance].call(this, value)
    return typeof value === 'object' && value !== null && brand in value
  }
}

function problemOf(init: ProblemSource | Error | undefined): ProblemDetails {
  if (init instanceof ProblemError) return createProblem(init.problem)
  if (isError(init)) return createProblem()
  if (!fieldErrorsOf(init)) return createProblem(init as string | ProblemInit | undefined)
  return createProblem({ title: validationTitle, errors: (init as ValidationErrorsLike).toJSON() }, 400)
}
