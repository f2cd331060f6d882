// The helpers that send a problem: `reply.notFound`, `reply.problem`, `reply.validationProblem` and the rest.
import type { FastifyReply } from 'fastify'
import { asRecord, asText, isError } from '../data/values.js'
import { combineErrors, failureFromArgument } from '../failures/given.js'
import { failureFromThrown } from '../failures/thrown.js'
import { sendProblem } from '../lifecycle/send-problem.js'
import { isProblemType } from '../problem/define-problem.js'
import type { Failure } from '../problem/failure.js'
import { getFieldErrorList } from '../problem/field-errors.js'
import type { ProblemSource } from '../problem/field-errors.js'
import type { ProblemErrorOptions } from '../problem/problem-error.js'
import { createStatusProblem } from '../problem/problem.js'
import type { ProblemDetails, ProblemInit } from '../problem/problem.js'
import { finishAsData } from '../send/finish.js'
import { runGuarded } from '../send/request-context.js'
import { createErrorList } from '../validation/validation-errors.js'
import { createValidationProblem } from '../validation/validation-problem.js'

/** The helpers have the names that @fastify/sensible gives them. */
export const errorStatuses = {
  badRequest: 400,
  unauthorized: 401,
  paymentRequired: 402,
  forbidden: 403,
  notFound: 404,
  methodNotAllowed: 405,
  notAcceptable: 406,
  proxyAuthenticationRequired: 407,
  requestTimeout: 408,
  conflict: 409,
  gone: 410,
  lengthRequired: 411,
  preconditionFailed: 412,
  payloadTooLarge: 413,
  uriTooLong: 414,
  unsupportedMediaType: 415,
  rangeNotSatisfiable: 416,
  expectationFailed: 417,
  imateapot: 418,
  misdirectedRequest: 421,
  unprocessableEntity: 422,
  locked: 423,
  failedDependency: 424,
  tooEarly: 425,
  upgradeRequired: 426,
  preconditionRequired: 428,
  tooManyRequests: 429,
  requestHeaderFieldsTooLarge: 431,
  unavailableForLegalReasons: 451,
  internalServerError: 500,
  notImplemented: 501,
  badGateway: 502,
  serviceUnavailable: 503,
  gatewayTimeout: 504,
  httpVersionNotSupported: 505,
  variantAlsoNegotiates: 506,
  insufficientStorage: 507,
  loopDetected: 508,
  bandwidthLimitExceeded: 509,
  notExtended: 510,
  networkAuthenticationRequired: 511
} as const

type ErrorArgument = ProblemSource | Error

function readHelperArgument(
  reply: FastifyReply,
  argument: ErrorArgument | undefined,
  status?: number
): Failure {
  if (typeof argument !== 'object' && !isProblemType(argument))
    return { problem: createStatusProblem(status ?? 500, asText(argument)) }

  const { request } = reply
  const failure = runGuarded(request, "Reading a helper's argument", () =>
    failureFromArgument(request, argument, status)
  )
  return failure ?? { problem: createStatusProblem(status ?? 500) }
}

type ErrorHelper = (
  this: FastifyReply,
  argument?: ErrorArgument,
  options?: ProblemErrorOptions
) => FastifyReply

export function createErrorHelper(status?: number): ErrorHelper {
  return function (argument, options) {
    const failure = readHelperArgument(this, argument, status)
    if (options?.headers) failure.headers = { ...asRecord(failure.headers), ...options.headers }
    if (options?.cause !== undefined) {
      const error = failure.cause ? combineErrors(failure.cause.error, options.cause) : options.cause
      failure.cause = { ...failure.cause, error }
    }
    return sendProblem(this, failure)
  }
}

export function validationProblemHelper(
  this: FastifyReply,
  errors: object,
  init?: string | ProblemInit
): FastifyReply {
  const { request } = this
  const failure = runGuarded(request, "Reading a helper's argument", (): Failure => {
    const given = getFieldErrorList(errors)
    if (!given && isError(errors)) return failureFromArgument(request, errors)
    const list = given ?? createErrorList(errors)
    if (isError(init)) return { problem: createValidationProblem(request, list), cause: { error: init } }
    return {
      problem: createValidationProblem(request, list, typeof init === 'string' ? { detail: init } : init)
    }
  })
  return sendProblem(this, failure ?? { problem: createStatusProblem(500) })
}

/** A status that the handler has set belongs to the whole response, so it does not count for the value. */
export function toProblemHelper(this: FastifyReply, value: unknown): ProblemDetails {
  return finishAsData(this, failureFromThrown(value, this, undefined))
}
