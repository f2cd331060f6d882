// The state of a request that is failing. A request that succeeds never has any, and only this file writes it.
import type { FastifyReply, FastifyRequest } from 'fastify'
import type { Locale } from '../messages/index.js'
import { textOf } from '../problem/values.js'
import { scopeOf, settingsOf } from '../scope.js'
import { localeNamed, preferredLocale } from './language.js'
import { logError } from './log.js'
import { defaultTraceId } from './trace-id.js'

/** A problem in the form that goes on the wire. */
export interface Outgoing {
  status: number
  contentType: string
  body: string
}

/** One of the app's error handlers has `error`. */
export interface Handling {
  name: 'handling'
  error: unknown
  /** The reply's status when the handler got it. */
  status: number
  /** For a handler above the plugin's scope, which has no say in how a failure looks: the headers that it found. */
  outerHeaders: ReturnType<FastifyReply['getHeaders']> | undefined
  /** Where the request is again if the handler passes the error on. */
  before: Stage
}

export type Stage =
  | { name: 'open' }
  /** The app is sending an error status, which is therefore not a later error's own. A handler does so for `error`. */
  | { name: 'answered'; error?: unknown }
  /** `handlerTimeout` has taken the reply, and its error is still in the `onError` hooks. */
  | { name: 'timedOut' }
  | Handling
  /** A problem is on its way. After a thrown one, a handler that is still running has lost the reply. */
  | { name: 'problem'; outgoing: Outgoing; wasThrown: boolean; isInHooks?: true }

interface Exchange {
  traceId: string | undefined
  locale: Locale | undefined
  stage: Stage
}

export const open: Stage = { name: 'open' }
export const timedOut: Stage = { name: 'timedOut' }
export const answered: Stage = { name: 'answered' }

const exchangeKey = Symbol.for('fastify-problem-details.exchange')

type Tracked = FastifyRequest & { [exchangeKey]?: Exchange }

function exchangeOf(request: Tracked): Exchange {
  return (request[exchangeKey] ??= { traceId: undefined, locale: undefined, stage: open })
}

export function stageOf(request: Tracked): Stage {
  return request[exchangeKey]?.stage ?? open
}

export function enter(request: FastifyRequest, stage: Stage): void {
  exchangeOf(request).stage = stage
}

/** The same id for every log line about one request. */
export function traceIdOf(
  request: FastifyRequest,
  settings = settingsOf(scopeOf(request))
): string | undefined {
  const { traceId: custom } = settings
  if (custom === false) return undefined
  const exchange = exchangeOf(request)
  if (exchange.traceId === undefined) {
    // Set first: it stands if the app's function fails, and that failure is logged under it.
    exchange.traceId = defaultTraceId(request.raw.headers.traceparent)
    const given = custom && attempt(request, 'The traceId option', () => custom(request))
    if (typeof given === 'string' && given !== '') exchange.traceId = given
  }
  return exchange.traceId
}

/** The same for all that is said to one request. `undefined` without the `locales` option. */
export function localeOf(
  request: FastifyRequest,
  settings = settingsOf(scopeOf(request))
): Locale | undefined {
  const { locales, language } = settings
  if (!locales) return undefined
  const exchange = exchangeOf(request)
  if (!exchange.locale) {
    const named = language && textOf(attempt(request, 'The language option', () => language(request)))
    exchange.locale =
      (named ? localeNamed(named, locales) : undefined) ??
      preferredLocale(request.headers['accept-language'], locales) ??
      locales[0]
  }
  return exchange.locale
}

/** Logs something that went wrong beside the problem itself. */
export function logSetback(request: FastifyRequest, message: string, error: unknown): void {
  logError(request.log, { traceId: traceIdOf(request) }, error, message)
}

/** Runs code of the app's. If it throws, that is logged, and the result is `undefined`. */
export function attempt<Result>(
  request: FastifyRequest,
  what: string,
  run: () => Result
): Result | undefined {
  try {
    const result = run()
    if (!(result instanceof Promise)) return result
    result.catch((error: unknown) => logSetback(request, `${what} failed`, error))
    throw new TypeError(`${what} must be synchronous, and returned a promise.`)
  } catch (error) {
    logSetback(request, `${what} failed`, error)
    return undefined
  }
}
