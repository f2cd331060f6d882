// Reads Joi's errors. Its messages name the field and the limit, so they are kept, less the submitted value.
import { asRecord, isRecord } from '../data/values.js'
import { readListedPath } from './issue-paths.js'
import type { Reader } from './reader.js'

export const joiReader: Reader = {
  recognises: ({ context, type }) => isRecord(context) && typeof type === 'string',
  readPath: readListedPath,

  // Of Joi's stock messages, only those of a pattern quote the value.
  readText({ entry, message }) {
    if (!(entry.type as string).startsWith('string.pattern.')) return message
    const start = message.indexOf(' with value ')
    const end = Math.max(
      message.lastIndexOf(' fails to match the '),
      message.lastIndexOf(' matches the inverted ')
    )
    return start >= 0 && end > start ? message.slice(0, start) + message.slice(end) : message
  },

  translate({ entry, path }, text) {
    const params = { ...asRecord(entry.context) }
    delete params.value
    return [{ path, keyword: entry.type as string, params, text }]
  }
}
