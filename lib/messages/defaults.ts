// The default words, which speak to an API's caller: each names the field and the limit, and never the value.
import { validationTitle } from '../problem/field-errors.js'
import type { RequestPart } from '../problem/field-errors.js'
import type { Path } from '../problem/field-key.js'
import { phrases } from '../problem/phrases.js'
import { defaultsFor } from '../problem/statuses.js'
import { cut } from '../problem/values.js'
import type { Field, Locale, FieldFacts, FieldMessage, JsonFault } from './catalogue.js'

const partNames: Record<RequestPart, string> = {
  params: 'The path',
  body: 'The request body',
  querystring: 'The query string',
  headers: 'The set of headers'
}

const typeNames = new Map<unknown, string>([
  ['string', 'a string'],
  ['number', 'a number'],
  ['integer', 'an integer'],
  ['boolean', 'true or false'],
  ['object', 'an object'],
  ['array', 'an array'],
  ['null', 'null']
])

const formatNames = new Map<unknown, string>(
  Object.entries({
    email: 'email address',
    uri: 'URI',
    'uri-reference': 'URI reference',
    'uri-template': 'URI template',
    url: 'URL',
    uuid: 'UUID',
    hostname: 'host name',
    ipv4: 'IPv4 address',
    ipv6: 'IPv6 address',
    date: 'date, such as 2030-01-31',
    time: 'time with a time zone, such as 13:45:00Z',
    'iso-time': 'time, such as 13:45:00',
    'date-time': 'date and time with a time zone, such as 2030-01-31T13:45:00Z',
    'iso-date-time': 'date and time, such as 2030-01-31T13:45:00',
    duration: 'duration, such as P3DT4H',
    regex: 'regular expression',
    'json-pointer': 'JSON Pointer',
    byte: 'Base64 string',
    int32: '32-bit integer',
    int64: '64-bit integer'
  })
)

const maxChoices = 20

function either(choices: string[]): string {
  const distinct = [...new Set(choices)]
  if (distinct.length > maxChoices)
    return `${distinct.slice(0, maxChoices).join(', ')} or ${distinct.length - maxChoices} more`
  return distinct.length < 2 ? distinct.join('') : `${distinct.slice(0, -1).join(', ')} or ${distinct.at(-1)}`
}

const literal = (value: unknown): string =>
  cut(typeof value === 'bigint' ? String(value) : (JSON.stringify(value) ?? ''), 80)
const count = (limit: number, one: string, many = `${one}s`): string => `${limit} ${limit === 1 ? one : many}`
const all = (names: string[]): string =>
  names.length < 2 ? names.join('') : `${names.slice(0, -1).join(', ')} and ${names.at(-1)}`

/** What a value must be or do. In two parts, so that a union's can share their verb. */
type Need = readonly [verb: string, rest: string]

const types = (facts: FieldFacts['type']): Need => [
  'be',
  either(facts.types.map((name) => typeNames.get(name) ?? `of the type ${name}`))
]
const choices = ({ values }: FieldFacts['choice']): Need => [
  'be',
  `${values.length > 2 ? 'one of ' : ''}${either(values.map(literal))}`
]
const format = (facts: FieldFacts['format']): Need => [
  'be',
  `a valid ${facts.label ?? formatNames.get(facts.format) ?? facts.format}`
]
const pattern = (facts: FieldFacts['pattern']): Need => ['match', `the pattern ${cut(facts.pattern, 200)}`]

const oneRequired = ({ groups }: FieldFacts['oneRequired']): Need => ['include', eitherGroup(groups)]
const onlyOne = ({ groups }: FieldFacts['onlyOne']): Need => [
  'include',
  `${eitherGroup(groups)}, and only one of them`
]

