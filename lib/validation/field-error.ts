// From a finding to a field error, which is a key and a sentence.
import { formatKey, isSamePath } from '../data/paths.js'
import type { Path } from '../data/paths.js'
import { asRecord, asText, truncate } from '../data/values.js'
import { defaults, describeFinding } from '../messages/index.js'
import type { FieldError, RequestPart } from '../problem/field-errors.js'
import type { Finding } from '../problem/finding.js'
import { quoteJson } from '../send/json.js'

/** A field error that a validator found, and that therefore has a part and a path. */
type RequestFieldError = FieldError & { part: RequestPart; path: Path }

export const maxKeyLength = 256

export function toFieldKey(path: Path): string {
  return truncate(formatKey(path, maxKeyLength), maxKeyLength)
}

export function createFieldError(finding: Finding, part: RequestPart, message: string): RequestFieldError {
  const { path, keyword, params } = finding
  const limit = params.limit ?? params.multipleOf
  return { field: toFieldKey(path), message, keyword, limit, format: findFormat(finding), part, path }
}

/** The name of the format that a string does not have. Zod gives a label for it as `format`, and the name as `name`. */
function findFormat({ keyword, params, message }: Finding): string | undefined {
  if (keyword !== 'format') return message && asText(asRecord(message.facts).format)
  const format = asText(params.name ?? params.format)
  return format && !/^(?:int32|int64|float|double)$/.test(format) ? format : undefined
}

/** The last error that each check made. The key is the check's `params`, which the walk shares among its findings. */
const lastErrors = new WeakMap<object, Pick<Finding, 'title' | 'isSecret'> & { error: RequestFieldError }>()

/**
 * A field error with the default message. Requests may share the returned object, so it must not be changed.
 *
 * Tuning: a check nearly always fails for the same field as last time. Writing the message anew each time costs 16%
 * on the benchmark's `invalid` row.
 */
export function getDefaultFieldError(finding: Finding, part: RequestPart): RequestFieldError {
  const { keyword, params, path, title, isSecret, text, owner, alternatives, predicate, labels } = finding
  const name = path.at(-1)
  // Only the walk's findings have an `owner`. With any of the other members, the check and the name do not decide the message.
  const isReusable =
    owner &&
    typeof name === 'string' &&
    (finding.message ?? text ?? alternatives ?? predicate ?? labels) === undefined

  const last = isReusable && lastErrors.get(params)
  if (last && last.title === title && last.isSecret === isSecret) {
    const { error } = last
    if (error.keyword === keyword && error.part === part && error.path.at(-1) === name)
      return isSamePath(error.path, path) ? error : createFieldError(finding, part, error.message)
  }
  const error = createFieldError(finding, part, describeFinding(finding, part, defaults))
  if (isReusable) {
    lastErrors.set(params, { title, isSecret, error })
    sharedJson.set(error, writeFieldError(error))
  }
  return error
}

const sharedJson = new WeakMap<FieldError, string>()

/**
 * Writes `"field":["message"`, and leaves the list open for the field's other messages.
 *
 * Tuning: the JSON of an error that requests share is kept. Writing it anew costs 3% on the `order-refused` row.
 */
export function writeFieldError(error: FieldError): string {
  return sharedJson.get(error) ?? `${quoteJson(error.field)}:[${quoteJson(error.message)}`
}
