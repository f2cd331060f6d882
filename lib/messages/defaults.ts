// The default messages. They speak to the caller of an API, so each names the field and the limit. None repeats the
// submitted value.
import type { Path } from '../data/paths.js'
import { truncate } from '../data/values.js'
import { validationTitle } from '../problem/field-errors.js'
import type { RequestPart } from '../problem/field-errors.js'
import { phrases } from '../problem/phrases.js'
import { getStatusDefaults } from '../problem/statuses.js'
import type { Field, FieldFacts, FieldMessage, JsonMistake, Locale } from './catalogue.js'
import { limitMessages } from './limits.js'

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
  ['null', 'null'],
  ['bigint', 'an integer'],
  ['file', 'a file'],
  ['date', 'a date, such as 2030-01-31']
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
    domain: 'domain name',
    ip: 'IP address',
    credit_card: 'credit card number',
    regex: 'regular expression',
    'json-pointer': 'JSON Pointer',
    byte: 'Base64 string',
    base64: 'Base64 string',
    json_string: 'JSON string',
    int32: '32-bit integer',
    int64: '64-bit integer'
  })
)

const maxChoices = 20

function joinWithOr(choices: string[]): string {
  const distinct = [...new Set(choices)]
  if (distinct.length > maxChoices)
    return `${distinct.slice(0, maxChoices).join(', ')} or ${distinct.length - maxChoices} more`
  return distinct.length < 2 ? distinct.join('') : `${distinct.slice(0, -1).join(', ')} or ${distinct.at(-1)}`
}

const formatLiteral = (value: unknown): string =>
  truncate(typeof value === 'bigint' ? String(value) : (JSON.stringify(value) ?? ''), 80)
const formatCount = (limit: number, one: string, many = `${one}s`): string =>
  `${limit} ${limit === 1 ? one : many}`
const joinWithAnd = (names: string[]): string =>
  names.length < 2 ? names.join('') : `${names.slice(0, -1).join(', ')} and ${names.at(-1)}`

/**
 * What a value must be or do, as in "must be | at least 1". The verb stands apart, so that a union's requirements
 * can share it.
 */
type Requirement = readonly [verb: string, rest: string]

const types = (facts: FieldFacts['type']): Requirement => [
  'be',
  joinWithOr(facts.types.map((name) => typeNames.get(name) ?? `of the type ${name}`))
]
const choices = ({ values }: FieldFacts['choice']): Requirement => [
  'be',
  `${values.length > 2 ? 'one of ' : ''}${joinWithOr(values.map(formatLiteral))}`
]
const format = (facts: FieldFacts['format']): Requirement => [
  'be',
  `a valid ${facts.label ?? formatNames.get(facts.format) ?? facts.format}`
]
const pattern = (facts: FieldFacts['pattern']): Requirement => [
  'match',
  `the pattern ${truncate(facts.pattern, 200)}`
]

const oneRequired = ({ groups }: FieldFacts['oneRequired']): Requirement => ['include', joinGroups(groups)]
const onlyOne = ({ groups }: FieldFacts['onlyOne']): Requirement => [
  'include',
  `${joinGroups(groups)}, and only one of them`
]

const comparison =
  (wanted: string, opposite: string) =>
  ({ other, isInclusive }: FieldFacts['tooEarly']): Requirement => [
    isInclusive ? 'not be' : 'be',
    `${isInclusive ? opposite : wanted} the ${cleanName(other)} field`
  ]

