// Joi names the field and the limit itself, so its words stay.
import { isRecord, textOf } from '../problem/values.js'
import { pathOf, unlessItRepeats } from './reader.js'
import type { Reader } from './reader.js'

export const readJoi: Reader = (entry) => {
  if (!isRecord(entry.context) || typeof entry.type !== 'string') return undefined
  const { value, ...params } = entry.context
  // It quotes the value that a pattern refused.
  const message = textOf(entry.message)?.replace(
    typeof value === 'string' ? ` with value "${value}"` : '',
    ''
  )
  // It also quotes the field's name, which a value may equal.
  const isClean =
    unlessItRepeats(
      message?.replace(`"${String(params.label)}"`, ''),
      isRecord(value) ? undefined : value
    ) !== undefined
  return [{ path: pathOf(entry), keyword: entry.type, params, text: isClean ? message : undefined }]
}
