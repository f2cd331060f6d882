import type { FastifyRequest } from 'fastify'
import { disclosureOf } from '../disclosure/disclosure.js'
import type { FieldError, FieldErrorList, RequestPart } from '../problem/field-errors.js'
import { fieldKey } from '../problem/field-key.js'
import type { Path } from '../problem/field-key.js'
import { cut, isRecord, recordOf } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import { scopeOf, settingsOf } from '../scope.js'
import { attempt } from '../send/exchange.js'
import { messageFor } from '../messages/messages.js'
import { partFindings } from './part-findings.js'
import { validatorOf } from './validators.js'
import type { Validator } from './validators.js'

export const maxKeyLength = 256

/** In the order that Fastify validates them, stopping at the first that fails. */
const parts: RequestPart[] = ['params', 'body', 'querystring', 'headers']

/** Every error of a request that Fastify has refused, or `undefined` if it was the validator that failed. */
export function requestErrors(request: FastifyRequest, refusal: UnknownRecord): FieldErrorList | undefined {
  // A validator's own error can bring a context that is none of Fastify's.
  const named = parts.indexOf(refusal.validationContext as RequestPart)
  const first = named >= 0 ? named : parts.findIndex((part) => validatorOf(request, part))
  if (first < 0 || !isVerdict(validatorOf(request, parts[first] as RequestPart), refusal)) return undefined

  const { maxErrors, format } = settingsOf(scopeOf(request)).validation
  const list: FieldErrorList = { errors: [] }
  // A schemaErrorFormatter of the app's can choose another 4xx.
  if (refusal.statusCode !== 400) list.status = refusal.statusCode as number

  // Two schemas, or two parts, can ask the same of one key.
  const seen = new Map<string, string[]>()
  for (let index = first; index < parts.length && list.errors.length <= maxErrors; index++) {
    const part = parts[index] as RequestPart
    const { findings, isComplete } = partFindings(
      request,
      part,
      maxErrors + 1,
      index === first ? refusal : undefined
    )
    if (!isComplete) list.isPartial = true
    if (index === first && findings.length === 0) findings.push({ path: [], keyword: 'schema', params: {} })

    if (part === 'body' && findings.length > 0 && isBodyEmpty(request)) {
      list.errors.push(emptyBodyError(request))
      list.status = 400
      continue
    }
    // The pointer format tells the parts apart.
    if (format === 'pointers') seen.clear()
    for (const finding of findings) {
      const { path, keyword, params } = finding
      const field = keyOf(path)
      const message = messageFor(finding, part)
      const earlier = seen.get(field) ?? []
      if (earlier.includes(message)) continue
      earlier.push(message)
      seen.set(field, earlier)
      list.errors.push(worded(request, { field, message, keyword, part, path }, params))
    }
  }
  return list
}

/** Fastify dresses up whatever a validator throws, a database's error included, as a validation error. */
function isVerdict(validator: Validator | undefined, error: UnknownRecord): boolean {
  const { statusCode, validation, details } = error
  if (typeof statusCode !== 'number' || statusCode < 400 || statusCode >= 500) return false
  if (Array.isArray(validation) && validation.length === 1 && 'keyword' in recordOf(validation[0]))
    return true

  // Joi puts what a custom rule threw into its message.
  const inner = [validation, ...[details].flat().map((one) => recordOf(recordOf(one).context).error)].flat()
  if ([error, ...inner.filter(isThrowable)].some((one) => disclosureOf(one, statusCode) === 'internal'))
    return false
  // AJV rejects with a list of its own, so all else comes from a keyword that broke.
  if (validator?.$async) return Array.isArray(validation) || error.ajv === true
  if (validation !== undefined || error.isJoi === true || Array.isArray(error.issues)) return true
  // Any code but Fastify's is more likely an outage's, where the validator waits for something.
  const waits = validator?.constructor.name === 'AsyncFunction'
  return statusCode === 400 && (!waits || error.code === 'FST_ERR_VALIDATION')
}

const isThrowable = (value: unknown): value is UnknownRecord => isRecord(value) && !('instancePath' in value)

function isBodyEmpty({ body, headers }: FastifyRequest): boolean {
  const hasBytes = Number(headers['content-length']) > 0 || headers['transfer-encoding'] !== undefined
  return !hasBytes && (body === undefined || body === '')
}

function keyOf(path: Path): string {
  const isLong = (step: string | number): boolean => typeof step === 'string' && step.length > maxKeyLength
  const short = path.some(isLong)
    ? path.map((step) => (isLong(step) ? String(step).slice(0, maxKeyLength + 1) : step))
    : path
  return cut(fieldKey(short), maxKeyLength)
}

export function emptyBodyError(request: FastifyRequest): FieldError {
  const message = 'A non-empty request body is required.'
  return worded(request, { field: '', message, keyword: 'emptyBody', part: 'body', path: [] }, {})
}

export function unreadableBodyError(request: FastifyRequest, message: string): FieldError {
  return worded(request, { field: '$', message, keyword: 'malformedBody', part: 'body', path: [] }, {})
}

/** Gives `validation.message` the last word. */
export function worded(
  request: FastifyRequest,
  error: FieldError & { part: RequestPart },
  params: UnknownRecord
): FieldError {
  const { message: reword } = settingsOf(scopeOf(request)).validation
  if (!reword) return error
  const { field, part, keyword, message } = error
  const own = attempt(request, 'The validation.message option', () =>
    reword({ field, part, keyword, params, message }, request)
  )
  return typeof own === 'string' ? { ...error, message: own } : error
}
