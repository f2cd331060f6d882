// A problem is built and logged in English. Only the texts that the plugin wrote are translated for the client.
import type { FastifyRequest } from 'fastify'
import { asText } from '../data/values.js'
import { defaults, formatProblemMessage } from '../messages/index.js'
import type { Locale, ProblemMessage } from '../messages/index.js'
import type { Failure } from '../problem/failure.js'
import { validationTitle } from '../problem/field-errors.js'
import type { NamedStatus } from '../problem/phrases.js'
import { createStatusProblem } from '../problem/problem.js'
import type { ProblemDetails } from '../problem/problem.js'
import { getStatusDefaults } from '../problem/statuses.js'
import { logSideError } from './request-context.js'

/** A failure whose `detail` is one of the plugin's messages, and can therefore be translated. */
export function createPluginFailure(status: number, detailMessage: ProblemMessage): Failure {
  return {
    problem: createStatusProblem(status, formatProblemMessage(defaults, detailMessage)),
    detailMessage
  }
}

/** Calls `format` with the locale. The app's own locale can throw or give no text, and then the default message is used. */
export function formatInLocale(
  request: FastifyRequest | undefined,
  locale: Locale,
  format: (locale: Locale) => string
): string {
  try {
    return asText(format(locale)) ?? format(defaults)
  } catch (error) {
    if (request) logSideError(request, 'A locale failed', error)
    return format(defaults)
  }
}

/** A copy of the problem in which a default `title` and the plugin's own `detail` are in the locale's language. */
export function translateProblem(
  request: FastifyRequest | undefined,
  problem: ProblemDetails,
  detailMessage: Failure['detailMessage'],
  locale: Locale
): ProblemDetails {
  const { title, status, detail } = problem
  const copy = { ...problem }
  const translate = (message: ProblemMessage): string =>
    formatInLocale(request, locale, (words) => formatProblemMessage(words, message))

  if (title === validationTitle) copy.title = translate({ key: 'validationTitle', facts: {} })
  else if (title === getStatusDefaults(status).title)
    copy.title = locale.titles[status as NamedStatus] ?? locale.titles[status < 500 ? '4xx' : '5xx'] ?? title

  const message = detailMessage as ProblemMessage | undefined
  // `customize` may have replaced the detail with the app's own text.
  if (message && detail === formatProblemMessage(defaults, message)) copy.detail = translate(message)
  return copy
}
