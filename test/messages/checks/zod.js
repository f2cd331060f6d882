// Each of Zod's checks: a schema, a value that fails it, and what follows "The a field" in the message.
import { z } from 'zod'

const file = new File(['12345'], 'a.txt', { type: 'text/plain' })
const text = (check) => z.string().check(check)
const number = (check) => z.number().check(check)
const formats = (table) =>
  Object.fromEntries(Object.entries(table).map(([name, message]) => [name, [z[name](), '!', message]]))

export const names = [...Object.keys(z), ...Object.keys(z.iso).map((name) => `iso.${name}`)].filter(
  (name) => /^(?:iso\.)?[a-z]\w*$/.test(name) && typeof (z[name] ?? z.iso[name.slice(4)]) === 'function'
)

export const skipped = {
  'cannot fail by itself':
    'any catch describe exactOptional lazy meta normalize nullable nullish optional overwrite pipe prefault preprocess ' +
    'readonly slugify success toLowerCase toUpperCase transform trim unknown codec',
  'is no schema and no check':
    'clone compile config decode decodeAsync deepPartial encode encodeAsync flattenError formatError fromJSONSchema ' +
    'getDiscriminatedOption getErrorMap input invertCodec memoizer output parse parseAsync prettifyError registry ' +
    'safeDecode safeDecodeAsync safeEncode safeEncodeAsync safeParse safeParseAsync setErrorMap toJSONSchema toZod ' +
    'treeifyError validate validateAsync withParser',
  'is the app’s own rule, with the app’s own message': 'check custom refine superRefine',
  'is a type that no request can hold': 'function instanceof nan promise symbol undefined void map set'
}

