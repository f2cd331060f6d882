// Zod 4's issues. Its stock messages do not name the field, so they are reworded, and the app's own are kept.
import { valueIn } from '../problem/field-key.js'
import type { Path } from '../problem/field-key.js'
import { cut, isRecord, recordOf, textOf } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import type { Finding } from '../schema/index.js'
import { answerOfBranches } from './branches.js'
import {
  boundOn,
  maxNames,
  maxPointerLength,
  missing,
  pathIn,
  pathOf,
  unknownKeys,
  unlessItRepeats
} from './reader.js'
import type { Reader } from './reader.js'

const stockMessage =
  /^(?:Invalid (?:input$|enum value\.|literal value,|input: expected|option: expected|string: must|number: must|discriminator value|key in record$)|Too (?:small|big): expected|Unrecognized keys?:)/

const stockFormat =
  /^Invalid (email address|URL|emoji|[UG]UID(?:v\d)?|nanoid|cuid2?|ULID|XID|KSUID|ISO \w+|IPv[46] \w+|MAC address|base64(?:url)?-encoded string|JSON string|E\.164 number|JWT|hostname|hex)$/

export const readZod: Reader = (entry, data) => {
  if (!(Symbol.for('ZodFastifySchemaValidationError') in entry)) {
    const isIssue = typeof entry.code === 'string' && Array.isArray(entry.path)
    return isIssue ? zodFindings(entry, pathOf(entry), data) : undefined
  }
  // As fastify-type-provider-zod passes an issue on.
  const path = pathIn(data, stepsIn(data, cut(String(entry.instancePath), maxPointerLength)))
  const params = recordOf(entry.params)
  // For Zod 3, it passes the issue whole.
  const issue = { ...params, ...recordOf(params.issue), code: entry.keyword, message: entry.message }
  return zodFindings(issue, path, data)
}

function zodFindings(issue: UnknownRecord, path: Path, data: unknown): Finding[] {
  const message = textOf(issue.message) ?? ''
  const format = issue.code === 'invalid_format' ? stockFormat.exec(message)?.[1] : undefined
  const text = format || stockMessage.test(message) ? undefined : message

  if (issue.code === 'unrecognized_keys' && Array.isArray(issue.keys))
    return unknownKeys(path, issue.keys, text)
  // Beneath a `preprocess`, the path is not one in the request, and so says nothing of what is missing.
  const isAbsent = isRecord(valueIn(data, path.slice(0, -1)))
    ? valueIn(data, path) === undefined
    : data === undefined && message.endsWith('received undefined')
  if (path.length > 0 && isAbsent && /^invalid_(?:type|value|literal|union)$/.test(String(issue.code)))
    // A message in one of Zod's locales lists the allowed values, which may be secret.
    return [missing(path, unlessItRepeats(text, issue.values))]
  if (text === undefined && Array.isArray(issue.errors) && issue.errors.length > 0) {
    return unionFindings(issue.errors as UnknownRecord[][], path, data)
  }
  // These have no sentence of ours, and a locale's is better than Zod's English.
  if (/^Invalid (?:lower|upper)case$/.test(message))
    return [{ path, keyword: String(issue.format), params: { stock: message } }]
  const [keyword, params] = format ? ['format', { format, name: issue.format }] : asKeyword(issue)
  return [{ path, keyword, params, text }]
}

function unionFindings(branches: UnknownRecord[][], path: Path, data: unknown): Finding[] {
  const read = (issue: UnknownRecord): Finding[] =>
    zodFindings(issue, [...path, ...(issue.path as Path)], data)
  return answerOfBranches(
    branches.map((issues) => issues.slice(0, maxNames).flatMap(read)),
    path
  )
}

function asKeyword({ code, ...issue }: UnknownRecord): [string, UnknownRecord] {
  switch (code) {
    case 'invalid_type':
      return ['type', { type: issue.expected === 'int' ? 'integer' : issue.expected }]
    case 'invalid_value':
      return ['enum', { allowedValues: issue.values }]
    case 'invalid_literal':
      return ['enum', { allowedValues: [issue.expected] }]
    case 'invalid_enum_value':
    case 'invalid_union_discriminator':
    case 'invalid_union':
      return Array.isArray(issue.options) ? ['enum', { allowedValues: issue.options }] : ['anyOf', {}]
    case 'invalid_key':
      return ['propertyNames', {}]
    case 'not_multiple_of':
      return ['multipleOf', { multipleOf: issue.divisor }]
    case 'invalid_format':
      return issue.format === 'regex'
        ? ['pattern', { pattern: issue.pattern }]
        : [String(issue.format), { text: issue.prefix ?? issue.suffix ?? issue.includes }]
    case 'too_small':
      return asLimit('min', issue.minimum, issue)
    case 'too_big':
      return asLimit('max', issue.maximum, issue)
    default:
      return [textOf(code) ?? 'custom', recordOf(issue.params)]
  }
}

function asLimit(
  side: 'min' | 'max',
  limit: unknown,
  { origin, inclusive }: UnknownRecord
): [string, UnknownRecord] {
  return boundOn(origin, side, origin === 'date' ? new Date(Number(limit)) : limit, inclusive === false)
}

/** The provider joins names with `/` and escapes nothing, so the data has to say where a name ends. */
function stepsIn(data: unknown, joined: string): string[] {
  const pieces = joined === '/' ? [] : joined.split('/').slice(1)
  const steps: string[] = []
  let holder = data
  while (pieces.length > 0) {
    const object = recordOf(holder)
    const last = pieces
      .slice(0, 16)
      .findIndex((_, index) => Object.hasOwn(object, pieces.slice(0, index + 1).join('/')))
    const step = pieces.splice(0, Math.max(last, 0) + 1).join('/')
    steps.push(step)
    holder = valueIn(holder, [step])
  }
  return steps
}
