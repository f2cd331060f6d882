// From a failure to its response and its log line. Every problem passes through here, whatever its source.
import { channel } from 'node:diagnostics_channel'
import type { FastifyInstance, FastifyReply } from 'fastify'
import { logProblem } from '../log/lines.js'
import type { Failure } from '../problem/failure.js'
import { validationTitle } from '../problem/field-errors.js'
import type { ProblemDetails } from '../problem/problem.js'
import { getStatusDefaults } from '../problem/statuses.js'
import { getAppState, getScope, getSettings } from '../scope.js'
import type { Settings } from '../settings.js'
import { listOtherMethods } from './allowed-methods.js'
import { applyCustomize, applyExposeErrors, chooseLogLevel } from './callbacks.js'
import { addVary, dropAbandonedHeaders, dropUnsendableHeaders, setErrorHeaders } from './headers.js'
import { problemToJson } from './json.js'
import { problemContentType, renderProblem } from './represent.js'
import type { PreparedResponse } from './represent.js'
import { getLocale, getTraceId } from './request-context.js'
import { createTraceId } from './trace-id.js'
import { translateProblem } from './translate.js'

const problemChannel = channel('fastify-problem-details.problem')

/** Completes the problem, logs it, sets the reply's status and headers, and returns the body to send. Never throws. */
export function prepareProblem(reply: FastifyReply, failure: Failure): PreparedResponse {
  const { request } = reply
  const { cause, detailMessage } = failure
  const scope = getScope(request)
  const settings = getSettings(scope)
  const traceId = getTraceId(request, settings)
  const locale = getLocale(request, settings)
  const translate = (english: ProblemDetails): ProblemDetails =>
    locale ? translateProblem(request, english, detailMessage, locale) : english

  // These headers are set first, so that `customize` can change them.
  let mayHaveAppHeaders = true
  if (failure.wasThrown) mayHaveAppHeaders = dropAbandonedHeaders(reply, failure.problem.status)
  if (failure.headers) setErrorHeaders(reply, failure.headers)
  if (locale) addVary(reply.header('content-language', locale.tag), 'Accept-Language')

  // `problem` stays in English, for the log. Only the JSON is translated.
  let { problem } = failure
  if (cause) applyExposeErrors(request, problem, cause, settings.exposeErrors)
  if (traceId !== undefined) problem.traceId = traceId
  if (settings.customize)
    problem = applyCustomize(reply, problem, translate(problem), cause, settings.customize)
  const json = problemToJson(translate(problem), request)

  const level = chooseLogLevel(reply, json, cause, settings.log)
  if (level !== false) {
    // `customize` may have changed the id, or moved it to another member.
    logProblem(request, problem, {
      traceId: problem.traceId ?? traceId,
      cause,
      errors: failure.problem.errors,
      level
    })
  }

  const response = renderProblem(reply, problem.status, json, scope, settings)
  // Tuning: the check is skipped if the reply has only the plugin's own headers. That saves 2% on the benchmark's `thrown` row.
  if (mayHaveAppHeaders || failure.headers || settings.customize || settings.log) dropUnsendableHeaders(reply)
  setResponseHead(reply, problem, response, settings)
  if (problemChannel.hasSubscribers)
    problemChannel.publish({ problem: JSON.parse(json) as unknown, error: cause?.error, request, reply })
  return response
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

/** For bytes that never became a request. The app's callbacks all need a request, so none of them runs. */
export function prepareWithoutRequest(
  fastify: FastifyInstance,
  { problem, detailMessage }: Failure,
  error: { code?: string }
): PreparedResponse & { headers: object } {
  const settings = getSettings(fastify)
  const [locale] = settings.locales ?? []
  const traceId = settings.traceId === false ? undefined : createTraceId()
  if (settings.log !== false && getAppState(fastify).logsRequests())
    fastify.log.info({ traceId, problem, error: { code: error.code } }, problem.title)

  const shown = locale ? translateProblem(undefined, problem, detailMessage, locale) : problem
  const body = JSON.stringify({ ...shown, traceId })
  if (problemChannel.hasSubscribers) problemChannel.publish({ problem: JSON.parse(body) as unknown, error })
  const headers = locale ? { 'content-language': locale.tag } : {}
  return { status: problem.status, contentType: problemContentType, body, headers }
}
