// From a failure to its finished problem and its log line. Every problem passes through here, whatever its source, and
// whether or not it becomes a response.
import { channel } from 'node:diagnostics_channel'
import type { FastifyInstance, FastifyReply } from 'fastify'
import { logProblem } from '../log/lines.js'
import type { Failure } from '../problem/failure.js'
import type { ProblemDetails } from '../problem/problem.js'
import { getScope, getSettings } from '../scope.js'
import type { Settings } from '../settings.js'
import { applyCustomize, applyExposeErrors, chooseLogLevel } from './callbacks.js'
import { problemToJson } from './json.js'
import { getLocale, getTraceId } from './request-context.js'
import { createTraceId } from './trace-id.js'
import { translateProblem } from './translate.js'

const problemChannel = channel('fastify-problem-details.problem')

export interface FinishedProblem {
  /** In English, as it is logged. */
  problem: ProblemDetails
  /** In the client's language. */
  json: string
}

export interface Finishing<Result> {
  /** The scope whose options hold. */
  scope: FastifyInstance
  /** There is none for bytes that never became a request. The app's callbacks all need one, so then none of them runs. */
  reply: FastifyReply | undefined
  /** Sees the problem before it is logged, and may give another failure to finish in its place. */
  review?: ((finished: FinishedProblem) => Failure | undefined) | undefined
  /** Takes the problem before it is published, so that a subscriber sees the reply's final status and headers. */
  deliver: (finished: FinishedProblem) => Result
}

/** Adds the trace id, applies `customize` and the language, logs the problem and publishes it. Never throws. */
export function finishProblem<Result>(failure: Failure, finishing: Finishing<Result>): Result {
  const { scope, reply, review, deliver } = finishing
  const { cause } = failure
  const request = reply?.request
  const settings = getSettings(scope)
  const traceId = request
    ? getTraceId(request, settings)
    : settings.traceId === false
      ? undefined
      : createTraceId()

  const finished = completeProblem(failure, traceId, reply, settings)
  const replacement = review?.(finished)
  if (replacement) return finishProblem(replacement, { ...finishing, review: undefined })

  const { problem, json } = finished
  const level = chooseLogLevel(reply, json, cause, settings.log)
  // `customize` may have changed the id, or moved it to another member.
  if (level !== false)
    logProblem(request ?? scope, problem, {
      traceId: problem.traceId ?? traceId,
      cause,
      errors: failure.problem.errors,
      level
    })

  const result = deliver(finished)
  if (problemChannel.hasSubscribers)
    problemChannel.publish({
      problem: JSON.parse(json) as unknown,
      error: cause?.error,
      ...(reply && { request, reply })
    })
  return result
}

function completeProblem(
  { problem, cause, detailMessage }: Failure,
  traceId: string | undefined,
  reply: FastifyReply | undefined,
  settings: Settings
): FinishedProblem {
  const request = reply?.request
  const locale = getLocale(request, settings)
  const translate = (english: ProblemDetails): ProblemDetails =>
    locale ? translateProblem(request, english, detailMessage, locale) : english

  if (request && cause) applyExposeErrors(request, problem, cause, settings.exposeErrors)
  if (traceId !== undefined) problem.traceId = traceId
  if (reply && settings.customize)
    problem = applyCustomize(reply, problem, translate(problem), cause, settings.customize)
  return { problem, json: problemToJson(translate(problem), request) }
}

/** The finished problem as plain JSON data. Nothing is put on the reply. */
export function finishAsData(reply: FastifyReply, failure: Failure): ProblemDetails {
  const deliver = ({ json }: FinishedProblem): ProblemDetails => JSON.parse(json) as ProblemDetails
  return finishProblem(failure, { scope: getScope(reply.request), reply, deliver })
}
