// Reads the issues of Zod 4 and Zod 3. Its stock messages do not name the field, so they are replaced.
import { getValueAt } from '../data/paths.js'
import { asRecord, asText, isRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { classifyFormat } from '../messages/index.js'
import type { Finding } from '../problem/finding.js'
import { readUnion } from './branches.js'
import {
  keepStockWords,
  missingField,
  toExactSize,
  toFinding,
  toLimitKeyword,
  toTextMessage,
  unknownFields
} from './checks.js'
import type { Check } from './checks.js'
import { readListedPath } from './issue-paths.js'
import type { Issue, Reader } from './reader.js'
import { upgradeIssue } from './zod-3.js'
import { getFormatLabel, isStockMessage } from './zod-wording.js'

export const zodReader: Reader = {
  recognises: ({ code, path }) => typeof code === 'string' && Array.isArray(path),
  readPath: readListedPath,
  readText: ({ entry, message }) => (isStockMessage(message, entry) ? undefined : message),

  translate(issue, text) {
    const { path, data } = issue
    const entry = upgradeIssue(issue.entry)
    const { code, keys, errors, unionErrors } = entry
    if (code === 'unrecognized_keys' && Array.isArray(keys)) return unknownFields(path, keys, text)
    if (/^invalid_(?:type|value|union)$/.test(String(code)) && isAbsent(issue))
      return [toMissingField(issue, entry.values, text)]

    if (text === undefined && Array.isArray(errors) && errors.length > 0)
      return readUnion(issue, errors as unknown[][], path)
    // In Zod 3, each branch is an error, and the paths of its issues start at the root.
    if (text === undefined && Array.isArray(unionErrors))
      return readUnion(
        issue,
        unionErrors.map((error) => asRecord(error).issues as unknown[]),
        []
      )
    return [toFinding(path, toCheck({ ...entry, input: getValueAt(data, path) ?? entry.input }, text), text)]
  }
}

/** A field is missing only if its parent is an object in the request. Beneath a `preprocess`, the path may not exist there. */
function isAbsent({ entry, message, path, data }: Issue): boolean {
  if (path.length === 0) return false
  if (data !== undefined)
    return isRecord(getValueAt(data, path.slice(0, -1))) && getValueAt(data, path) === undefined
  // Zod 3 gives the name of the received type, and for a literal the value itself.
  if ('received' in entry) return entry.received === (entry.code === 'invalid_type' ? 'undefined' : undefined)
  return message.endsWith('received undefined')
}

/** A message in one of Zod's locales lists the allowed values. The finding keeps them, since they may be secret. */
function toMissingField({ path }: Issue, allowedValues: unknown, text: string | undefined): Finding {
  const finding = missingField(path, text)
  if (text !== undefined && allowedValues) finding.params.allowedValues = allowedValues
  return finding
}

function toCheck({ code, ...issue }: UnknownRecord, text: string | undefined): Check {
  switch (code) {
    case 'invalid_type':
      return ['type', { type: issue.expected === 'int' ? 'integer' : issue.expected }]
    case 'invalid_value':
      return ['enum', { allowedValues: issue.values }, toFileTypeMessage(issue)]
    case 'invalid_union':
      if (issue.inclusive === false) return ['anyOf', {}, { key: 'manyForms', facts: {} }]
      return Array.isArray(issue.options) ? ['enum', { allowedValues: issue.options }] : ['anyOf', {}]
    case 'invalid_key':
      return ['propertyNames', {}]
    case 'not_multiple_of':
      return ['multipleOf', { multipleOf: issue.divisor }]
    case 'invalid_format':
      return toFormatCheck(issue, text)
    case 'too_small':
      return toLimit('min', issue.minimum, issue)
    case 'too_big':
      return toLimit('max', issue.maximum, issue)
    default:
      // "Invalid input" says no more than the general message, which also names the field.
      return [
        asText(code) ?? 'custom',
        asRecord(issue.params),
        text || issue.message === 'Invalid input' ? undefined : keepStockWords(asText(issue.message))
      ]
  }
}

function toFormatCheck(issue: UnknownRecord, text: string | undefined): Check {
  const { format, pattern, prefix, suffix, includes } = issue
  if (format === 'regex') return ['pattern', { pattern }]
  if (format === 'template_literal')
    return [format, {}, { key: 'pattern', facts: { pattern: String(pattern) } }]
  if (format === 'lowercase' || format === 'uppercase') return [format, {}, { key: format, facts: {} }]
  const part = prefix ?? suffix ?? includes
  // With the app's message, the keyword is the format's name.
  if (part === undefined && text === undefined)
    return ['format', { format: issue.label ?? getFormatLabel(format), name: format }]
  const message =
    part === undefined ? classifyFormat(String(format), undefined) : toTextMessage(String(format), part)
  return [String(format), { text: part }, message]
}

/** Zod reports a file's wrong media type as it does a wrong choice. Only the submitted value tells them apart. */
function toFileTypeMessage({ values, input }: UnknownRecord): Check[2] {
  return input instanceof Blob
    ? { key: 'fileType', facts: { choices: (values as unknown[]).map(String) } }
    : undefined
}

function toLimit(side: 'min' | 'max', limit: unknown, { origin, inclusive, exact }: UnknownRecord): Check {
  const check = toLimitKeyword(
    origin,
    side,
    origin === 'date' ? new Date(Number(limit)) : limit,
    inclusive === false
  )
  const facts = { limit: Number(limit) }
  if (origin === 'file') return [...check, { key: `${exact ? 'exact' : side}Bytes` as const, facts }]
  if (exact) return toExactSize(origin, side, limit)
  return origin === 'map' ? [...check, { key: `${side}Items` as const, facts }] : check
}
