import { channel } from 'node:diagnostics_channel'
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import { disclosureOf } from '../disclosure/disclosure.js'
import type { ProblemMessage } from '../messages/index.js'
import { logLevels } from '../options.js'
import type { LogLevel, Settings } from '../options.js'
import { validationTitle } from '../problem/field-errors.js'
import { createProblem, withStatus } from '../problem/problem.js'
import type { ProblemDetails } from '../problem/problem.js'
import { defaultsFor } from '../problem/statuses.js'
import { isError } from '../problem/values.js'
import { appOf, scopeOf, settingsOf } from '../scope.js'
import { otherMethods } from './allow.js'
import { describeException } from './exception.js'
import { attempt, enter, localeOf, stageOf, traceIdOf } from './exchange.js'
import type { Outgoing } from './exchange.js'
import { dropAbandonedHeaders, dropUnsendableHeaders, setErrorHeaders, varyOn } from './headers.js'
import { problemToJson } from './json.js'
import { logProblem } from './log.js'
import type { Cause } from './log.js'
import { problemContentType, represent } from './represent.js'
import { newTraceId } from './trace-id.js'
import { translated } from './translate.js'

/** What every source of failures hands over. */
export interface Failure {
  /** Becomes the sender's to edit. */
  problem: ProblemDetails
  /** What the `detail` says, if it is the plugin's own. */
  said?: ProblemMessage | undefined
  cause?: Cause | undefined
  /** An error's own, as it had them. */
  headers?: unknown
  /** It cut short a response that the handler may have begun to describe. */
  wasThrown?: boolean
}

const problems = channel('fastify-problem-details.problem')

/** The one way out: completes and logs a problem, sets the reply's head, and gives the body. Never throws. */
export function prepareProblem(reply: FastifyReply, failure: Failure): Outgoing {
  const { request } = reply
  const scope = scopeOf(request)
  const settings = settingsOf(scope)
  const traceId = traceIdOf(request, settings)

  let { problem } = failure
  const { said, cause = causeInHand(request, problem.status), headers, wasThrown = false } = failure
  const hadHeaders = !wasThrown || dropAbandonedHeaders(reply, problem.status)
  if (headers) setErrorHeaders(reply, headers)
  if (cause && (cause.fault !== 'request' || problem.status >= 500)) expose(request, problem, cause, settings)
  if (traceId !== undefined) problem.traceId = traceId
  const locale = localeOf(request, settings)
  const inLocale = (english: ProblemDetails): ProblemDetails =>
    locale ? translated(request, english, said, locale) : english
  if (locale) varyOn(reply.header('content-language', locale.tag), 'Accept-Language')
  if (settings.customize) problem = customized(reply, problem, inLocale(problem), cause, settings.customize)

  // RFC 9110, 15.5.6.
  if (problem.status === 405 && !reply.hasHeader('allow')) reply.header('allow', otherMethods(request))
  const json = problemToJson(inLocale(problem), request)
  const level = chooseLogLevel(reply, json, cause, settings.log)
  if (level !== false) {
    // `customize` may have changed the id, or moved it to another member.
    const line = { traceId: problem.traceId ?? traceId, cause, errors: failure.problem.errors, level }
    logProblem(request, problem, line)
  }
  const outgoing = represent(reply, problem.status, json, scope, settings)
  if (hadHeaders || headers || settings.customize || settings.log) dropUnsendableHeaders(reply)
  reply.code(outgoing.status).type(outgoing.contentType)
  // A failure that is sent as 200 would be cached as a success.
  if (outgoing.status !== problem.status) reply.header('cache-control', 'no-store')
  if (request.raw.httpVersionMajor === 1) {
    // Always set: a head that Node refused to write leaves its own phrase behind.
    reply.raw.statusMessage = settings.reasonPhrase && outgoing.status !== 200 ? ownPhrase(problem) : ''
  }
  enter(request, { name: 'problem', outgoing, wasThrown })
  if (problems.hasSubscribers)
    problems.publish({ problem: JSON.parse(json) as unknown, error: cause?.error, request, reply })
  return outgoing
}

