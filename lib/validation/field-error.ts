// From a finding to a field error: a key and a sentence.
import { defaults, sentenceFor } from '../messages/index.js'
import type { FieldError, RequestPart } from '../problem/field-errors.js'
import { fieldKey, isSamePath } from '../problem/field-key.js'
import type { Path } from '../problem/field-key.js'
import { cut } from '../problem/values.js'
import type { Finding } from '../schema/index.js'

export type PlacedError = FieldError & { part: RequestPart; path: Path }

export const maxKeyLength = 256

export function keyOf(path: Path): string {
  return cut(fieldKey(path, maxKeyLength), maxKeyLength)
}

export function fieldError({ path, keyword }: Finding, part: RequestPart, message: string): PlacedError {
  return { field: keyOf(path), message, keyword, part, path, json: undefined }
}

/** A schema's check gives all its findings one `params`, so what was made of the last nearly always fits the next. */
const lastMade = new WeakMap<object, Pick<Finding, 'title' | 'isSecret'> & { error: PlacedError }>()

/** In the default words. Requests share the result. */
export function defaultFieldError(finding: Finding, part: RequestPart): PlacedError {
  const { keyword, params, path, title, isSecret, text, owner, alternatives, predicate, labels } = finding
  const name = path[path.length - 1]
  const goesByName =
    owner && typeof name === 'string' && (text ?? alternatives ?? predicate ?? labels) === undefined
  if (!goesByName) return fieldError(finding, part, sentenceFor(finding, part, defaults))

  const last = lastMade.get(params)
  if (last && last.title === title && last.isSecret === isSecret) {
    const { error } = last
    if (error.keyword === keyword && error.part === part && error.path[error.path.length - 1] === name) {
      if (!isSamePath(error.path, path)) return fieldError(finding, part, error.message)
      error.json ??= JSON.stringify({ [error.field]: [error.message] }).slice(1, -2)
      return error
    }
  }
  const error = fieldError(finding, part, sentenceFor(finding, part, defaults))
  lastMade.set(params, { title, isSecret, error })
  return error
}
