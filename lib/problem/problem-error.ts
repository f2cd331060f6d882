// `ProblemError`: a problem that can be thrown.
import { isError } from '../data/values.js'
import { callIfDeclared, getDeclaration } from './define-problem.js'
import type { AnyProblemType } from './define-problem.js'
import { fieldErrorsKey, getFieldErrorList, validationTitle } from './field-errors.js'
import type { ProblemSource, ValidationErrorsLike } from './field-errors.js'
import { createProblem } from './problem.js'
import type { ProblemDetails, ProblemInit } from './problem.js'
import { swapStackLimit } from './stackless.js'

/** The second argument of `ProblemError` and of the error helpers. */
export interface ProblemErrorOptions {
  /** The error behind the problem. It is logged, and never sent. */
  cause?: unknown
  /** Headers to set on the response, such as `retry-after`. */
  headers?: Record<string, string | number | string[] | undefined>
}

/**
 * What describes a problem: a `detail`, members, a `ValidationErrors`, an `Error`, or a caught value of the type
 * `unknown`. A value of any other type, such as a number or a promise, is a compile error.
 */
export type ProblemArgument<Given> = unknown extends Given ? Given : ProblemSource | Error

const brand = Symbol.for('fastify-problem-details.ProblemError')

const problemTypeKey = Symbol.for('fastify-problem-details.problemType')

/** The declared problem that made these members, or those of this `ProblemError`. */
export function getProblemType(source: unknown): AnyProblemType | undefined {
  return (
    getDeclaration(source)?.problemType ??
    (source as Record<symbol, AnyProblemType> | null | undefined)?.[problemTypeKey]
  )
}

/**
 * A problem to throw, from a handler or from code that has no reply. It is sent as written. A 4xx one has no stack
 * frames.
 * @example
 * throw new ProblemError({ status: 503, detail: 'Back at noon.' }, { headers: { 'retry-after': 3600 } })
 */
export class ProblemError<Given = unknown> extends Error {
  /** The members that will be sent. */
  readonly problem: ProblemDetails
  /** The problem's status. */
  readonly statusCode: number
  /** The headers that will be set. */
  readonly headers: ProblemErrorOptions['headers']

  /**
   * The argument is a `detail`, members or a `ValidationErrors`. An `Error` there becomes the cause of a 500 without a
   * `detail`.
   */
  constructor(argument?: ProblemArgument<Given>, options?: ProblemErrorOptions) {
    const init = callIfDeclared(argument) as ProblemSource | Error | undefined
    const fieldErrors = getFieldErrorList(init)
    const problem = readInit(init)
    const given = isError(init) ? init : getDeclaration(init)?.cause
    const reason = options?.cause === undefined ? given : options.cause
    const cause = reason === undefined ? undefined : { cause: reason }

    const limit = swapStackLimit(problem.status < 500 ? 0 : Error.stackTraceLimit)
    super(problem.detail ?? problem.title, cause)
    swapStackLimit(limit)

    this.problem = problem
    this.statusCode = problem.status
    this.headers = options?.headers ?? (init instanceof ProblemError ? init.headers : undefined)
    if (fieldErrors) Object.defineProperty(this, fieldErrorsKey, { value: fieldErrors })
    const problemType = getProblemType(init)
    if (problemType) Object.defineProperty(this, problemTypeKey, { value: problemType })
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

function readInit(init: ProblemSource | Error | undefined): ProblemDetails {
  if (init instanceof ProblemError) return createProblem(init.problem)
  if (isError(init)) return createProblem()
  if (!getFieldErrorList(init)) return createProblem(init as string | ProblemInit | undefined)
  return createProblem({ title: validationTitle, errors: (init as ValidationErrorsLike).toJSON() }, 400)
}
