// ArkType's stock messages can quote the value, so they are reworded, and the app's own are kept.
import { recordOf, textOf } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import { boundOn, kindOf, missing, pathOf, unknownKeys, unlessItRepeats } from './reader.js'
import type { Reader } from './reader.js'
import { asExpected } from './standard.js'

export const readArkType: Reader = (issue) => {
  const { code, data } = issue
  if (typeof code !== 'string' || !('data' in issue) || !('expected' in issue)) return undefined
  const [path, message] = [pathOf(issue), textOf(issue.message)]
  const isOwn = recordOf(issue.meta).message !== undefined || !message?.includes(String(issue.expected))
  const text = isOwn ? unlessItRepeats(message, data) : undefined

  if (code === 'required') return [missing(path, text)]
  if (code === 'undeclared' || issue.expected === 'removed')
    return unknownKeys(path.slice(0, -1), path.slice(-1), text)
  const [keyword, params] = asKeyword(code, issue)
  return [{ path, keyword, params, text }]
}

function asKeyword(
  code: string,
  { rule, exclusive, domain, unit, data, expected }: UnknownRecord
): [string, UnknownRecord] {
  const [, side] = /^(min|max)(?:Length)?$/.exec(code) ?? []
  if (side) return boundOn(kindOf(data), side as 'min' | 'max', rule, exclusive === true)
  if (code === 'domain') return ['type', { type: domain }]
  if (code === 'unit') return ['enum', { allowedValues: [unit] }]
  if (code === 'divisor')
    return rule === 1 ? ['type', { type: 'integer' }] : ['multipleOf', { multipleOf: rule }]
  if (expected === 'an email address') return ['format', { format: 'email' }]
  if (expected === `matched by ${String(rule)}`) return ['pattern', { pattern: rule }]
  return asExpected(textOf(expected)?.replace(/^must be /, '') ?? '')
}
