// @sinclair/typebox 0.34, through its type provider. It gives no keyword, so its errors are told by their text.
import { pointerSteps } from '../problem/field-key.js'
import { cut, textOf } from '../problem/values.js'
import { maxPointerLength, pathIn } from './reader.js'
import type { Reader } from './reader.js'

const keywords = new Map([
  ['Expected required property', 'required'],
  ['Unexpected property', 'additionalProperties'],
  ['Expected union value', 'anyOf']
])

export const readTypebox: Reader = ({ instancePath, keyword: given, message: own }, data) => {
  if (typeof instancePath !== 'string' || textOf(given)) return undefined
  const message = textOf(own) ?? ''
  if (message === 'Expected all values to match') return []

  const path = pathIn(data, pointerSteps(cut(instancePath, maxPointerLength)))
  const keyword = keywords.get(message)
  if (keyword) return [{ path, keyword, params: {} }]
  const stock = /^(?:Expected (.*)|Required property|Unknown format|$)/s.exec(message)
  if (!stock) return [{ path, keyword: 'custom', params: {}, text: message }]
  return [{ path, keyword: 'schema', params: stock[1] ? { expected: stock[1] } : {} }]
}
