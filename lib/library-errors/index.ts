// From the errors that a validation library reported to findings. Each library has one file here, with one reader.
// This folder is entered only through this file.
import { isRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { yupReader } from './yup.js'

export { readEntries } from './door.js'

/** The list of errors in a validator's result. A result that has no list becomes a list of one. */
export function listEntries(result: unknown): unknown[] {
  // Fastify puts any result that is no `Error` under `validation`.
  const { validation } = isRecord(result) ? result : { validation: undefined }
  const verdict = typeof validation === 'string' || isRecord(validation) ? validation : result
  if (Array.isArray(verdict)) return verdict
  if (!isRecord(verdict)) return [verdict]
  // Yup's error is an entry itself. Of any other error only the message is kept, because its members are not for
  // the client.
  return findList(verdict) ?? [yupReader.recognises(verdict) ? verdict : { message: verdict.message }]
}

function findList({ validation, details, issues, inner, ajv, errors }: UnknownRecord): unknown[] | undefined {
  return [validation, details, issues, inner, ajv && errors].find(
    (list): list is unknown[] => Array.isArray(list) && list.length > 0
  )
}

/** Whether an error is the verdict of a validation library, or the refusal that Fastify made of one. */
export function isVerdict(error: UnknownRecord): boolean {
  const { validation, isJoi, issues } = error
  return Array.isArray(validation) || isJoi === true || Array.isArray(issues) || isYupError(error)
}

function isYupError(error: UnknownRecord): boolean {
  return yupReader.recognises(error) || (error.name === 'ValidationError' && Array.isArray(error.inner))
}
