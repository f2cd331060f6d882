// Yup's stock messages quote the value or the whole path, so they are reworded, and the app's own are kept.
import { pathOfKey } from '../problem/field-key.js'
import { cut, isRecord, textOf } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import { boundOn, kindOf, maxPointerLength, missing, unknownKeys, unlessItRepeats } from './reader.js'
import type { Reader } from './reader.js'

const stock =
  /^ (?:is (?:invalid|a required field)$|cannot be null|field (?:must|has)|object contains|must (?:be (?:defined|one of the|exactly|at (?:least|most)|an? |greater|less)|not be one of|match the following|have \d))/

const ownTests =
  /^(?:typeError|required|optionality|defined|nullable|(?:o|notO)neOf|min|max|length|matches|email|url|uuid|integer|noUnknown|exact|trim|string_case|datetime\w*|is-value)$/

export const readYup: Reader = ({ name, type, path: key, message: own, params }) => {
  if (name !== 'ValidationError' || !isRecord(params)) return undefined
  const path = pathOfKey(cut(textOf(key) ?? '', maxPointerLength))
  const [message, subject] = [textOf(own) ?? '', textOf(params.label) ?? textOf(params.path) ?? 'this']
  const rest = message.startsWith(subject) ? message.slice(subject.length) : ''
  const isStock = ownTests.test(String(type)) ? stock.test(rest) : rest === ' is invalid'
  const text = isStock ? undefined : unlessItRepeats(message, params.originalValue ?? params.value)

  if (type === 'required' || type === 'optionality') return [missing(path, text)]
  const unknown = type === 'noUnknown' ? params.unknown : type === 'exact' ? params.properties : undefined
  if (typeof unknown === 'string') return unknownKeys(path, unknown.split(', '), text)
  const [keyword, facts] = asKeyword(textOf(type) ?? 'custom', params)
  return [{ path, keyword, params: facts, text, title: textOf(params.label) }]
}

function asKeyword(type: string, params: UnknownRecord): [string, UnknownRecord] {
  const { value, min, max, more, less, length } = params
  switch (type) {
    case 'typeError':
      return ['type', { type: params.type }]
    case 'integer':
      return ['type', { type: 'integer' }]
    case 'nullable':
    case 'notOneOf':
      return ['not', {}]
    case 'oneOf':
      // A reference among them resolves to what was sent in another field.
      return /\bRef\(/.test(String(params.values))
        ? ['not', {}]
        : ['enum', { allowedValues: params.resolved }]
    case 'min':
      return boundOn(kindOf(value), 'min', min ?? more, more !== undefined)
    case 'max':
      return boundOn(kindOf(value), 'max', max ?? less, less !== undefined)
    case 'length':
      return boundOn(kindOf(value), (value as string).length < Number(length) ? 'min' : 'max', length)
    case 'matches':
      return ['pattern', { pattern: (params.regex as RegExp).source }]
    case 'email':
    case 'url':
    case 'uuid':
      return ['format', { format: type }]
    default:
      return [type, {}]
  }
}
