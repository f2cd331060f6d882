// Reads any other Standard Schema issue, such as Effect's. It has only a path and a message to go by.
import { getValueAt } from '../data/paths.js'
import { asText } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import type { Finding } from '../problem/finding.js'
import { missingField, readIssuePath, resolveSteps, unknownFields, unlessItQuotes } from './reader.js'

export function readStandard(issue: UnknownRecord, data: unknown): Finding[] {
  // Yup gives a list's index as text, and its message for a wrong type goes on to quote the value.
  const path = resolveSteps(data, readIssuePath(issue).map(String))
  const message = (asText(issue.message) ?? '').replace(/, but the final value was: .*/s, '.')
  if (path.length > 0 && /^(?:Missing key|is missing)$/.test(message)) return [missingField(path)]
  if (/^(?:Unexpected key|is unexpected|Expected no excess property)\b/.test(message))
    return unknownFields(path.slice(0, -1), path.slice(-1))

  // Effect's stock message. In some versions it goes on to quote the value.
  const [, expected] = (path.length > 0 && /^Expected (.+?)(?:, (?:actual|got) .*)?$/s.exec(message)) || []
  if (expected) {
    const [keyword, params] = parseExpectation(expected)
    return [{ path, keyword, params }]
  }
  const value =
    issue.input ??
    issue.value ??
    (path.length > 0 || typeof data !== 'object' ? getValueAt(data, path) : data)
  return [
    {
      path,
      keyword: asText(issue.type) ?? 'custom',
      params: {},
      text: unlessItQuotes(asText(message), value)
    }
  ]
}

/** Turns a library's description of what it expected, such as `string | null`, into a keyword and params. */
export function parseExpectation(expected: string): [string, UnknownRecord] {
  const options = expected.split(/ \| |, | or /)
  const allowedValues = parseLiterals(options)
  if (allowedValues) return ['enum', { allowedValues }]
  const type = options.map((option) => option.replace(/^an? /, ''))
  const isTypes = type.every((name) => /^(?:string|number|integer|boolean|object|array|null)$/.test(name))
  return isTypes ? ['type', { type }] : ['schema', { expected }]
}

export function parseLiterals(options: string[]): unknown[] | undefined {
  try {
    return options.filter((option) => option !== 'undefined').map((option): unknown => JSON.parse(option))
  } catch {
    return undefined
  }
}
