// Reads ArkType's errors. Its stock messages can quote the value, so they are replaced. The app's own messages are
// kept.
import { asRecord, asText } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import {
  getKind,
  missingField,
  readIssuePath,
  toExactSize,
  toLimitKeyword,
  unknownFields,
  unlessItQuotes
} from './reader.js'
import type { Check, Reader } from './reader.js'
import { parseExpectation } from './standard.js'

export const readArkType: Reader = (issue) => {
  const { code, data } = issue
  if (typeof code !== 'string' || !('data' in issue) || !('expected' in issue)) return undefined
  const [path, message] = [readIssuePath(issue), asText(issue.message)]
  const isOwn = asRecord(issue.meta).message !== undefined || !message?.includes(String(issue.expected))
  const text = isOwn ? unlessItQuotes(message, data) : undefined

  if (code === 'required') return [missingField(path, text)]
  if (code === 'undeclared' || issue.expected === 'removed')
    return unknownFields(path.slice(0, -1), path.slice(-1), text)
  const [keyword, params, better] = toCheck(code, issue)
  return [{ path, keyword, params, text, message: better }]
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
