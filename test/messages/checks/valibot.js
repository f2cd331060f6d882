// Each of Valibot's checks: a schema, a value that fails it, and what follows "The a field" in the message.
import * as v from 'valibot'

const file = new File(['12345'], 'a.txt', { type: 'text/plain' })
const text = (check) => v.pipe(v.string(), check)
const number = (check) => v.pipe(v.number(), check)
const fields = (check) => v.pipe(v.looseObject({}), check)
const upload = (check) => v.pipe(v.file(), check)
const formats = (table) =>
  Object.fromEntries(Object.entries(table).map(([name, message]) => [name, [text(v[name]()), '!', message]]))

// An asynchronous function gives the issues of its synchronous twin, and `null_` is `null`.
export const names = Object.keys(v).filter((name) => /^[a-z]/.test(name) && !/Async$|_$|Regex$/.test(name))

export const skipped = {
  'cannot fail by itself':
    'any brand cache description examples exactOptional fallback filterItems findItem flavor forward lazy mapItems ' +
    'message metadata normalize nullable nullish omit optional partial pick pipe readonly reduceItems sortItems title ' +
    'toBoolean toCamelCase toKebabCase toLowerCase toMaxValue toMinValue toPascalCase toSnakeCase toUpperCase ' +
    'transform trim trimEnd trimStart undefinedable unknown unwrap',
  'is no schema and no check':
    'assert config deleteGlobalConfig deleteGlobalMessage deleteSchemaMessage deleteSpecificMessage entriesFromList ' +
    'entriesFromObjects flatten getDefault getDefaults getDescription getDotPath getExamples getFallback getFallbacks ' +
    'getGlobalConfig getGlobalMessage getMetadata getSchemaMessage getSpecificMessage getTitle is isOfKind isOfType ' +
    'isValiError parse parser safeParse safeParser setGlobalConfig setGlobalMessage setSchemaMessage ' +
    'setSpecificMessage summarize',
  'is the app’s own rule, with the app’s own message':
    'check checkItems custom everyItem guard partialCheck rawCheck rawTransform someItem',
  'is about a value that no request can hold':
    'args function instance map nan promise returns set stringifyJson symbol toString undefined void'
}

