// What all parts of the plugin share about one failing request: its trace id, its locale, and safe calls into the app.
import type { FastifyRequest } from 'fastify'
import { asText } from '../data/values.js'
import { logError } from '../log/lines.js'
import type { Locale } from '../messages/index.js'
import { getScope, getSettings } from '../scope.js'
import type { Settings } from '../settings.js'
import { findLocale, negotiateLocale } from './language.js'
import { chooseTraceId } from './trace-id.js'

const traceIdKey = Symbol.for('fastify-problem-details.traceId')
const localeKey = Symbol.for('fastify-problem-details.locale')

type FailingRequest = FastifyRequest & { [traceIdKey]?: string; [localeKey]?: Locale | undefined }

/** The id in the request's problem and in each of its log lines. `undefined` under `traceId: false`. */
export function getTraceId(
  request: FailingRequest,
  settings = getSettings(getScope(request))
): string | undefined {
  const { traceId: option } = settings
  if (option === false) return undefined
  if (request[traceIdKey] === undefined) {
    // The default is stored first. If the app's function throws, that error is logged under the default id.
    request[traceIdKey] = chooseTraceId(request.raw.headers.traceparent)
    const custom = option && asText(runGuarded(request, 'The traceId option', () => option(request)))
    if (custom) request[traceIdKey] = custom
  }
  return request[traceIdKey]
}

/** The locale of all messages in the request's response. `undefined` without the `locales` option. */
export function getLocale(request: FailingRequest): Locale | undefined
export function getLocale(request: FailingRequest | undefined, settings: Settings): Locale | undefined
export function getLocale(
  request: FailingRequest | undefined,
  settings = getSettings(getScope(request as FailingRequest))
): Locale | undefined {
  const { locales, language } = settings
  if (!locales || !request) return locales?.[0]
  if (!request[localeKey]) {
    const tag = language && asText(runGuarded(request, 'The language option', () => language(request)))
    request[localeKey] =
      (tag ? findLocale(tag, locales) : undefined) ??
      negotiateLocale(request.headers['accept-language'], locales) ??
      locales[0]
  }
  return request[localeKey]
}

/** Logs an error that is not the problem's cause, such as that of a callback or a hook. The `log` option does not apply. */
export function logSideError(request: FastifyRequest, message: string, error: unknown): void {
  logError(request.log, { traceId: getTraceId(request) }, error, message)
}

/** Runs code that the app supplied. If it throws or returns a promise, this logs the error and returns `undefined`. */
export function runGuarded<Result>(
  request: FastifyRequest,
  subject: string,
  run: () => Result
): Result | undefined {
  try {
    const result = run()
    if (!(result instanceof Promise)) return result
    result.catch((error: unknown) => logSideError(request, `${subject} failed`, error))
    throw new TypeError(`${subject} must be synchronous, and returned a promise.`)
  } catch (error) {
    logSideError(request, `${subject} failed`, error)
    return undefined
  }
}
