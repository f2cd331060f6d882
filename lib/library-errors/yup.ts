// Reads Yup's errors. Its stock messages quote the value or the whole path, so they are replaced. The app's own
// messages are kept.
import { parseKey } from '../data/paths.js'
import { asText, isRecord, truncate } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { classifyChoice } from '../messages/index.js'
import {
  getKind,
  maxPointerLength,
  missingField,
  toExactSize,
  toLimitKeyword,
  toPatternCheck,
  unknownFields,
  unlessItQuotes
} from './reader.js'
import type { Check, Reader } from './reader.js'

const stockPredicates =
  /^ (?:is (?:invalid|a required field)$|cannot be null|field (?:must|has)|object contains|must (?:be (?:defined|one of the|exactly|at (?:least|most)|an? |greater|less)|not be one of|match the following|have \d))/

const builtInTests =
  /^(?:typeError|required|optionality|defined|nullable|(?:o|notO)neOf|min|max|length|matches|email|url|uuid|integer|noUnknown|exact|trim|string_case|datetime\w*|is-value)$/

export const readYup: Reader = ({ name, type, path: key, message: own, params }) => {
  if (name !== 'ValidationError' || !isRecord(params)) return undefined
  const path = parseKey(truncate(asText(key) ?? '', maxPointerLength))
  const [message, subject] = [asText(own) ?? '', asText(params.label) ?? asText(params.path) ?? 'this']
  const rest = message.startsWith(subject) ? message.slice(subject.length) : ''
  const isStock = builtInTests.test(String(type)) ? stockPredicates.test(rest) : rest === ' is invalid'
  const text = isStock ? undefined : unlessItQuotes(message, params.originalValue ?? params.value)

  if (type === 'required' || type === 'optionality') return [missingField(path, text)]
  const unknown = type === 'noUnknown' ? params.unknown : type === 'exact' ? params.properties : undefined
  if (typeof unknown === 'string') return unknownFields(path, unknown.split(', '), text)
  const [keyword, facts, better] = toKeyword(asText(type) ?? 'custom', params)
  return [{ path, keyword, params: facts, message: better, text, title: asText(params.label) }]
}

function toKeyword(type: string, params: UnknownRecord): Check {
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
      // A `ref` among the choices resolves to another field's submitted value, so the choices are not listed.
      return /\bRef\(/.test(String(params.values))
        ? ['not', {}]
        : ['enum', { allowedValues: params.resolved }]
    case 'min':
      return toLimitKeyword(getKind(value), 'min', min ?? more, more !== undefined)
    case 'max':
      return toLimitKeyword(getKind(value), 'max', max ?? less, less !== undefined)
    case 'length':
      return toExactSize(getKind(value), (value as string).length < Number(length) ? 'min' : 'max', length)
    case 'matches':
      return toPatternCheck(params.regex as RegExp)
    case 'is-value':
      // In this test's params, `value` is the expected value, as text.
      return [type, {}, classifyChoice([value === 'true'])]
    case 'email':
    case 'url':
    case 'uuid':
      return ['format', { format: type }]
    default:
      return [type, {}]
  }
}
