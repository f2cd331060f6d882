// Reads Valibot's issues. Its stock messages quote the value, so they are replaced. The app's own messages are kept.
import { asText } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import {
  getKind,
  missingField,
  readIssuePath,
  toLimitKeyword,
  unknownFields,
  unlessItQuotes
} from './reader.js'
import type { Reader } from './reader.js'
import { parseLiterals } from './standard.js'

export const readValibot: Reader = (issue) => {
  const { kind, type, expected, received, input } = issue
  if (typeof kind !== 'string' || typeof type !== 'string' || typeof received !== 'string') return undefined
  const [path, message] = [readIssuePath(issue), asText(issue.message) ?? '']
  const isStock = /^Invalid [\w -]+: /.test(message) && message.endsWith(`eceived ${received}`)
  const text = isStock ? undefined : unlessItQuotes(message, input)

  if (kind === 'schema' && received === 'undefined' && path.length > 0) return [missingField(path, text)]
  if (expected === 'never' && type.includes('object'))
    return unknownFields(path.slice(0, -1), path.slice(-1), text)
  const [keyword, params] =
    kind === 'schema' ? toTypeKeyword(asText(expected) ?? '', input) : toKeyword(type, issue)
  return [{ path, keyword, params, text }]
}

function toTypeKeyword(expected: string, input: unknown): [string, UnknownRecord] {
  const options = expected.replace(/^\((.*)\)$/s, '$1').split(' | ')
  const allowedValues = parseLiterals(options)
  if (allowedValues) return ['enum', { allowedValues }]
  const isTypes = options.every((option) => /^[a-z]+$/i.test(option))
  const types = options.map((option) => option.toLowerCase())
  // A union lists the types of all its branches. If the value has one of them, its type is not what is wrong.
  const isOfKind = input !== null && !Number.isNaN(input) && types.includes(getKind(input))
  return isTypes && !isOfKind ? ['type', { type: types }] : ['anyOf', {}]
}

const formats: Record<string, string> = { iso_date: 'date', iso_timestamp: 'date-time', rfc_email: 'email' }

function toKeyword(type: string, { requirement, input }: UnknownRecord): [string, UnknownRecord] {
  const [, side] = /^(min|max|gt|lt)_(?:length|value)$/.exec(type) ?? []
  if (side)
    return toLimitKeyword(
      type.endsWith('length') ? getKind(input) : 'value',
      side === 'min' || side === 'gt' ? 'min' : 'max',
      requirement,
      side.endsWith('t')
    )
  if (/^(?:email|url|uuid|ipv[46])$/.test(type) || type in formats)
    return ['format', { format: formats[type] ?? type }]
  switch (type) {
    case 'non_empty':
      return toLimitKeyword(getKind(input), 'min', 1)
    case 'length':
      return toLimitKeyword(
        getKind(input),
        (input as string).length < Number(requirement) ? 'min' : 'max',
        requirement
      )
    case 'integer':
      return ['type', { type: 'integer' }]
    case 'multiple_of':
      return ['multipleOf', { multipleOf: requirement }]
    case 'regex':
      return ['pattern', { pattern: (requirement as RegExp).source }]
    case 'starts_with':
    case 'ends_with':
    case 'includes':
      return [type, { text: requirement }]
    default:
      return [type, {}]
  }
}