/** Asks the `log` option. It gets a copy of the problem as it is sent, so it cannot change the response. */
function chooseLogLevel(
  reply: FastifyReply,
  json: string,
  cause: Cause | undefined,
  log: Settings['log']
): LogLevel | false | undefined {
  if (!log) return log
  const { request } = reply
  return attempt(request, 'The log option', () => {
    const level = log(JSON.parse(json) as ProblemDetails, { request, reply, error: cause?.error })
    if (
      level === undefined ||
      level === false ||
      logLevels.includes(level) ||
      Object(level) instanceof Promise
    )
      return level
    throw new TypeError(`The log option must return false, undefined or one of ${logLevels.join(', ')}.`)
  })
}

/** What an error handler of the app's sends is about the error that it was given. */
function causeInHand(request: FastifyRequest, status: number): Cause | undefined {
  const stage = stageOf(request)
  if (!('error' in stage)) return undefined
  const { error } = stage
  const isInternal = attempt(
    request,
    'Reading the thrown value',
    () => isError(error) && disclosureOf(error, status) === 'internal'
  )
  return { error, fault: isInternal ? 'server' : undefined }
}

/** For bytes that never became a request, and so can pass through none of the app's callbacks. */
export function prepareWithoutRequest(
  fastify: FastifyInstance,
  { problem, said }: Failure,
  error: { code?: string }
): Outgoing & { headers: object } {
  const [locale] = settingsOf(fastify).locales ?? []
  const traceId = settingsOf(fastify).traceId === false ? undefined : newTraceId()
  if (settingsOf(fastify).log !== false && appOf(fastify).logsRequests())
    fastify.log.info({ traceId, problem, error: { code: error.code } }, problem.title)
  const body = JSON.stringify({
    ...(locale ? translated(undefined, problem, said, locale) : problem),
    traceId
  })
  if (problems.hasSubscribers) problems.publish({ problem: JSON.parse(body) as unknown, error })
  return {
    status: problem.status,
    contentType: problemContentType,
    body,
    headers: locale ? { 'content-language': locale.tag } : {}
  }
}

function expose(
  request: FastifyRequest,
  problem: ProblemDetails,
  { error }: Cause,
  settings: Settings
): void {
  const { exposeErrors } = settings
  const isExposed =
    typeof exposeErrors === 'boolean'
      ? exposeErrors
      : attempt(request, 'The exposeErrors option', () => exposeErrors(request))
  const exception =
    isExposed === true && attempt(request, 'Describing the error', () => describeException(error))
  if (!exception) return
  if (exception.message && exception.message !== problem.title) problem.detail ??= exception.message
  problem.exception = exception
}

/** `customize` gets the problem as the client would. What it leaves of a translation is English again, for the log. */
function customized(
  reply: FastifyReply,
  english: ProblemDetails,
  shown: ProblemDetails,
  cause: Cause | undefined,
  customize: NonNullable<Settings['customize']>
): ProblemDetails {
  const { request } = reply
  // A deep copy each, so that no edit reaches the app's objects, and a callback that throws leaves no trace.
  const json = problemToJson(shown, request)
  const settled = (draft: ProblemDetails): ProblemDetails => {
    if (draft.title === shown.title) draft.title = english.title
    if (draft.detail === shown.detail) draft.detail = english.detail
    return draft.status === english.status
      ? createProblem(draft)
      : withStatus(draft, english.status, draft.status)
  }

  const edited = attempt(request, 'The customize option', () => {
    const draft = JSON.parse(json) as ProblemDetails
    const result: unknown = customize(draft, { request, reply, error: cause?.error })
    return result instanceof Promise ? (result as never) : settled(draft)
  })
  return edited ?? settled(JSON.parse(json) as ProblemDetails)
}

/** An empty phrase makes Node use its own. */
function ownPhrase({ title, status }: ProblemDetails): string {
  const isOwn = title !== defaultsFor(status).title && title !== validationTitle
  return isOwn && /^[\x20-\x7e]{1,64}$/.test(title) ? title : ''
}