/** Each of these becomes the message "The … field must …". */
const requirements = {
  number: types,
  integer: types,
  boolean: types,
  text: types,
  list: types,
  object: types,
  file: types,
  anyDate: types,
  type: types,
  checked: choices,
  choice: choices,
  manyChoices: choices,
  minimum: ({ limit }) => ['be', `at least ${limit}`],
  maximum: ({ limit }) => ['be', `at most ${limit}`],
  exclusiveMinimum: ({ limit }) => ['be', `greater than ${limit}`],
  exclusiveMaximum: ({ limit }) => ['be', `less than ${limit}`],
  multipleOf: ({ limit }) => ['be', `a multiple of ${limit}`],
  minLength: ({ limit }) => ['be', `at least ${formatCount(limit, 'character')} long`],
  maxLength: ({ limit }) => ['be', `at most ${formatCount(limit, 'character')} long`],
  exactLength: ({ limit }) => ['be', `exactly ${formatCount(limit, 'character')} long`],
  minBytes: ({ limit }) => ['be', `at least ${formatCount(limit, 'byte')} in size`],
  maxBytes: ({ limit }) => ['be', `at most ${formatCount(limit, 'byte')} in size`],
  exactBytes: ({ limit }) => ['be', `exactly ${formatCount(limit, 'byte')} in size`],
  minWords: ({ limit }) => ['have', `at least ${formatCount(limit, 'word')}`],
  maxWords: ({ limit }) => ['have', `at most ${formatCount(limit, 'word')}`],
  exactWords: ({ limit }) => ['have', `exactly ${formatCount(limit, 'word')}`],
  fileType: (facts) => ['be', `a file of the type ${joinWithOr(facts.choices)}`],
  empty: () => ['be', 'empty'],
  digits: () => ['have', 'only digits'],
  lowercase: () => ['be', 'in lower case'],
  uppercase: () => ['be', 'in upper case'],
  trimmed: () => ['not start or end', 'with a space'],
  excludes: ({ text }) => ['not include', `"${text}"`],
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
  phone: () => ['be', 'a phone number with its country code, such as +12025550123'],
  creditCard: format,
  emoji: () => ['have', 'only emoji'],
  namedFormat: (facts) =>
    format({ ...facts, label: facts.label ?? formatNames.get(facts.format) ?? facts.text }),
  formatWithExample: ({ label, example }) => ['be', `a valid ${label}, such as ${example}`],
  format,
  earliest: ({ limit }) => ['be', `${limit} or later`],
  latest: ({ limit }) => ['be', `${limit} or earlier`],
  after: ({ limit }) => ['be', `later than ${limit}`],
  before: ({ limit }) => ['be', `earlier than ${limit}`],
  minItems: ({ limit }) => ['have', `at least ${formatCount(limit, 'item')}`],
  maxItems: ({ limit }) => ['have', `at most ${formatCount(limit, 'item')}`],
  exactItems: ({ limit }) => ['have', `exactly ${formatCount(limit, 'item')}`],
  uniqueItems: () => ['not have', 'duplicate items'],
  minContains: ({ limit }) => ['have', `at least ${formatCount(limit, 'item')} of the required kind`],
  containsBetween: ({ min, max }) => [
    'have',
    `from ${min} to ${formatCount(max, 'item')} of the required kind`
  ],
  minProperties: ({ limit }) => ['have', `at least ${formatCount(limit, 'property', 'properties')}`],
  maxProperties: ({ limit }) => ['have', `at most ${formatCount(limit, 'property', 'properties')}`],
  exactProperties: ({ limit }) => ['have', `exactly ${formatCount(limit, 'property', 'properties')}`],
  tooEarly: comparison('later than', 'earlier than'),
  tooLate: comparison('earlier than', 'later than'),
  tooSmall: comparison('greater than', 'less than'),
  tooLarge: comparison('less than', 'greater than'),
  once: () => ['be', 'given only once'],
  repeatParameter: () => ['be', 'repeated for each value, and not joined with commas'],
  encodePlus: () => ['have', 'its + written as %2B, because a + in a query means a space'],
  sameAs: ({ other }) => ['match', `the ${cleanName(other)} field`],
  oneRequired,
  oneRequiredOf: oneRequired,
  onlyOne,
  onlyOneOf: onlyOne,
  forbidden: ({ names }) => ['not include', `${joinWithAnd(names)}${names.length > 1 ? ' together' : ''}`],
  unknownForm: () => ['name', 'one of the allowed forms']
} satisfies { [Key in keyof FieldFacts]?: (facts: FieldFacts[Key]) => Requirement }

function joinGroups(groups: string[][]): string {
  return joinWithOr(
    groups.map((names) =>
      names.length > 1 ? `${names.length > 2 ? 'all of' : 'both'} ${joinWithAnd(names)}` : joinWithAnd(names)
    )
  )
}

