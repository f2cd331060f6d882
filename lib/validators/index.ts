// From what a validator itself reported to findings.
import { isRecord, textOf } from '../problem/values.js'
import type { Finding } from '../schema/index.js'
import { readAjv, tidied } from './ajv.js'
import { readArkType } from './arktype.js'
import { readJoi } from './joi.js'
import type { Reader } from './reader.js'
import { readStandard } from './standard.js'
import { readTypebox } from './typebox.js'
import { readValibot } from './valibot.js'
import { readYup } from './yup.js'
import { readZod } from './zod.js'

/** The first that knows an entry reads it. */
const readers: Reader[] = [readArkType, readZod, readTypebox, readAjv, readJoi, readYup, readValibot]

/** The list of errors in a validator's result, or else the result as a list of one. */
export function entriesOf(result: unknown): unknown[] {
  if (Array.isArray(result)) return Array.from(result as unknown[])
  if (!isRecord(result)) return [result]
  const { validation, details, issues, inner, ajv, errors } = result
  if (typeof validation === 'string' || isRecord(validation)) return entriesOf(validation)
  const list = [validation, details, issues, inner, ajv && errors].find(
    (one) => Array.isArray(one) && one.length > 0
  )
  if (list) return entriesOf(list)
  // Of any other error, only the message is the client's business.
  return [result.name === 'ValidationError' && isRecord(result.params) ? result : { message: result.message }]
}

export function findingsOf(entries: unknown[], data: unknown): Finding[] {
  const read = (entry: unknown): Finding[] => {
    const issue = isRecord(entry) ? entry : { message: textOf(entry) }
    for (const reader of readers) {
      const findings = reader(issue, data)
      if (findings) return findings
    }
    return readStandard(issue, data)
  }
  return tidied(entries.flatMap(read), data)
}