export const checks = {
  ...formats({
    base64: 'must be a valid Base64 string',
    bic: 'must be a valid BIC',
    creditCard: 'must be a valid credit card number',
    cuid2: 'must be a valid CUID2',
    decimal: 'must be a valid decimal number, such as 12.5',
    digits: 'must have only digits',
    domain: 'must be a valid domain name',
    email: 'must be a valid email address',
    emoji: 'must have only emoji',
    empty: 'must be empty',
    hexColor: 'must be a valid colour, such as #1a2b3c',
    hexadecimal: 'must be a valid hexadecimal number, such as 1a2f',
    imei: 'must be a valid IMEI',
    ip: 'must be a valid IP address',
    ipv4: 'must be a valid IPv4 address',
    ipv6: 'must be a valid IPv6 address',
    isbn: 'must be a valid ISBN',
    isoDate: 'must be a valid date, such as 2030-01-31',
    isoDateTime: 'must be a valid date and time, such as 2030-01-31T13:45',
    isoDateTimeSecond: 'must be a valid date and time, such as 2030-01-31T13:45:00',
    isoTime: 'must be a valid time, such as 13:45',
    isoTimeSecond: 'must be a valid time, such as 13:45:00',
    isoTimestamp: 'must be a valid date and time with a time zone, such as 2030-01-31T13:45:00Z',
    isoWeek: 'must be a valid week, such as 2030-W05',
    isrc: 'must be a valid ISRC',
    jwsCompact: 'must be a valid JWS',
    ksuid: 'must be a valid KSUID',
    mac: 'must be a valid MAC address, such as 00:1A:2B:3C:4D:5E',
    mac48: 'must be a valid MAC address, such as 00:1A:2B:3C:4D:5E',
    mac64: 'must be a valid MAC address, such as 00:1A:2B:3C:4D:5E:6F:70',
    nanoid: 'must be a valid Nano ID',
    octal: 'must be a valid octal number, such as 755',
    rfcEmail: 'must be a valid email address',
    slug: 'must be a valid slug, such as blue-mug',
    ulid: 'must be a valid ULID',
    url: 'must be a valid URL',
    uuid: 'must be a valid UUID',
    parseBoolean: 'must be true or false',
    parseJson: 'must be a valid JSON string',
    toBigint: 'must be an integer',
    toDate: 'must be a date, such as 2030-01-31',
    toNumber: 'must be a number'
  }),
  hash: [text(v.hash(['md5'])), '!', 'must be a valid hash'],
  trimmed: [text(v.trimmed()), ' x', 'must not start or end with a space'],
  nonTrimmed: [text(v.nonTrimmed()), 'x', 'is not valid'],
  string: [v.string(), 1, 'must be a string'],
  number: [v.number(), 'x', 'must be a number'],
  bigint: [v.bigint(), 'x', 'must be an integer'],
  boolean: [v.boolean(), 'x', 'must be true or false'],
  date: [v.date(), 'x', 'must be a date, such as 2030-01-31'],
  file: [v.file(), 'x', 'must be a file'],
  blob: [v.blob(), 'x', 'must be a file'],
  null: [v.null(), 'x', 'must be null'],
  never: [v.never(), 'x', 'is not allowed'],
  nonNullable: [v.nonNullable(v.any()), null, 'is required'],
  nonNullish: [v.nonNullish(v.any()), null, 'is required'],
  nonOptional: [v.nonOptional(v.any()), undefined, 'is required'],
  required: [v.required(v.object({ b: v.optional(v.string()) })), {}, 'The b field is required'],
  array: [v.array(v.any()), 'x', 'must be an array'],
  tuple: [v.tuple([]), 'x', 'must be an array'],
  looseTuple: [v.looseTuple([]), 'x', 'must be an array'],
  strictTuple: [v.strictTuple([v.any()]), [1, 2], 'Item 2 of the a field is not allowed'],
  tupleWithRest: [v.tupleWithRest([], v.any()), 'x', 'must be an array'],
  object: [v.object({}), 'x', 'must be an object'],
  looseObject: [v.looseObject({}), 'x', 'must be an object'],
  strictObject: [v.strictObject({}), { b: 1 }, 'The b field is not allowed'],
  objectWithRest: [v.objectWithRest({}, v.any()), 'x', 'must be an object'],
  record: [v.record(v.string(), v.any()), 'x', 'must be an object'],
  enum: [v.enum({ Small: 's', Medium: 'm' }), 'x', 'must be "s" or "m"'],
  picklist: [v.picklist(['s', 'm']), 'x', 'must be "s" or "m"'],
  keyof: [v.keyof(v.object({ s: v.any(), m: v.any() })), 'x', 'must be "s" or "m"'],
  literal: [v.literal('s'), 'x', 'must be "s"'],
  union: [v.union([text(v.url()), v.literal('')]), 'example.com', 'must be a valid URL'],
  variant: [
    v.variant('kind', [v.object({ kind: v.literal('s') })]),
    { kind: 'x' },
    'The kind field must be "s"'
  ],
  intersect: [v.intersect([v.string(), text(v.minLength(2))]), 'x', 'must be at least 2 characters long'],
  integer: [number(v.integer()), 1.5, 'must be an integer'],
  safeInteger: [number(v.safeInteger()), 2 ** 53, 'must be at most 9007199254740991'],
  finite: [number(v.finite()), Infinity, 'must be a number'],
  multipleOf: [number(v.multipleOf(5)), 6, 'must be a multiple of 5'],
  minValue: [number(v.minValue(5)), 4, 'must be at least 5'],
  'minValue of a date': [
    v.pipe(v.date(), v.minValue(new Date('2030-01-31'))),
    new Date(0),
    'must be 2030-01-31T00:00:00.000Z or later'
  ],
  maxValue: [number(v.maxValue(5)), 6, 'must be at most 5'],
  gtValue: [number(v.gtValue(5)), 5, 'must be greater than 5'],
  ltValue: [number(v.ltValue(5)), 5, 'must be less than 5'],
  value: [number(v.value(5)), 6, 'must be 5'],
  values: [number(v.values([4, 5])), 6, 'must be 4 or 5'],
  notValue: [number(v.notValue(5)), 5, 'has a value that is not allowed'],
  notValues: [number(v.notValues([5])), 5, 'has a value that is not allowed'],
  nonEmpty: [v.pipe(v.array(v.any()), v.nonEmpty()), [], 'must have at least 1 item'],
  regex: [text(v.regex(/^\d+$/)), 'x', 'must match the pattern ^\\d+$'],
  startsWith: [text(v.startsWith('ab')), 'x', 'must start with "ab"'],
  endsWith: [text(v.endsWith('ab')), 'x', 'must end with "ab"'],
  includes: [text(v.includes('ab')), 'x', 'must include "ab"'],
  excludes: [text(v.excludes('ab')), 'abc', 'must not include "ab"'],
  mimeType: [upload(v.mimeType(['image/png'])), file, 'must be a file of the type image/png'],
  minLength: [text(v.minLength(9)), 'abc', 'must be at least 9 characters long'],
  maxLength: [text(v.maxLength(2)), 'abc', 'must be at most 2 characters long'],
  length: [text(v.length(9)), 'abc', 'must be exactly 9 characters long'],
  notLength: [text(v.notLength(3)), 'abc', 'must not be exactly 3 characters long'],
  minGraphemes: [text(v.minGraphemes(9)), 'abc', 'must be at least 9 characters long'],
  maxGraphemes: [text(v.maxGraphemes(2)), 'abc', 'must be at most 2 characters long'],
  graphemes: [text(v.graphemes(9)), 'abc', 'must be exactly 9 characters long'],
  notGraphemes: [text(v.notGraphemes(3)), 'abc', 'must not be exactly 3 characters long'],
  minCodePoints: [text(v.minCodePoints(9)), 'abc', 'must be at least 9 characters long'],
  maxCodePoints: [text(v.maxCodePoints(2)), 'abc', 'must be at most 2 characters long'],
  codePoints: [text(v.codePoints(9)), 'abc', 'must be exactly 9 characters long'],
  notCodePoints: [text(v.notCodePoints(3)), 'abc', 'must not be exactly 3 characters long'],
  minBytes: [text(v.minBytes(9)), 'abc', 'must be at least 9 bytes in size'],
  maxBytes: [text(v.maxBytes(2)), 'abc', 'must be at most 2 bytes in size'],
  bytes: [text(v.bytes(9)), 'abc', 'must be exactly 9 bytes in size'],
  notBytes: [text(v.notBytes(3)), 'abc', 'must not be exactly 3 bytes in size'],
  minWords: [text(v.minWords('en', 9)), 'a b c', 'must have at least 9 words'],
  maxWords: [text(v.maxWords('en', 2)), 'a b c', 'must have at most 2 words'],
  words: [text(v.words('en', 9)), 'a b c', 'must have exactly 9 words'],
  notWords: [text(v.notWords('en', 3)), 'a b c', 'must not have exactly 3 words'],
  minEntries: [fields(v.minEntries(9)), { b: 1, c: 1, d: 1 }, 'must have at least 9 properties'],
  maxEntries: [fields(v.maxEntries(2)), { b: 1, c: 1, d: 1 }, 'must have at most 2 properties'],
  entries: [fields(v.entries(9)), { b: 1, c: 1, d: 1 }, 'must have exactly 9 properties'],
  notEntries: [fields(v.notEntries(3)), { b: 1, c: 1, d: 1 }, 'must not have exactly 3 properties'],
  minSize: [upload(v.minSize(9)), file, 'must be at least 9 bytes in size'],
  maxSize: [upload(v.maxSize(2)), file, 'must be at most 2 bytes in size'],
  size: [upload(v.size(9)), file, 'must be exactly 9 bytes in size'],
  notSize: [upload(v.notSize(5)), file, 'must not be exactly 5 bytes in size']
}
