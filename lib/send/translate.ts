// A problem is made, and logged, in English. Only what is the plugin's own in it is put into another language.
import type { FastifyRequest } from 'fastify'
import { defaults, tell } from '../messages/index.js'
import type { Locale, ProblemMessage } from '../messages/index.js'
import { validationTitle } from '../problem/field-errors.js'
import type { NamedStatus } from '../problem/phrases.js'
import { statusProblem } from '../problem/problem.js'
import type { ProblemDetails } from '../problem/problem.js'
import { defaultsFor } from '../problem/statuses.js'
import { textOf } from '../problem/values.js'
import { logSetback } from './exchange.js'

/** A problem whose `detail` is the plugin's own, with the message that a locale can say anew. */
export function ownProblem(
  status: number,
  said: ProblemMessage
): { problem: ProblemDetails; said: ProblemMessage } {
  return { problem: statusProblem(status, tell(defaults, said)), said }
}

/** A locale of the app's own can fail, and then the default words stand. */
export function inLocale(
  request: FastifyRequest | undefined,
  locale: Locale,
  run: (locale: Locale) => string
): string {
  try {
    return textOf(run(locale)) ?? run(defaults)
  } catch (error) {
    if (request) logSetback(request, 'A locale failed', error)
    return run(defaults)
  }
}

export function translated(
  request: FastifyRequest | undefined,
  problem: ProblemDetails,
  said: ProblemMessage | undefined,
  locale: Locale
): ProblemDetails {
  const { title, status, detail } = problem
  const copy = { ...problem }
  const told = (message: ProblemMessage): string => inLocale(request, locale, (words) => tell(words, message))
  if (title === validationTitle) copy.title = told({ key: 'validationTitle', facts: {} })
  else if (title === defaultsFor(status).title)
    copy.title = locale.titles[status as NamedStatus] ?? locale.titles[status < 500 ? '4xx' : '5xx'] ?? title
  if (said && detail === tell(defaults, said)) copy.detail = told(said)
  return copy
}