export const checks = {
  ...formats({
    base64: 'must be a valid base64-encoded string',
    base64url: 'must be a valid base64url-encoded string',
    cidrv4: 'must be a valid IPv4 range, such as 192.0.2.0/24',
    cidrv6: 'must be a valid IPv6 range, such as 2001:db8::/32',
    creditCard: 'must be a valid credit card number',
    cuid: 'must be a valid cuid',
    cuid2: 'must be a valid cuid2',
    currencyCode: 'must be a valid currency code, such as EUR',
    e164: 'must be a phone number with its country code, such as +12025550123',
    email: 'must be a valid email address',
    emoji: 'must have only emoji',
    guid: 'must be a valid GUID',
    hex: 'must be a valid hexadecimal number, such as 1a2f',
    hostname: 'must be a valid hostname',
    httpUrl: 'must be a valid URL',
    iban: 'must be a valid IBAN',
    ipv4: 'must be a valid IPv4 address',
    ipv6: 'must be a valid IPv6 address',
    jwt: 'must be a valid JWT',
    ksuid: 'must be a valid KSUID',
    mac: 'must be a valid MAC address, such as 00:1A:2B:3C:4D:5E',
    nanoid: 'must be a valid nanoid',
    ulid: 'must be a valid ULID',
    url: 'must be a valid URL',
    uuid: 'must be a valid UUID',
    uuidv4: 'must be a valid UUID',
    uuidv6: 'must be a valid UUID',
    uuidv7: 'must be a valid UUID',
    xid: 'must be a valid XID'
  }),
  hash: [z.hash('sha256'), '!', 'must be a valid SHA256 (hex) hash'],
  stringFormat: [z.stringFormat('sku', /^\d+$/), '!', 'must be a valid sku'],
  'iso.date': [z.iso.date(), '!', 'must be a valid ISO date'],
  'iso.datetime': [z.iso.datetime(), '!', 'must be a valid ISO datetime'],
  'iso.duration': [z.iso.duration(), '!', 'must be a valid duration, such as P3DT4H'],
  'iso.time': [z.iso.time(), '!', 'must be a valid ISO time'],
  string: [z.string(), 1, 'must be a string'],
  number: [z.number(), 'x', 'must be a number'],
  bigint: [z.bigint(), 'x', 'must be an integer'],
  boolean: [z.boolean(), 'x', 'must be true or false'],
  stringbool: [z.stringbool({ truthy: ['on'], falsy: ['off'] }), 'x', 'must be "on" or "off"'],
  date: [z.coerce.date(), '31.12.1990', 'must be a date, such as 2030-01-31'],
  'date with a limit': [
    z.coerce.date().min(new Date('2030-01-31')),
    '2020-01-01',
    'must be 2030-01-31T00:00:00.000Z or later'
  ],
  file: [z.file(), 'x', 'must be a file'],
  null: [z.null(), 'x', 'must be null'],
  never: [z.never(), 'x', 'is not allowed'],
  nonoptional: [z.nonoptional(z.string().optional()), undefined, 'is required'],
  array: [z.array(z.string()).min(3), 'ab', 'must be an array'],
  tuple: [z.tuple([z.string(), z.string()]), 'x', 'must be an array'],
  'tuple that is too long': [z.tuple([z.string()]), ['x', 'y'], 'must have at most 1 item'],
  object: [z.object({}), 'x', 'must be an object'],
  looseObject: [z.looseObject({}), 'x', 'must be an object'],
  strictObject: [z.strictObject({}), 'x', 'must be an object'],
  record: [z.record(z.string(), z.string()), 'x', 'must be an object'],
  looseRecord: [z.looseRecord(z.string(), z.string()), 'x', 'must be an object'],
  partialRecord: [z.partialRecord(z.enum(['b']), z.string()), 'x', 'must be an object'],
  json: [z.json(), file, 'must be a string, a number, true or false, an array or an object'],
  enum: [z.enum(['s', 'm']), 'x', 'must be "s" or "m"'],
  nativeEnum: [z.nativeEnum({ Small: 's', Medium: 'm' }), 'x', 'must be "s" or "m"'],
  keyof: [z.keyof(z.object({ s: z.any(), m: z.any() })), 'x', 'must be "s" or "m"'],
  literal: [z.literal('s'), 'x', 'must be "s"'],
  templateLiteral: [z.templateLiteral([z.enum(['s', 'm']), 'px']), 'x', 'must match the pattern ^(s|m)px$'],
  union: [z.union([z.url(), z.literal('')]), 'example.com', 'must be a valid URL'],
  discriminatedUnion: [
    z.discriminatedUnion('kind', [z.object({ kind: z.literal('s') })]),
    'x',
    'must be an object'
  ],
  xor: [z.xor([z.string(), z.string().min(1)]), 'x', 'matches more than one of the allowed forms'],
  intersection: [z.intersection(z.string(), z.string().min(2)), 'x', 'must be at least 2 characters long'],
  int: [z.int(), 1.5, 'must be an integer'],
  'int that is too large': [z.int(), 2 ** 53, 'must be at most 9007199254740991'],
  int32: [z.int32(), 2 ** 31, 'must be at most 2147483647'],
  uint32: [z.uint32(), -1, 'must be at least 0'],
  int64: [z.int64(), 2n ** 63n, 'must be at most 9223372036854775807'],
  uint64: [z.uint64(), -1n, 'must be at least 0'],
  float32: [z.float32(), 1e39, 'must be at most 3.4028234663852886e+38'],
  float64: [z.float64(), 'x', 'must be a number'],
  gt: [number(z.gt(5)), 5, 'must be greater than 5'],
  gte: [number(z.gte(5)), 4, 'must be at least 5'],
  lt: [number(z.lt(5)), 5, 'must be less than 5'],
  lte: [number(z.lte(5)), 6, 'must be at most 5'],
  positive: [number(z.positive()), 0, 'must be greater than 0'],
  negative: [number(z.negative()), 0, 'must be less than 0'],
  nonnegative: [number(z.nonnegative()), -1, 'must be at least 0'],
  nonpositive: [number(z.nonpositive()), 1, 'must be at most 0'],
  multipleOf: [number(z.multipleOf(5)), 6, 'must be a multiple of 5'],
  minLength: [text(z.minLength(5)), 'x', 'must be at least 5 characters long'],
  maxLength: [text(z.maxLength(2)), 'xyz', 'must be at most 2 characters long'],
  length: [text(z.length(5)), 'x', 'must be exactly 5 characters long'],
  'length of a list': [z.array(z.any()).length(2), [], 'must have exactly 2 items'],
  regex: [text(z.regex(/^\d+$/)), 'x', 'must match the pattern /^\\d+$/'],
  startsWith: [text(z.startsWith('ab')), 'x', 'must start with "ab"'],
  endsWith: [text(z.endsWith('ab')), 'x', 'must end with "ab"'],
  includes: [text(z.includes('ab')), 'x', 'must include "ab"'],
  lowercase: [text(z.lowercase()), 'X', 'must be in lower case'],
  uppercase: [text(z.uppercase()), 'x', 'must be in upper case'],
  minSize: [z.file().check(z.minSize(1000)), file, 'must be at least 1000 bytes in size'],
  maxSize: [z.file().check(z.maxSize(2)), file, 'must be at most 2 bytes in size'],
  size: [z.file().check(z.size(2)), file, 'must be exactly 2 bytes in size'],
  mime: [z.file().mime(['image/png']), file, 'must be a file of the type image/png'],
  property: [
    z.file().check(z.property('name', z.string().endsWith('.png'))),
    file,
    'The name field must end with ".png"'
  ],
  properties: [
    z.file().check(z.properties({ name: z.string().endsWith('.png') })),
    file,
    'The name field must end with ".png"'
  ]
}
