import type { FastifyReply } from 'fastify'
import { both, givenFailure } from '../failures/given.js'
import { fieldErrorsOf } from '../problem/field-errors.js'
import type { ProblemSource } from '../problem/field-errors.js'
import type { ProblemErrorOptions } from '../problem/problem-error.js'
import { statusProblem } from '../problem/problem.js'
import type { ProblemInit } from '../problem/problem.js'
import { isError, recordOf, textOf } from '../problem/values.js'
import { attempt } from '../send/exchange.js'
import type { Failure } from '../send/prepare.js'
import { sendProblem } from '../send/send.js'
import { listFromRecord } from '../validation/validation-errors.js'
import { validationProblem } from '../validation/validation-problem.js'

/** The names are @fastify/sensible's. */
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

export type ErrorArgument = ProblemSource | Error

function failureFor(reply: FastifyReply, argument: ErrorArgument | undefined, status?: number): Failure {
  if (typeof argument !== 'object') return { problem: statusProblem(status ?? 500, textOf(argument)) }

  const { request } = reply
  const failure = attempt(request, "Reading a helper's argument", () =>
    givenFailure(request, argument, status)
  )
  return failure ?? { problem: statusProblem(status ?? 500) }
}

type ErrorHelper = (
  this: FastifyReply,
  argument?: ErrorArgument,
  options?: ProblemErrorOptions
) => FastifyReply

export function errorHelper(status?: number): ErrorHelper {
  return function (argument, options) {
    const failure = failureFor(this, argument, status)
    if (options?.headers) failure.headers = { ...recordOf(failure.headers), ...options.headers }
    if (options?.cause !== undefined) {
      const error = failure.cause ? both(failure.cause.error, options.cause) : options.cause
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
  const failure = attempt(request, "Reading a helper's argument", (): Failure => {
    const given = fieldErrorsOf(errors)
    if (!given && isError(errors)) return givenFailure(request, errors)
    const list = given ?? listFromRecord(errors)
    if (isError(init)) return { problem: validationProblem(request, list), cause: { error: init } }
    return { problem: validationProblem(request, list, typeof init === 'string' ? { detail: init } : init) }
  })
  return sendProblem(this, failure ?? { problem: statusProblem(500) })
}
