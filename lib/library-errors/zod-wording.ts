// Tells the stock messages of Zod 4 and Zod 3 from the app's, by Zod's own English for the check that failed.
import { asRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'

/** A whole message, or a pattern where Zod's versions differ in a word. */
type Wording = string | RegExp | undefined

/** Zod 4's name for each format that it does not call by the format's own name. */
const formatLabels = new Map<unknown, string>([
  ...['url', 'uuid', 'guid', 'ulid', 'xid', 'ksuid', 'iban', 'jwt'].map(
    (name) => [name, name.toUpperCase()] as const
  ),
  ...['date', 'time', 'datetime', 'duration'].map((name) => [name, `ISO ${name}`] as const),
  ...Object.entries({
    email: 'email address',
    uuidv4: 'UUIDv4',
    uuidv6: 'UUIDv6',
    ipv4: 'IPv4 address',
    ipv6: 'IPv6 address',
    mac: 'MAC address',
    cidrv4: 'IPv4 range',
    cidrv6: 'IPv6 range',
    base64: 'base64-encoded string',
    base64url: 'base64url-encoded string',
    json_string: 'JSON string',
    e164: 'E.164 number',
    currency_code: 'currency code',
    credit_card: 'credit card number'
  })
])

export function getFormatLabel(format: unknown): string {
  return formatLabels.get(format) ?? String(format)
}

function join(values: unknown, quote: string, separator: string): string {
  const print = (value: unknown): string =>
    typeof value === 'string'
      ? quote + value + quote
      : `${String(value)}${typeof value === 'bigint' ? 'n' : ''}`
  return Array.isArray(values) ? values.map(print).join(separator) : ''
}

const zod3Limit =
  /^(?:(?:String|Array) must contain [a-z ]+ \d+ (?:character|element)\(s\)|(?:Number|BigInt|Date) must be (?:exactly(?: equal to)?|(?:greater|less|smaller) than(?: or equal to)?) (?:\S*\d|\w{3} \w{3} \d\d .* GMT.*))$/

/** For each code, Zod 4's wordings and then Zod 3's. */
const wordings = new Map<unknown, (issue: UnknownRecord) => Wording[]>(
  Object.entries({
    invalid_type: ({ expected, received }) => [
      /^Invalid input: expected [\w$]+, received (?:[\w$-]+|Invalid Date)$/,
      received === 'undefined' ? 'Required' : `Expected ${String(expected)}, received ${String(received)}`
    ],
    invalid_value: ({ values }) => [
      `Invalid input: expected ${join(values, '"', '|')}`,
      `Invalid option: expected one of ${join(values, '"', '|')}`
    ],
    too_small: ({ origin }) => [
      origin ? /^Too small: expected \w+ to (?:have|be) (?:exactly |>)/ : zod3Limit
    ],
    too_big: ({ origin }) => [origin ? /^Too big: expected \w+ to (?:have|be) (?:exactly |<)/ : zod3Limit],
    invalid_format: ({ format, prefix, suffix, includes, pattern }) => [
      `Invalid ${getFormatLabel(format)}`,
      `Invalid string: must start with "${String(prefix)}"`,
      `Invalid string: must end with "${String(suffix)}"`,
      `Invalid string: must include "${String(includes)}"`,
      `Invalid string: must match pattern ${String(pattern)}`
    ],
    not_multiple_of: ({ divisor, multipleOf }) => [
      `Invalid number: must be a multiple of ${String(divisor)}`,
      `Number must be a multiple of ${String(multipleOf)}`
    ],
    unrecognized_keys: ({ keys }) => [
      `Unrecognized key${(keys as unknown[]).length > 1 ? 's' : ''}: ${join(keys, '"', ', ')}`,
      `Unrecognized key(s) in object: ${join(keys, "'", ', ')}`
    ],
    invalid_key: ({ origin }) => [`Invalid key in ${String(origin)}`],
    invalid_element: ({ origin }) => [`Invalid value in ${String(origin)}`],
    invalid_union: ({ options }) => [
      'Invalid input: more than one option matched',
      Array.isArray(options)
        ? `Invalid discriminator value. Expected ${join(options.map(String), "'", ' | ')}`
        : undefined
    ],

    // Only Zod 3 has these codes.
    invalid_literal: () => [/^Invalid literal value, expected (?:".*"|\S+)$/s],
    invalid_enum_value: ({ options, received }) => [
      `Invalid enum value. Expected ${join(options, "'", ' | ')}, received '${String(received)}'`
    ],
    invalid_union_discriminator: () => [/^Invalid discriminator value\. Expected /],
    invalid_string({ validation }) {
      if (typeof validation === 'string')
        return [validation === 'regex' ? 'Invalid' : `Invalid ${validation}`]
      const { startsWith, endsWith, includes, position } = asRecord(validation)
      const from =
        typeof position === 'number' ? ` at one or more positions greater than or equal to ${position}` : ''
      return [
        `Invalid input: must start with "${String(startsWith)}"`,
        `Invalid input: must end with "${String(endsWith)}"`,
        `Invalid input: must include "${String(includes)}"${from}`
      ]
    },
    invalid_date: () => ['Invalid date'],
    not_finite: () => ['Number must be finite'],
    invalid_intersection_types: () => ['Intersection results could not be merged'],
    custom: () => []
  } satisfies Record<string, (issue: UnknownRecord) => Wording[]>)
)

export function isStockMessage(message: string, issue: UnknownRecord): boolean {
  // This is the message of a union and of a refinement, and of every check where Zod Mini has no locale.
  if (message === 'Invalid input') return true
  // For a code of a later Zod, only the start of its usual wording is known.
  const known = wordings.get(issue.code)?.(issue) ?? [/^Invalid input: expected /]
  return known.some((wording) => (wording instanceof RegExp ? wording.test(message) : wording === message))
}
