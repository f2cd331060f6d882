// From findings to field errors: a key and a sentence.
import type { FastifyRequest } from 'fastify'
import { defaults, say, sentenceFor } from '../messages/index.js'
import type { FieldMessage, Locale } from '../messages/index.js'
import type { ValidationSettings } from '../options.js'
import type { FieldError, RequestPart } from '../problem/field-errors.js'
import { fieldKey, valueIn } from '../problem/field-key.js'
import type { Path } from '../problem/field-key.js'
import { cut } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import type { Finding } from '../schema/index.js'
import { scopeOf, settingsOf } from '../scope.js'
import { attempt, localeOf } from '../send/exchange.js'
import { inLocale } from '../send/translate.js'
import { typedIn } from './form.js'

export const maxKeyLength = 256

export function keyOf(path: Path): string {
  const isLong = (step: string | number): boolean => typeof step === 'string' && step.length > maxKeyLength
  const short = path.some(isLong)
    ? path.map((step) => (isLong(step) ? String(step).slice(0, maxKeyLength + 1) : step))
    : path
  return cut(fieldKey(short), maxKeyLength)
}

/** Collects the field errors of one request. Two schemas, or two parts, can ask the same of one key. */
export class Wording {
  readonly errors: FieldError[] = []
  readonly #seen = new Map<string, FieldError[]>()
  readonly #request: FastifyRequest
  readonly #settings: ValidationSettings
  readonly #locale: Locale | undefined

  constructor(request: FastifyRequest) {
    const settings = settingsOf(scopeOf(request))
    this.#request = request
    this.#settings = settings.validation
    this.#locale = localeOf(request, settings)
  }

  /** `data` is the part as it was sent. */
  add(findings: Finding[], part: RequestPart, data?: unknown): void {
    for (const finding of this.#locale ? withBlanksAsMissing(findings, data) : findings)
      this.#addOne(finding, part)
  }

  #addOne(finding: Finding, part: RequestPart): void {
    const { path, keyword, params } = finding
    const field = keyOf(path)
    const message = this.#locale
      ? inLocale(this.#request, this.#locale, (locale) => sentenceFor(finding, part, locale))
      : sentenceFor(finding, part, defaults)
    // The pointer format tells the parts apart.
    const isSame = (other: FieldError): boolean =>
      other.message === message && (other.part === part || this.#settings.format === 'fields')
    const earlier = this.#seen.get(field)
    if (earlier?.some(isSame)) return
    const error = { field, message, keyword, part, path }
    if (!earlier?.push(error)) this.#seen.set(field, [error])
    this.errors.push(this.#settings.message ? withLastWord(this.#request, error, params) : error)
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
  return typeof own === 'string' ? { ...error, message: own } : error
}
