// Reads Zod's issues. Its stock messages do not name the field, so they are replaced. The app's own messages are
// kept.
import { getValueAt } from '../data/paths.js'
import type { Path } from '../data/paths.js'
import { asRecord, asText, isRecord, truncate } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import type { Finding } from '../problem/finding.js'
import { chooseAmongBranches } from './branches.js'
import {
  keepStockWords,
  maxNames,
  maxPointerLength,
  missingField,
  readIssuePath,
  resolveSteps,
  toExactSize,
  toLimitKeyword,
  toTextMessage,
  unknownFields,
  unlessItQuotes
} from './reader.js'
import type { Check, Reader } from './reader.js'

const stockMessage =
  /^(?:Invalid (?:input$|enum value\.|literal value,|input: (?:expected|more than one option)|option: expected|string: must|number: must|discriminator value|(?:key|value) in (?:record|map|set)$)|Too (?:small|big): expected|Unrecognized keys?:)/

const stockFormat =
  /^Invalid (email address|URL|emoji|[UG]UID(?:v\d)?|nanoid|cuid2?|ULID|XID|KSUID|ISO \w+|IPv[46] \w+|MAC address|base64(?:url)?-encoded string|JSON string|E\.164 number|JWT|IBAN|currency code|credit card number)$/

/** Zod has a label for these, so a message such as "Invalid email", with the format's bare name, is the app's. */
const labelledFormats = /^(?:email|url|[ug]uid|date|time|datetime|duration|ipv[46]|base64|jwt|ulid|regex)$/

export const readZod: Reader = (entry, data) => {
  if (!(Symbol.for('ZodFastifySchemaValidationError') in entry)) {
    const isIssue = typeof entry.code === 'string' && Array.isArray(entry.path)
    return isIssue ? readIssue(entry, readIssuePath(entry), data) : undefined
  }
  // fastify-type-provider-zod has reshaped the issue to look like AJV's error.
  const path = resolveSteps(
    data,
    splitProviderPath(data, truncate(String(entry.instancePath), maxPointerLength))
  )
  const params = asRecord(entry.params)
  // With Zod 3, the provider keeps the whole issue under `params.issue`.
  const issue = { ...params, ...asRecord(params.issue), code: entry.keyword, message: entry.message }
  return readIssue(issue, path, data)
}

function readIssue(issue: UnknownRecord, path: Path, data: unknown): Finding[] {
  const message = asText(issue.message) ?? ''
  const format = issue.code === 'invalid_format' ? readFormatLabel(message, String(issue.format)) : undefined
  const text = format || stockMessage.test(message) ? undefined : message

  if (issue.code === 'unrecognized_keys' && Array.isArray(issue.keys))
    return unknownFields(path, issue.keys, text)
  // A field is missing only if its parent is an object in the request. Beneath a `preprocess`, the path may not
  // exist there.
  const isAbsent = isRecord(getValueAt(data, path.slice(0, -1)))
    ? getValueAt(data, path) === undefined
    : data === undefined && message.endsWith('received undefined')
  if (path.length > 0 && isAbsent && /^invalid_(?:type|value|literal|union)$/.test(String(issue.code)))
    // A message in one of Zod's locales lists the allowed values, which may be secret.
    return [missingField(path, unlessItQuotes(text, issue.values))]
  if (text === undefined && Array.isArray(issue.errors) && issue.errors.length > 0) {
    return readUnionIssue(issue.errors as UnknownRecord[][], path, data)
  }
  const isCase = issue.format === 'lowercase' || issue.format === 'uppercase'
  const [keyword, params, better]: Check =
    format && !isCase
      ? ['format', { format, name: issue.format }]
      : toCheck({ ...issue, input: getValueAt(data, path) ?? issue.input })
  return [{ path, keyword, params, message: better, text }]
}

/** Zod's name for a format, if the message is Zod's own. */
function readFormatLabel(message: string, format: string): string | undefined {
  if (message === `Invalid ${format}` && !labelledFormats.test(format)) return format
  return stockFormat.exec(message)?.[1]
}

function readUnionIssue(branches: UnknownRecord[][], path: Path, data: unknown): Finding[] {
  const read = (issue: UnknownRecord): Finding[] => readIssue(issue, [...path, ...(issue.path as Path)], data)
  return chooseAmongBranches(
    branches.map((issues) => issues.slice(0, maxNames).flatMap(read)),
    path
  )
}

function toCheck({ code, ...issue }: UnknownRecord): Check {
  switch (code) {
    case 'invalid_type':
      return ['type', { type: issue.expected === 'int' ? 'integer' : issue.expected }]
    case 'invalid_value':
      return ['enum', { allowedValues: issue.values }, toFileTypeMessage(issue)]
    case 'invalid_literal':
      return ['enum', { allowedValues: [issue.expected] }]
    case 'invalid_enum_value':
    case 'invalid_union_discriminator':
    case 'invalid_union':
      if (issue.inclusive === false) return ['anyOf', {}, { key: 'manyForms', facts: {} }]
      return Array.isArray(issue.options) ? ['enum', { allowedValues: issue.options }] : ['anyOf', {}]
    case 'invalid_key':
      return ['propertyNames', {}]
    case 'not_multiple_of':
      return ['multipleOf', { multipleOf: issue.divisor }]
    case 'invalid_format':
      return toFormatCheck(issue)
    case 'too_small':
      return toLimit('min', issue.minimum, issue)
    case 'too_big':
      return toLimit('max', issue.maximum, issue)
    default:
      // "Invalid input" says no more than the general message, which also names the field.
      return [
        asText(code) ?? 'custom',
        asRecord(issue.params),
        issue.message === 'Invalid input' ? undefined : keepStockWords(asText(issue.message))
      ]
  }
}

function toFormatCheck({ format, pattern, prefix, suffix, includes }: UnknownRecord): Check {
  if (format === 'regex') return ['pattern', { pattern }]
  if (format === 'template_literal')
    return [format, {}, { key: 'pattern', facts: { pattern: String(pattern) } }]
  if (format === 'lowercase' || format === 'uppercase') return [format, {}, { key: format, facts: {} }]
  const text = prefix ?? suffix ?? includes
  return [String(format), { text }, toTextMessage(String(format), text)]
}

/** Zod reports a file's wrong media type as it does a wrong choice. Only the submitted value tells them apart. */
function toFileTypeMessage({ values, input }: UnknownRecord): Check[2] {
  return input instanceof Blob ? { key: 'fileType', facts: { choices: values as string[] } } : undefined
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

/**
 * The provider joins a path's names with `/` and escapes nothing. Only the data can say whether a `/` is part of a
 * name.
 */
function splitProviderPath(data: unknown, joined: string): string[] {
  const pieces = joined === '/' ? [] : joined.split('/').slice(1)
  const steps: string[] = []
  let holder = data
  while (pieces.length > 0) {
    const object = asRecord(holder)
    const last = pieces
      .slice(0, 16)
      .findIndex((_, index) => Object.hasOwn(object, pieces.slice(0, index + 1).join('/')))
    const step = pieces.splice(0, Math.max(last, 0) + 1).join('/')
    steps.push(step)
    holder = getValueAt(holder, [step])
  }
  return steps
}
