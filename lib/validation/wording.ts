// From findings to field errors: a key and a sentence.
import type { FastifyRequest } from 'fastify'
import { defaults, say, sentenceFor } from '../messages/index.js'
import type { FieldMessage } from '../messages/index.js'
import type { FieldError, RequestPart } from '../problem/field-errors.js'
import { fieldKey } from '../problem/field-key.js'
import type { Path } from '../problem/field-key.js'
import { cut } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import type { Finding } from '../schema/index.js'
import { scopeOf, settingsOf } from '../scope.js'
import { attempt } from '../send/exchange.js'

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
  readonly #seen = new Map<string, { message: string; part: RequestPart }[]>()

  constructor(readonly request: FastifyRequest) {}

  add(finding: Finding, part: RequestPart): void {
    const { path, keyword, params } = finding
    const field = keyOf(path)
    const message = sentenceFor(finding, part, defaults)
    // The pointer format tells the parts apart.
    const isApart = settingsOf(scopeOf(this.request)).validation.format === 'pointers'
    const earlier = this.#seen.get(field)
    if (earlier?.some((one) => one.message === message && (one.part === part || !isApart))) return
    if (!earlier?.push({ message, part })) this.#seen.set(field, [{ message, part }])
    this.errors.push(withLastWord(this.request, { field, message, keyword, part, path }, params))
  }
}

/** An error about the body as a whole: under `$` where it cannot be parsed. */
export function bodyError(
  request: FastifyRequest,
  keyword: string,
  said: FieldMessage,
  params: UnknownRecord = {}
): FieldError {
  const place = { part: 'body', path: [] } as const
  const field = keyword === 'malformedBody' ? '$' : ''
  return withLastWord(request, { field, message: say(defaults, said, place), keyword, ...place }, params)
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