const needs = {
  number: types,
  integer: types,
  boolean: types,
  type: types,
  checked: choices,
  choice: choices,
  manyChoices: choices,
  minimum: ({ limit }) => ['be', `at least ${limit}`],
  maximum: ({ limit }) => ['be', `at most ${limit}`],
  exclusiveMinimum: ({ limit }) => ['be', `greater than ${limit}`],
  exclusiveMaximum: ({ limit }) => ['be', `less than ${limit}`],
  multipleOf: ({ limit }) => ['be', `a multiple of ${limit}`],
  minLength: ({ limit }) => ['be', `at least ${count(limit, 'character')} long`],
  maxLength: ({ limit }) => ['be', `at most ${count(limit, 'character')} long`],
  pattern,
  patternWithExample: pattern,
  startsWith: ({ text }) => ['start', `with "${text}"`],
  endsWith: ({ text }) => ['end', `with "${text}"`],
  includes: ({ text }) => ['include', `"${text}"`],
  email: format,
  url: format,
  date: format,
  time: format,
  dateTime: format,
  hostname: format,
  ipAddress: format,
  format,
  earliest: ({ limit }) => ['be', `${limit} or later`],
  latest: ({ limit }) => ['be', `${limit} or earlier`],
  after: ({ limit }) => ['be', `later than ${limit}`],
  before: ({ limit }) => ['be', `earlier than ${limit}`],
  minItems: ({ limit }) => ['have', `at least ${count(limit, 'item')}`],
  maxItems: ({ limit }) => ['have', `at most ${count(limit, 'item')}`],
  uniqueItems: () => ['not have', 'duplicate items'],
  minContains: ({ limit }) => ['have', `at least ${count(limit, 'item')} of the required kind`],
  containsBetween: ({ min, max }) => ['have', `from ${min} to ${count(max, 'item')} of the required kind`],
  minProperties: ({ limit }) => ['have', `at least ${count(limit, 'property', 'properties')}`],
  maxProperties: ({ limit }) => ['have', `at most ${count(limit, 'property', 'properties')}`],
  sameAs: ({ other }) => ['match', `the ${nameOf(other)} field`],
  oneRequired,
  oneRequiredOf: oneRequired,
  onlyOne,
  onlyOneOf: onlyOne,
  forbidden: ({ names }) => ['not include', `${all(names)}${names.length > 1 ? ' together' : ''}`],
  unknownForm: () => ['name', 'one of the allowed forms']
} satisfies { [Key in keyof FieldFacts]?: (facts: FieldFacts[Key]) => Need }

function eitherGroup(groups: string[][]): string {
  return either(
    groups.map((names) =>
      names.length > 1 ? `${names.length > 2 ? 'all of' : 'both'} ${all(names)}` : all(names)
    )
  )
}

function needOf({ key, facts }: FieldMessage): Need | undefined {
  return (needs as Partial<Record<string, (facts: object) => Need>>)[key]?.(facts)
}

/** "At least 1 or -1" would read as two limits. */
function inReadingOrder(options: FieldMessage[]): FieldMessage[] {
  const isNumbers = ({ facts }: FieldMessage): number =>
    Number('values' in facts && facts.values.some(Number.isFinite))
  const hasBound = options.some(({ key }) => /imum$|^multipleOf$/.test(key))
  return hasBound ? options.toSorted((one, other) => isNumbers(other) - isNumbers(one)) : options
}

export function sentence({ path, part, title }: Field, predicate: string): string {
  return `${subjectOf(path, part, title)} ${predicate}.`
}

const says =
  (predicate: string) =>
  (_facts: object, field: Field): string =>
    sentence(field, predicate)

const noForm = says('does not match any of the allowed forms')

const jsonFaults: Record<JsonFault, string> = {
  end: 'it ends too soon',
  trailingComma: 'a trailing comma is not allowed',
  comment: 'a comment is not allowed',
  number: 'a number must be finite, and in decimal digits',
  fence: 'a Markdown code fence is not allowed',
  quotes: 'a name or a string needs double quotes',
  escape: 'a backslash starts an escape that JSON does not have',
  control: 'a line break or control character in a string must be escaped',
  extra: 'more follows the end of the value',
  other: 'a character is not expected'
}

