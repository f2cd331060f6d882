// The options `exposeErrors`, `customize` and `log`. If one throws, that is logged and the problem goes out without it.
import type { FastifyReply, FastifyRequest } from 'fastify'
import { logLevels } from '../options.js'
import type { CustomizeContext, LogLevel } from '../options.js'
import type { Cause } from '../problem/failure.js'
import { changeStatus, createProblem } from '../problem/problem.js'
import type { ProblemDetails } from '../problem/problem.js'
import type { Settings } from '../settings.js'
import { describeException } from './exception.js'
import { problemToJson } from './json.js'
import { getLocale, runGuarded } from './request-context.js'

/** Adds the error's message and stack to the problem, if the option says so. */
export function applyExposeErrors(
  request: FastifyRequest,
  problem: ProblemDetails,
  { error, blame }: Cause,
  option: Settings['exposeErrors']
): void {
  // The 4xx for a bad request says all that there is to know.
  if (blame === 'request' && problem.status < 500) return
  const isExposed =
    typeof option === 'boolean'
      ? option
      : runGuarded(request, 'The exposeErrors option', () => option(request))
  const exception =
    isExposed === true && runGuarded(request, 'Describing the error', () => describeException(error))
  if (!exception) return
  if (exception.message && exception.message !== problem.title) problem.detail ??= exception.message
  problem.exception = exception
}

/** Lets `customize` edit the problem as the client would get it (`translated`), and returns the result in English. */
export function applyCustomize(
  reply: FastifyReply,
  english: ProblemDetails,
  translated: ProblemDetails,
  cause: Cause | undefined,
  customize: NonNullable<Settings['customize']>
): ProblemDetails {
  const { request } = reply
  // The callback edits a deep copy, so that it changes none of the app's objects and leaves no trace if it throws.
  const json = problemToJson(translated, request)
  const toEnglish = (draft: ProblemDetails): ProblemDetails => {
    if (draft.title === translated.title) draft.title = english.title
    if (draft.detail === translated.detail) draft.detail = english.detail
    return draft.status === english.status
      ? createProblem(draft)
      : changeStatus(draft, english.status, draft.status)
  }

  const edited = runGuarded(request, 'The customize option', () => {
    const draft = JSON.parse(json) as ProblemDetails
    const result: unknown = customize(draft, createContext(reply, cause))
    // `runGuarded` reports a promise as a mistake.
    return result instanceof Promise ? (result as never) : toEnglish(draft)
  })
  return edited ?? toEnglish(JSON.parse(json) as ProblemDetails)
}

/** Asks the `log` option. It gets a copy of the problem as it is sent, so it cannot change the response. */
export function chooseLogLevel(
  reply: FastifyReply | undefined,
  json: string,
  cause: Cause | undefined,
  log: Settings['log']
): LogLevel | false | undefined {
  if (!log) return log
  if (!reply) return undefined
  const { request } = reply
  return runGuarded(request, 'The log option', () => {
    const level = log(JSON.parse(json) as ProblemDetails, createContext(reply, cause))
    const isValid = level === undefined || level === false || logLevels.includes(level)
    if (isValid || (level as unknown) instanceof Promise) return level
    throw new TypeError(`The log option must return false, undefined or one of ${logLevels.join(', ')}.`)
  })
}

function createContext(reply: FastifyReply, cause: Cause | undefined): CustomizeContext {
  const { request } = reply
  return { request, reply, error: cause?.error, language: getLocale(request)?.tag }
}
