// Valibot's stock messages quote the value, so they are reworded, and the app's own are kept.
import { textOf } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import { boundOn, kindOf, missing, pathOf, unknownKeys, unlessItRepeats } from './reader.js'
import type { Reader } from './reader.js'
import { literalsIn } from './standard.js'

export const readValibot: Reader = (issue) => {
  const { kind, type, expected, received, input } = issue
  if (typeof kind !== 'string' || typeof type !== 'string' || typeof received !== 'string') return undefined
  const [path, message] = [pathOf(issue), textOf(issue.message) ?? '']
  const isStock = /^Invalid [\w -]+: /.test(message) && message.endsWith(`eceived ${received}`)
  const text = isStock ? undefined : unlessItRepeats(message, input)

  if (kind === 'schema' && received === 'undefined' && path.length > 0) return [missing(path, text)]
  if (expected === 'never' && type.includes('object'))
    return unknownKeys(path.slice(0, -1), path.slice(-1), text)
  const [keyword, params] = kind === 'schema' ? asType(textOf(expected) ?? '', input) : asKeyword(type, issue)
  return [{ path, keyword, params, text }]
}

function asType(expected: string, input: unknown): [string, UnknownRecord] {
  const options = expected.replace(/^\((.*)\)$/s, '$1').split(' | ')
  const allowedValues = literalsIn(options)
  if (allowedValues) return ['enum', { allowedValues }]
  const isTypes = options.every((option) => /^[a-z]+$/i.test(option))
  const types = options.map((option) => option.toLowerCase())
  // A union also lists the kinds of the branches that failed further in.
  const isOfKind = input !== null && !Number.isNaN(input) && types.includes(kindOf(input))
  return isTypes && !isOfKind ? ['type', { type: types }] : ['anyOf', {}]
}

const formats: Record<string, string> = { iso_date: 'date', iso_timestamp: 'date-time', rfc_email: 'email' }

function asKeyword(type: string, { requirement, input }: UnknownRecord): [string, UnknownRecord] {
  const [, side] = /^(min|max|gt|lt)_(?:length|value)$/.exec(type) ?? []
  if (side)
    return boundOn(
      type.endsWith('length') ? kindOf(input) : 'value',
      side === 'min' || side === 'gt' ? 'min' : 'max',
      requirement,
      side.endsWith('t')
    )
  if (/^(?:email|url|uuid|ipv[46])$/.test(type) || type in formats)
    return ['format', { format: formats[type] ?? type }]
  switch (type) {
    case 'non_empty':
      return boundOn(kindOf(input), 'min', 1)
    case 'length':
      return boundOn(
        kindOf(input),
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
