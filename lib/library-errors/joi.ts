// Reads Joi's errors. Its messages name the field and the limit, so they are kept, less the submitted value.
import { asText, isRecord } from '../data/values.js'
import { readIssuePath, unlessItQuotes } from './reader.js'
import type { Reader } from './reader.js'

export const readJoi: Reader = (entry) => {
  if (!isRecord(entry.context) || typeof entry.type !== 'string') return undefined
  const { value, ...params } = entry.context
  // Joi quotes the value that a pattern refused.
  const message = asText(entry.message)?.replace(
    typeof value === 'string' ? ` with value "${value}"` : '',
    ''
  )
  // The field's quoted name is left out of the test, because the value may equal the name.
  const isClean =
    unlessItQuotes(message?.replace(`"${String(params.label)}"`, ''), isRecord(value) ? undefined : value) !==
    undefined
  return [{ path: readIssuePath(entry), keyword: entry.type, params, text: isClean ? message : undefined }]
}
