// Turns findings into the field errors of one request: in its language, without repeats, and through the
// `validation.message` option.
import type { FastifyRequest } from 'fastify'
import type { UnknownRecord } from '../data/values.js'
import { defaults, describeFinding, formatFieldMessage } from '../messages/index.js'
import type { FieldMessage, Locale } from '../messages/index.js'
import type { FieldError, RequestPart } from '../problem/field-errors.js'
import type { Finding } from '../problem/finding.js'
import { getScope, getSettings } from '../scope.js'
import { getLocale, runGuarded } from '../send/request-context.js'
import { formatInLocale } from '../send/translate.js'
import type { ValidationSettings } from '../settings.js'
import { createFieldError, getDefaultFieldError } from './field-error.js'

/** Two schemas, or two parts of the request, can give one field the same message. It is kept once. */
export class FieldErrorCollector {
  readonly errors: FieldError[] = []
  readonly settings: ValidationSettings
  readonly #seen = new Map<string, FieldError[]>()
  readonly #request: FastifyRequest
  readonly #locale: Locale | undefined

  constructor(request: FastifyRequest) {
    const settings = getSettings(getScope(request))
    this.#request = request
    this.settings = settings.validation
    this.#locale = getLocale(request, settings)
  }

  add(findings: Finding[], part: RequestPart): void {
    for (const finding of findings) this.#addOne(finding, part)
  }

  #addOne(finding: Finding, part: RequestPart): void {
    const error = this.#locale
      ? createFieldError(
          finding,
          part,
          formatInLocale(this.#request, this.#locale, (locale) => describeFinding(finding, part, locale))
        )
      : getDefaultFieldError(finding, part)
    const earlier = this.#seen.get(error.field)
    if (!earlier) this.#seen.set(error.field, [error])
    else if (earlier.some((other) => this.#areSame(error, other))) return
    else earlier.push(error)
    this.errors.push(this.settings.message ? applyMessageOption(this.#request, error, finding.params) : error)
  }

  /** The pointer format shows which part a field is in, so there equal messages for two parts both stay. */
  #areSame(one: FieldError, other: FieldError): boolean {
    return one.message === other.message && (one.part === other.part || this.settings.format === 'fields')
  }
}

/** An error about the body as a whole. Its key is `$` if the body cannot be parsed, and otherwise `""`. */
export function createBodyFieldError(
  request: FastifyRequest,
  keyword: string,
  fieldMessage: FieldMessage,
  params: UnknownRecord = { ...fieldMessage.facts }
): FieldError {
  const place = { part: 'body', path: [] } as const
  const message = formatInLocale(request, getLocale(request) ?? defaults, (locale) =>
    formatFieldMessage(locale, fieldMessage, place)
  )
  return applyMessageOption(
    request,
    { field: keyword === 'malformedBody' ? '$' : '', message, keyword, ...place },
    params
  )
}

function applyMessageOption(
  request: FastifyRequest,
  error: FieldError & { part: RequestPart },
  params: UnknownRecord
): FieldError {
  const { message: option } = getSettings(getScope(request)).validation
  if (!option) return error
  const { field, part, keyword, message } = error
  const custom = runGuarded(request, 'The validation.message option', () =>
    option({ field, part, keyword, params: { ...params }, message }, request)
  )
  return typeof custom === 'string' ? { ...error, message: custom } : error
}
