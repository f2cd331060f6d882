// Any other Standard Schema issue, Effect's among them: a path and a message, and nothing else to go by.
import { valueIn } from '../problem/field-key.js'
import { textOf } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import type { Finding } from '../schema/index.js'
import { missing, pathOf, unknownKeys, unlessItRepeats } from './reader.js'

export function readStandard(issue: UnknownRecord, data: unknown): Finding[] {
  const [path, message] = [pathOf(issue), textOf(issue.message) ?? '']
  if (path.length > 0 && /^(?:Missing key|is missing)$/.test(message)) return [missing(path)]
  if (/^(?:Unexpected key|is unexpected|Expected no excess property)\b/.test(message))
    return unknownKeys(path.slice(0, -1), path.slice(-1))

  // Effect's stock message, which in some versions goes on to quote the value.
  const [, expected] = (path.length > 0 && /^Expected (.+?)(?:, (?:actual|got) .*)?$/s.exec(message)) || []
  if (expected) {
    const [keyword, params] = asExpected(expected)
    return [{ path, keyword, params }]
  }
  const value =
    issue.input ?? issue.value ?? (path.length > 0 || typeof data !== 'object' ? valueIn(data, path) : data)
  return [
    {
      path,
      keyword: textOf(issue.type) ?? 'custom',
      params: {},
      text: unlessItRepeats(textOf(message), value)
    }
  ]
}

/** From a validator's description of what it wanted. */
export function asExpected(expected: string): [string, UnknownRecord] {
  const options = expected.split(/ \| |, | or /)
  const allowedValues = literalsIn(options)
  if (allowedValues) return ['enum', { allowedValues }]
  const type = options.map((option) => option.replace(/^an? /, ''))
  const isTypes = type.every((name) => /^(?:string|number|integer|boolean|object|array|null)$/.test(name))
  return isTypes ? ['type', { type }] : ['schema', { expected }]
}

export function literalsIn(options: string[]): unknown[] | undefined {
  try {
    return options.filter((option) => option !== 'undefined').map((option): unknown => JSON.parse(option))
  } catch {
    return undefined
  }
}
