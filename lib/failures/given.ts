import type { FastifyRequest } from 'fastify'
import { disclosureOf } from '../disclosure/disclosure.js'
import { declarationOf } from '../problem/define-problem.js'
import type { ProblemSource } from '../problem/field-errors.js'
import { ProblemError } from '../problem/problem-error.js'
import { statusProblem } from '../problem/problem.js'
import { isError, recordOf, textOf } from '../problem/values.js'
import type { Failure } from '../send/prepare.js'
import { problemFrom } from '../validation/validation-problem.js'

/** What the app gave a helper or returned from a mapping. An `Error` is the cause, and never members. */
export function givenFailure(
  request: FastifyRequest,
  given: ProblemSource | Error,
  status?: number
): Failure {
  if (given instanceof ProblemError) {
    return { problem: problemFrom(request, given, status), cause: { error: given }, headers: given.headers }
  }
  if (!isError(given)) {
    const error = declarationOf(given)?.cause
    return { problem: problemFrom(request, given, status), cause: error ? { error } : undefined }
  }
  if (status === undefined || status >= 500)
    return { problem: statusProblem(status ?? 500), cause: { error: given } }

  const disclosure = disclosureOf(given, status)
  return {
    problem: statusProblem(status, disclosure === 'public' ? textOf(given.message) : undefined),
    cause: { error: given, fault: disclosure === 'internal' ? 'server' : undefined }
  }
}

/** Two errors as one, so that neither goes unlogged. */
export function both(error: unknown, cause: unknown): unknown {
  if (error === cause || recordOf(error).cause === cause) return error
  return new AggregateError([error], textOf(recordOf(error).message), { cause })
}