function getRequirement({ key, facts }: FieldMessage): Requirement | undefined {
  return (requirements as Partial<Record<string, (facts: object) => Requirement>>)[key]?.(facts)
}

/** Puts constant numbers before a limit, because "at least 1 or -1" would read as two limits. */
function sortForReading(options: FieldMessage[]): FieldMessage[] {
  const isNumbers = ({ facts }: FieldMessage): number =>
    Number('values' in facts && facts.values.some(Number.isFinite))
  const hasBound = options.some(({ key }) => key === 'multipleOf' || limitMessages[key]?.on === 'number')
  return hasBound ? options.toSorted((one, other) => isNumbers(other) - isNumbers(one)) : options
}

export function buildSentence({ path, part, title }: Field, predicate: string): string {
  return `${describeField(path, part, title)} ${predicate}.`
}

const withPredicate =
  (predicate: string) =>
  (_facts: object, field: Field): string =>
    buildSentence(field, predicate)

const noForm = withPredicate('does not match any of the allowed forms')

const jsonMistakes: Record<JsonMistake, string> = {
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
  titles: { ...phrases, 500: getStatusDefaults(500).title, '4xx': 'Client Error', '5xx': 'Server Error' },
  ...(Object.fromEntries(
    Object.keys(requirements).map((key) => [
      key,
      (facts: object, field: Field) =>
        buildSentence(field, `must ${getRequirement({ key, facts } as FieldMessage)?.join(' ')}`)
    ])
  ) as unknown as Pick<Required<Locale>, keyof typeof requirements>),
  either: ({ options }, field) => {
    const known = sortForReading(options)
      .map(getRequirement)
      .filter((need) => need !== undefined)
    if (known.length < options.length) return noForm(options, field)
    const isShared = known.every(([verb]) => verb === 'be')
    return buildSentence(
      field,
      `must ${isShared ? 'be ' : ''}${joinWithOr(known.map((need) => (isShared ? need[1] : need.join(' '))))}`
    )
  },
  required: withPredicate('is required'),
  requiredWith: ({ other }, field) => buildSentence(field, `is required when ${cleanName(other)} is given`),
  notAllowed: withPredicate('is not allowed'),
  badName: withPredicate('has a name that is not allowed'),
  rejected: ({ opposite }, field) => {
    const unwanted = opposite && getRequirement(opposite)
    return buildSentence(
      field,
      unwanted ? `must not ${unwanted.join(' ')}` : 'has a value that is not allowed'
    )
  },
  invalid: ({ expected, stock }, field) =>
    stock ?? buildSentence(field, `is not valid${expected ? `: expected ${expected}` : ''}`),
  disagrees: ({ other }, field) => buildSentence(field, `does not agree with the ${cleanName(other)} field`),
  noForm,
  manyForms: withPredicate('matches more than one of the allowed forms'),
  unacceptable: withPredicate('could not be accepted as it was sent'),
  emptyBody: 'A non-empty request body is required.',
  emptyJsonBody: 'The request body is empty. Send a JSON body, or leave out the Content-Type header.',
  badCompression: 'The request body is not compressed in the way that Content-Encoding says.',
  malformedJson: 'The request body is not valid JSON in UTF-8.',
  jsonSyntax: ({ cause, line, column }) =>
    `The request body is not valid JSON at line ${line}, column ${column}: ${jsonMistakes[cause]}.`,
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

function describeField(path: Path, part: RequestPart, title?: string): string {
  const step = path.at(-1)
  if (step === undefined) return partNames[part]
  if (title === undefined && typeof step === 'number') {
    const list =
      path.length > 4 && typeof path.at(-2) === 'number' ? 'The list' : describeField(path.slice(0, -1), part)
    return `Item ${step + 1} of ${list.charAt(0).toLowerCase()}${list.slice(1)}`
  }
  return `The ${cleanName(title ?? step)} ${part === 'headers' && path.length === 1 ? 'header' : 'field'}`
}

/** A field's name can be the client's text, so it is shortened and loses its control characters. */
function cleanName(name: unknown): string {
  return truncate(String(name) || '""', 80).replace(/\p{Cc}/gu, ' ')
}
