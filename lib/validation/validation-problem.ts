// From a list of field errors to a validation problem, in the status, format and limits of the `validation` option.
import type { FastifyRequest } from 'fastify'
import { formatPointer, parseKey } from '../data/paths.js'
import type { Path } from '../data/paths.js'
import { truncate } from '../data/values.js'
import { SerializedErrors, validationTitle } from '../problem/field-errors.js'
import type { FieldError, FieldErrorList, PointerError } from '../problem/field-errors.js'
import type { Finding } from '../problem/finding.js'
import { createProblem } from '../problem/problem.js'
import type { ProblemDetails, ProblemInit } from '../problem/problem.js'
import { getScope, getSettings } from '../scope.js'
import { quoteJson } from '../send/json.js'
import { createBodyFieldError, FieldErrorCollector } from './field-error-collector.js'
import { maxKeyLength, writeFieldError } from './field-error.js'

/** A response stays under 128 KiB. The rest is left for the other members. */
const maxErrorBytes = 120 * 1024

export function createValidationProblem(
  request: FastifyRequest,
  list: FieldErrorList,
  init?: ProblemInit
): ProblemDetails {
  const { status } = getSettings(getScope(request)).validation
  const problem = createProblem(init, undefined, list.status ?? status)
  if (typeof init?.title !== 'string') problem.title = validationTitle
  if (list.detail !== undefined) problem.detail ??= list.detail
  problem.errors = serializeErrors(request, list)
  return problem
}

/** The member `errors`, in the request's language, and in the format and limits of the `validation` option. */
export function serializeErrors(request: FastifyRequest, list: FieldErrorList): SerializedErrors {
  const { format, maxErrors } = getSettings(getScope(request)).validation
  const errors = applyLimits(request, localizeIssues(request, list), maxErrors, format === 'pointers')
  const json = format === 'pointers' ? JSON.stringify(errors.map(toPointerError)) : serializeByField(errors)
  return new SerializedErrors(json, errors)
}

/**
 * `ValidationErrors.fromIssues` knew no request. Its messages are written again here, with this request's locale
 * and options.
 */
function localizeIssues(request: FastifyRequest, list: FieldErrorList): FieldErrorList {
  if (!list.errors.some(({ finding }) => finding)) return list
  const collector = new FieldErrorCollector(request)
  for (const error of list.errors) {
    // One more than can be sent shows that some are left out.
    if (collector.errors.length > collector.settings.maxErrors) break
    if (error.finding) collector.add([error.finding as Finding], 'body')
    else collector.errors.push(error)
  }
  return { ...list, errors: collector.errors }
}

/**
 * The errors that fit into a response. If any are left out, or may be, the last is a note that says so, unless
 * there is room for only one.
 */
function applyLimits(
  request: FastifyRequest,
  list: FieldErrorList,
  maxErrors: number,
  asPointers: boolean
): FieldError[] {
  const errors: FieldError[] = []
  // Most lists are far too short to need measuring. At worst, a percent-encoded character takes 9 bytes.
  let worstCase = 0
  for (const error of list.errors) {
    if (errors.length === maxErrors) break
    const field = truncate(error.field, maxKeyLength)
    errors.push(field === error.field ? error : { ...error, field })
    worstCase += 9 * (field.length + error.message.length) + 100
  }
  if (worstCase > maxErrorBytes) {
    let bytes = 0
    const overflow = errors.findIndex((error) => {
      const sent = asPointers ? toPointerError(error) : [error.field, [error.message]]
      return (bytes += Buffer.byteLength(JSON.stringify(sent)) + 1) > maxErrorBytes
    })
    if (overflow >= 0) errors.length = Math.max(overflow, 1)
    // At least one real error is always listed. At worst, a character takes 6 bytes in JSON.
    if (overflow === 0) errors[0] = shorten(errors[0] as FieldError, maxErrorBytes / 8)
  }

  const areLeftOut = errors.length < list.errors.length
  if ((!areLeftOut && !list.isPartial) || maxErrors === 1) return errors
  const key = areLeftOut ? 'moreErrors' : 'tooLargeToCheck'
  const note = createBodyFieldError(request, 'maxErrors', { key, facts: {} }, { limit: maxErrors })
  return [...errors.slice(0, maxErrors - 1), note]
}

function shorten(error: FieldError, length: number): FieldError {
  return { ...error, message: truncate(error.message, length) }
}

/**
 * The JSON of `groupByField(errors)`.
 *
 * Tuning: building that object first costs 4% on the benchmark's `invalid` row.
 */
function serializeByField(errors: FieldError[]): string {
  const openLists = new Map<string, string>()
  for (const error of errors) {
    const earlier = openLists.get(error.field)
    openLists.set(error.field, earlier ? `${earlier},${quoteJson(error.message)}` : writeFieldError(error))
  }
  let members = ''
  for (const list of openLists.values()) members += `${members && ','}${list}]`
  return `{${members}}`
}

function toPointerError({
  field,
  message: detail,
  keyword: code,
  limit,
  format,
  part,
  path
}: FieldError): PointerError {
  const name = path?.length === 1 ? truncate(String(path[0]), maxKeyLength) : field
  const entry: PointerError = { detail, code }
  if (part === 'headers') entry.header = name
  else if (part === 'params' || part === 'querystring') entry.parameter = name
  else entry.pointer = toUriFragment(path ?? parseKey(field))
  if (format) entry.format = format
  // JSON has no BigInt.
  if (typeof limit === 'bigint' || typeof limit === 'string')
    entry.limit = truncate(String(limit), maxKeyLength)
  else if (Number.isFinite(limit)) entry.limit = limit as number
  return entry
}

/** A JSON Pointer as a URI fragment (RFC 6901, 6). A long one is cut between two characters, so that it stays valid. */
function toUriFragment(path: Path): string {
  const steps = path.slice(0, maxKeyLength).map((step) => String(step).slice(0, maxKeyLength))
  let fragment = '#'
  for (const [character] of formatPointer(steps)
    .toWellFormed()
    .matchAll(/~[01]|./gsu)) {
    const encoded = character === '#' ? '%23' : encodeURI(character)
    if (fragment.length + encoded.length > maxKeyLength) break
    fragment += encoded
  }
  return fragment
}
