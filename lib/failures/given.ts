// From what the app gave a reply helper, or returned from a mapping, to a failure.
import type { FastifyRequest } from 'fastify'
import { asRecord, asText, isError } from '../data/values.js'
import { decideDisclosure, toCause } from '../disclosure/disclosure.js'
import { callIfDeclared, getDeclaration } from '../problem/define-problem.js'
import type { Failure } from '../problem/failure.js'
import { getFieldErrorList } from '../problem/field-errors.js'
import type { ProblemSource } from '../problem/field-errors.js'
import { getProblemType, ProblemError } from '../problem/problem-error.js'
import { changeStatus, createProblem, createStatusProblem } from '../problem/problem.js'
import type { ProblemDetails, ProblemInit } from '../problem/problem.js'
import { createErrorList, isMessageList } from '../validation/validation-errors.js'
import { createValidationProblem, serializeErrors } from '../validation/validation-problem.js'

/** `status` is the helper's own, and wins over the argument's. */
export function failureFromArgument(
  request: FastifyRequest,
  argument: ProblemSource | Error,
  status?: number
): Failure {
  const given = callIfDeclared(argument)
  const isProblemError = given instanceof ProblemError
  if (!isProblemError && isError(given)) return failureFromError(given, status ?? 500)

  const problem = readProblemSource(request, given, status)
  const fieldErrors = getFieldErrorList(problem.errors)
  if (fieldErrors) problem.errors = serializeErrors(request, fieldErrors)
  const problemType = getProblemType(given)
  if (isProblemError) return { problem, problemType, cause: { error: given }, headers: given.headers }
  const error = getDeclaration(given)?.cause
  return { problem, problemType, cause: error ? { error } : undefined }
}

function readProblemSource(
  request: FastifyRequest,
  source: ProblemSource | ProblemError,
  status?: number
): ProblemDetails {
  const list = getFieldErrorList(source)
  if (list) return createValidationProblem(request, list, { status })
  if (isMessageList(source))
    return createValidationProblem(request, createErrorList(source), createStatusProblem(status ?? 500))
  if (!(source instanceof ProblemError)) return readMembers(request, source as ProblemInit, status)
  const { problem } = source
  return status === undefined ? createProblem(problem) : changeStatus(problem, problem.status, status)
}

/** Members that have field errors and no status are a validation problem. */
function readMembers(request: FastifyRequest, init: ProblemInit | null, status?: number): ProblemDetails {
  const list = (status ?? init?.status ?? init?.statusCode) === undefined && getFieldErrorList(init?.errors)
  return list ? createValidationProblem(request, list, init ?? undefined) : createProblem(init, status)
}

/** An `Error` is the problem's cause. Its members are never copied, and its message is sent only with a 4xx. */
function failureFromError(error: Error & Record<string, unknown>, status: number): Failure {
  const disclosure = status < 500 ? decideDisclosure(error, status) : 'private'
  const detail = disclosure === 'public' ? asText(error.message) : undefined
  return { problem: createStatusProblem(status, detail), cause: toCause(error, disclosure) }
}

/** Joins two errors into one, so that a single log line has both. */
export function combineErrors(error: unknown, cause: unknown): unknown {
  if (error === cause || asRecord(error).cause === cause) return error
  return new AggregateError([error], asText(asRecord(error).message), { cause })
}
