// Reads the errors of @sinclair/typebox 0.34, as its type provider passes them on. They have no keyword, so their
// text decides.
import { parsePointer } from '../data/paths.js'
import { asText, truncate } from '../data/values.js'
import { maxPointerLength, resolveSteps } from './reader.js'
import type { Reader } from './reader.js'

const keywords = new Map([
  ['Expected required property', 'required'],
  ['Unexpected property', 'additionalProperties'],
  ['Expected union value', 'anyOf']
])

export const readTypebox: Reader = ({ instancePath, keyword: given, message: own }, data) => {
  if (typeof instancePath !== 'string' || asText(given)) return undefined
  const message = asText(own) ?? ''
  if (message === 'Expected all values to match') return []

  const path = resolveSteps(data, parsePointer(truncate(instancePath, maxPointerLength)))
  const keyword = keywords.get(message)
  if (keyword) return [{ path, keyword, params: {} }]
  const stock = /^(?:Expected (.*)|Required property|Unknown format|$)/s.exec(message)
  if (!stock) return [{ path, keyword: 'custom', params: {}, text: message }]
  return [{ path, keyword: 'schema', params: stock[1] ? { expected: stock[1] } : {} }]
}
