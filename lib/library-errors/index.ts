// From the errors that a validation library reported to findings. Each library has one file here, with one reader.
// This folder is entered only through this file.
import { asText, isRecord } from '../data/values.js'
import type { Finding } from '../problem/finding.js'
import { readAjv, tidyFindings } from './ajv.js'
import { readArkType } from './arktype.js'
import { readJoi } from './joi.js'
import type { Reader } from './reader.js'
import { readStandard } from './standard.js'
import { readTypebox } from './typebox.js'
import { readValibot } from './valibot.js'
import { readYup } from './yup.js'
import { readZod } from './zod.js'

export { takeEntries } from './ajv.js'

/** The first reader that recognises an entry reads it. `readStandard` takes the rest. */
const readers: Reader[] = [readArkType, readZod, readTypebox, readAjv, readJoi, readYup, readValibot]

/** The list of errors in a validator's result. A result that has no list becomes a list of one. */
export function listEntries(result: unknown): unknown[] {
  if (Array.isArray(result)) return Array.from(result as unknown[])
  if (!isRecord(result)) return [result]
  const { validation, details, issues, inner, ajv, errors } = result
  if (typeof validation === 'string' || isRecord(validation)) return listEntries(validation)
  const list = [validation, details, issues, inner, ajv && errors].find(
    (one) => Array.isArray(one) && one.length > 0
  )
  if (list) return listEntries(list)
  // Yup's error is an entry itself. Of any other error only the message is kept, because its members are not for
  // the client.
  return [result.name === 'ValidationError' && isRecord(result.params) ? result : { message: result.message }]
}

/** `data` is the value that was validated, or `undefined` if that is not known. */
export function readFindings(entries: unknown[], data: unknown): Finding[] {
  const read = (entry: unknown): Finding[] => {
    const issue = isRecord(entry) ? entry : { message: asText(entry) }
    for (const reader of readers) {
      const findings = reader(issue, data)
      if (findings) return findings
    }
    return readStandard(issue, data)
  }
  return tidyFindings(entries.flatMap(read), data)
}
