// Reads ArkType's errors. Its stock messages can quote the value, so they are replaced.
import { asRecord, asText } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import {
  getKind,
  missingField,
  parseExpectation,
  toExactSize,
  toFinding,
  toLimitKeyword,
  unknownField
} from './checks.js'
import type { Check } from './checks.js'
import { readListedPath } from './issue-paths.js'
import type { Reader } from './reader.js'

export const arkTypeReader: Reader = {
  recognises: (entry) => typeof entry.code === 'string' && 'data' in entry && 'expected' in entry,
  readPath: readListedPath,
  readText: ({ entry, message }) => (isStock(entry, message) ? undefined : message),

  translate({ entry, path }, text) {
    if (entry.code === 'required') return [missingField(path, text)]
    if (entry.code === 'undeclared' || entry.expected === 'removed') return [unknownField(path, text)]
    return [toFinding(path, toCheck(entry.code as string, entry), text)]
  }
}

function isStock({ code, meta, expected, propString }: UnknownRecord, message: string): boolean {
  if (asRecord(meta).message !== undefined) return false
  // The message of these joins those of the errors inside them, and so does their `expected`.
  if (code === 'union' || code === 'intersection') return message.includes(String(expected))
  // ArkType 2 starts with the path.
  return ['', `${String(propString)} `, `value at ${String(propString)} `].some((subject) => {
    const stock = `${subject}must be ${String(expected)}`
    // The brackets hold the value, or the text of an error that a morph threw.
    return message === stock || (message.startsWith(`${stock} (`) && message.endsWith(')'))
  })
}

function toCheck(code: string, { rule, exclusive, domain, unit, data, expected }: UnknownRecord): Check {
  const [, side] = /^(min|max)(?:Length)?$/.exec(code) ?? []
  if (side) return toLimitKeyword(getKind(data), side as 'min' | 'max', rule, exclusive === true)
  if (code === 'exactLength')
    return toExactSize(getKind(data), (data as string).length < Number(rule) ? 'min' : 'max', rule)
  if (code === 'domain') return ['type', { type: domain }]
  if (code === 'unit') return ['enum', { allowedValues: [unit] }]
  if (code === 'divisor')
    return rule === 1 ? ['type', { type: 'integer' }] : ['multipleOf', { multipleOf: rule }]
  if (expected === 'an email address') return ['format', { format: 'email' }]
  if (expected === `matched by ${String(rule)}`) return ['pattern', { pattern: rule }]
  return parseExpectation(asText(expected)?.replace(/^must be /, '') ?? '')
}
