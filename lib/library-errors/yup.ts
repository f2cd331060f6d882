// Reads Yup's errors. Its stock messages quote the value or the whole path, so they are replaced.
import { parseKey } from '../data/paths.js'
import { asRecord, asText, isRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { classifyChoice, classifyFormat } from '../messages/index.js'
import {
  getKind,
  missingField,
  toExactSize,
  toFinding,
  toLimitKeyword,
  toPatternCheck,
  toTextMessage,
  unknownFields
} from './checks.js'
import type { Check } from './checks.js'
import type { Reader } from './reader.js'
import { isStockMessage } from './yup-wording.js'

export const yupReader: Reader = {
  recognises: ({ name, params }) => name === 'ValidationError' && isRecord(params),
  readPath: ({ path }) => parseKey(asText(path) ?? ''),
  readText: ({ entry, message }) =>
    isStockMessage(message, String(entry.type), asRecord(entry.params)) ? undefined : message,

  translate({ entry, message, path }, text) {
    const [type, params] = [asText(entry.type) ?? 'custom', asRecord(entry.params)]
    if (type === 'required' || type === 'optionality') return [missingField(path, text)]
    const unknown = type === 'noUnknown' ? params.unknown : type === 'exact' ? params.properties : undefined
    if (typeof unknown === 'string') return unknownFields(path, unknown.split(', '), text)
    return [{ ...toFinding(path, toCheck(type, params, message), text), title: asText(params.label) }]
  }
}

/** An app can give its own test the name of one of Yup's. That test then lacks Yup's params. */
function toCheck(type: string, params: UnknownRecord, message: string): Check {
  const { value, min, max, more, less, length, regex } = params
  switch (type) {
    case 'typeError':
      return toTypeCheck(params)
    case 'integer':
      return ['type', { type: 'integer' }]
    case 'nullable':
      return [
        'not',
        {},
        message.endsWith(' is a required field') ? { key: 'required', facts: {} } : undefined
      ]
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
      if (typeof length !== 'number') return [type, {}]
      return toExactSize(getKind(value), (value as string).length < length ? 'min' : 'max', length)
    case 'matches':
      return regex instanceof RegExp ? toPatternCheck(regex) : [type, {}]
    case 'email':
    case 'url':
    case 'uuid':
      return ['format', { format: type }]
    default:
      // An app's test says "is invalid" unless it has a message, whatever its name is.
      return [type, {}, message.endsWith(' is invalid') ? undefined : toMessage(type, params, message)]
  }
}

function toTypeCheck({ type, value, spec }: UnknownRecord): Check {
  const { types } = asRecord(spec)
  if (Array.isArray(value) && Array.isArray(types))
    return toExactSize('array', value.length < types.length ? 'min' : 'max', types.length)
  return ['type', { type }, type === 'mixed' ? { key: 'invalid', facts: {} } : undefined]
}

/** The message for a check that has no keyword in JSON Schema. */
function toMessage(type: string, { value, precision }: UnknownRecord, message: string): Check[2] {
  switch (type) {
    case 'is-value':
      // In this test's params, `value` is the expected value, as text.
      return classifyChoice([value === 'true'])
    case 'trim':
      return { key: 'trimmed', facts: {} }
    case 'string_case':
      return { key: message.endsWith(' lowercase string') ? 'lowercase' : 'uppercase', facts: {} }
    case 'datetime':
      return classifyFormat('date-time', undefined)
    case 'datetime_offset':
      return toTextMessage('ends_with', 'Z')
    case 'datetime_precision':
      return { key: 'invalid', facts: { expected: `${String(precision)} decimal places in the seconds` } }
    default:
      return undefined
  }
}
