// From a failure to a response: the finished problem, with its status, headers and form.
import type { FastifyInstance, FastifyReply } from 'fastify'
import type { Failure } from '../problem/failure.js'
import { validationTitle } from '../problem/field-errors.js'
import type { ProblemDetails } from '../problem/problem.js'
import { getStatusDefaults } from '../problem/statuses.js'
import { getScope, getSettings } from '../scope.js'
import type { Settings } from '../settings.js'
import { listOtherMethods } from './allowed-methods.js'
import { finishProblem } from './finish.js'
import type { FinishedProblem } from './finish.js'
import {
  addVary,
  dropAbandonedHeaders,
  dropCopiedHeaders,
  dropUnsendableHeaders,
  setErrorHeaders
} from './headers.js'
import { problemContentType, renderProblem } from './represent.js'
import type { PreparedResponse } from './represent.js'
import { getLocale } from './request-context.js'
import { createReview } from './review.js'

/** Finishes the problem, sets the reply's status and headers, and returns the body to send. Never throws. */
export function prepareProblem(reply: FastifyReply, failure: Failure): PreparedResponse {
  const { request } = reply
  const scope = getScope(request)
  const settings = getSettings(scope)
  const locale = getLocale(request, settings)

  // These headers are set first, so that `customize` can change them.
  let mayHaveAppHeaders = true
  if (failure.upstreamHeaders) dropCopiedHeaders(reply, failure.upstreamHeaders)
  if (failure.wasThrown) mayHaveAppHeaders = dropAbandonedHeaders(reply, failure.problem.status)
  if (failure.headers) setErrorHeaders(reply, failure.headers)
  if (locale) addVary(reply.header('content-language', locale.tag), 'Accept-Language')

  const review = settings.undeclared && !request.is404 ? createReview(request, failure, settings) : undefined
  const deliver = ({ problem, json }: FinishedProblem): PreparedResponse => {
    const response = renderProblem(reply, problem.status, json, scope, settings)
    // Tuning: the check is skipped if the reply has only the plugin's own headers. That saves 2% on the benchmark's `thrown` row.
    if (mayHaveAppHeaders || failure.headers || settings.customize || settings.log)
      dropUnsendableHeaders(reply)
    setResponseHead(reply, problem, response, settings)
    return response
  }
  return finishProblem(failure, { scope, reply, review, deliver })
}

function setResponseHead(
  reply: FastifyReply,
  problem: ProblemDetails,
  response: PreparedResponse,
  settings: Settings
): void {
  const { request } = reply
  // A 405 must have `Allow` (RFC 9110, 15.5.6).
  if (problem.status === 405 && !reply.hasHeader('allow')) reply.header('allow', listOtherMethods(request))
  reply.code(response.status).type(response.contentType)
  // An `alwaysOk` envelope sends a failure as 200, which a cache would store as a success.
  if (response.status !== problem.status) reply.header('cache-control', 'no-store')
  if (request.raw.httpVersionMajor === 1) {
    // An empty phrase makes Node use the standard one. It also clears that of an earlier head which Node refused.
    reply.raw.statusMessage = settings.reasonPhrase && response.status !== 200 ? getCustomPhrase(problem) : ''
  }
}

function getCustomPhrase({ title, status }: ProblemDetails): string {
  const isCustom = title !== getStatusDefaults(status).title && title !== validationTitle
  return isCustom && /^[\x20-\x7e]{1,64}$/.test(title) ? title : ''
}

/** For bytes that never became a request, and so have no reply. */
export function prepareWithoutRequest(
  scope: FastifyInstance,
  failure: Failure
): PreparedResponse & { headers: object } {
  const body = finishProblem(failure, { scope, reply: undefined, deliver: ({ json }) => json })
  const locale = getLocale(undefined, getSettings(scope))
  const headers = locale ? { 'content-language': locale.tag } : {}
  return { status: failure.problem.status, contentType: problemContentType, body, headers }
}