export const defaults: Required<Locale> = {
  tag: 'en',
  titles: { ...phrases, 500: defaultsFor(500).title, '4xx': 'Client Error', '5xx': 'Server Error' },
  ...(Object.fromEntries(
    Object.keys(needs).map((key) => [
      key,
      (facts: object, field: Field) =>
        sentence(field, `must ${needOf({ key, facts } as FieldMessage)?.join(' ')}`)
    ])
  ) as unknown as Pick<Locale, keyof typeof needs>),
  either: ({ options }, field) => {
    const known = inReadingOrder(options)
      .map(needOf)
      .filter((need) => need !== undefined)
    if (known.length < options.length) return noForm(options, field)
    const isShared = known.every(([verb]) => verb === 'be')
    return sentence(
      field,
      `must ${isShared ? 'be ' : ''}${either(known.map((need) => (isShared ? need[1] : need.join(' '))))}`
    )
  },
  required: says('is required'),
  requiredWith: ({ other }, field) => sentence(field, `is required when ${nameOf(other)} is given`),
  notAllowed: says('is not allowed'),
  badName: says('has a name that is not allowed'),
  rejected: says('has a value that is not allowed'),
  invalid: ({ expected, stock }, field) =>
    stock ?? sentence(field, `is not valid${expected ? `: expected ${expected}` : ''}`),
  disagrees: ({ other }, field) => sentence(field, `does not agree with the ${nameOf(other)} field`),
  noForm,
  manyForms: says('matches more than one of the allowed forms'),
  unacceptable: says('could not be accepted as it was sent'),
  emptyBody: 'A non-empty request body is required.',
  emptyJsonBody: 'The request body is empty. Send a JSON body, or leave out the Content-Type header.',
  badCompression: 'The request body is not compressed in the way that Content-Encoding says.',
  malformedJson: 'The request body is not valid JSON in UTF-8.',
  jsonSyntax: ({ cause, line, column }) =>
    `The request body is not valid JSON at line ${line}, column ${column}: ${jsonFaults[cause]}.`,
  badEncoding: ({ encoding, line, column }) =>
    `The request body is not valid ${encoding} at line ${line}, column ${column}. Save it as UTF-8, or give its charset in Content-Type.`,
  forbiddenKey: ({ key }) => `The request body has the key ${key}, which is not allowed.`,
  wrongLength: 'The request body does not have the length that Content-Length gives.',
  malformedForm: 'The request body is not a valid multipart form.',
  unreadForm: 'The multipart form was not read, because this route expects a body of another type.',
  moreErrors: 'More errors were left out.',
  tooLargeToCheck: 'The request is too large to check in full, so more errors may have been left out.',

  noRoute: ({ method, path }) => `No route matches ${method} ${path}.`,
  wrongMethod: ({ method, path }) => `The method ${method} is not allowed for ${path}.`,
  bodyTooLarge: ({ bytes }) => `The request body is larger than the limit of ${bytes} bytes.`,
  unsupportedType: ({ mediaType }) => `The media type ${mediaType} is not supported.`,
  unsupportedCharset: ({ charset }) => `The charset ${charset} is not supported.`,
  noContentType: 'The request has no Content-Type header.',
  malformedContentType: 'The Content-Type header is malformed.',
  notLocal: 'The URL to redirect to is not local.',
  malformedUrl: 'The URL is malformed.',
  longParameter: 'A parameter in the path is too long.',
  timedOut: 'The request did not arrive in time.',
  largeHeaders: 'The request headers are too large.',
  malformedHttp: 'The request is not valid HTTP.',
  shuttingDown: 'The server is shutting down.',
  validationTitle,
  pageStatus: ({ status }) => `Error ${status}`,
  pageOurFault: 'The fault is on our side. Please try again in a moment.',
  pageMore: 'More about this problem',
  pageReport: 'If you report this, please include the trace ID:'
}

function subjectOf(path: Path, part: RequestPart, title?: string): string {
  const step = path.at(-1)
  if (step === undefined) return partNames[part]
  if (title === undefined && typeof step === 'number') {
    const list =
      path.length > 4 && typeof path.at(-2) === 'number' ? 'The list' : subjectOf(path.slice(0, -1), part)
    return `Item ${step + 1} of ${list.charAt(0).toLowerCase()}${list.slice(1)}`
  }
  return `The ${nameOf(title ?? step)} field`
}

/** A field's name can be the client's text. */
function nameOf(name: unknown): string {
  return cut(String(name) || '""', 80).replace(/\p{Cc}/gu, ' ')
}
