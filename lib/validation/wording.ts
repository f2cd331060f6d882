// The field errors of one request, in its language and with the app's last word.
import type { FastifyRequest } from 'fastify'
import { defaults, say, sentenceFor } from '../messages/index.js'
import type { FieldMessage, Locale } from '../messages/index.js'
import type { ValidationSettings } from '../options.js'
import type { FieldError, RequestPart } from '../problem/field-errors.js'
import { valueIn } from '../problem/field-key.js'
import type { UnknownRecord } from '../problem/values.js'
import type { Finding } from '../schema/index.js'
import { scopeOf, settingsOf } from '../scope.js'
import { attempt, localeOf } from '../send/exchange.js'
import { inLocale } from '../send/translate.js'
import { defaultFieldError, fieldError, keyOf } from './field-error.js'
import { typedIn } from './form.js'

/** Collects the field errors of one request. Two schemas, or two parts, can ask the same of one key. */
export class Wording {
  readonly errors: FieldError[] = []
  readonly settings: ValidationSettings
  readonly #seen = new Map<string, FieldError[]>()
  readonly #request: FastifyRequest
  readonly #locale: Locale | undefined

  constructor(request: FastifyRequest) {
    const settings = settingsOf(scopeOf(request))
    this.#request = request
    this.settings = settings.validation
    this.#locale = localeOf(request, settings)
  }

  /** `data` is the part as it was sent. */
  add(findings: Finding[], part: RequestPart, data?: unknown): void {
    for (const finding of this.#locale ? withBlanksAsMissing(findings, data) : findings)
      this.#addOne(finding, part)
  }

  #addOne(finding: Finding, part: RequestPart): void {
    const error = this.#locale
      ? fieldError(
          finding,
          part,
          inLocale(this.#request, this.#locale, (locale) => sentenceFor(finding, part, locale))
        )
      : defaultFieldError(finding, part)
    const earlier = this.#seen.get(error.field)
    if (!earlier) this.#seen.set(error.field, [error])
    else if (earlier.some((other) => this.#areSame(error, other))) return
    else earlier.push(error)
    this.errors.push(this.settings.message ? withLastWord(this.#request, error, finding.params) : error)
  }

  /** The pointer format tells the parts apart. */
  #areSame(one: FieldError, other: FieldError): boolean {
    return one.message === other.message && (one.part === other.part || this.settings.format === 'fields')
  }
}

/** About the name, and so no matter of what was typed. */
const aboutNames = /^(?:(?:additional|unevaluated)Properties|propertyNames|false schema)$/

/** To a person, an input that is left blank is a missing one, and gets one message. */
function withBlanksAsMissing(findings: Finding[], data: unknown): Finding[] {
  const isBlank = ({ path, keyword }: Finding): boolean => {
    const value = typedIn(valueIn(data, path))
    return typeof value === 'string' && value.trim() === '' && path.length > 0 && !aboutNames.test(keyword)
  }
  const blanks = new Map<string, Finding>()
  const kept = findings.map((finding) => {
    if (!isBlank(finding)) return finding
    const { path, textIfMissing } = finding
    const text = textIfMissing ?? finding.text
    const earlier = blanks.get(keyOf(path))
    if (earlier) return void (earlier.text ??= text)
    const missing = { path, text, keyword: 'required', params: { missingProperty: path.at(-1) } }
    blanks.set(keyOf(path), missing)
    return missing
  })
  return kept.filter((finding) => finding !== undefined)
}

/** An error about the body as a whole: under `$` where it cannot be parsed. */
export function bodyError(
  request: FastifyRequest,
  keyword: string,
  said: FieldMessage,
  params: UnknownRecord = { ...said.facts }
): FieldError {
  const place = { part: 'body', path: [] } as const
  const message = inLocale(request, localeOf(request) ?? defaults, (locale) => say(locale, said, place))
  return withLastWord(
    request,
    { field: keyword === 'malformedBody' ? '$' : '', message, keyword, ...place },
    params
  )
}

function withLastWord(
  request: FastifyRequest,
  error: FieldError & { part: RequestPart },
  params: UnknownRecord
): FieldError {
  const { message: reword } = settingsOf(scopeOf(request)).validation
  if (!reword) return error
  const { field, part, keyword, message } = error
  const own = attempt(request, 'The validation.message option', () =>
    reword({ field, part, keyword, params: { ...params }, message }, request)
  )
  return typeof own === 'string' ? { ...error, message: own, json: undefined } : error
}
