// Picks the message for a format, by the name that JSON Schema, Zod or Valibot has for it.
import type { FieldMessage } from './catalogue.js'

/** Formats that have a message of their own. */
const ownMessages = [
  [/^(?:idn-)?email$/, 'email'],
  [/^(?:url|[ui]ri)$/, 'url'],
  [/^date$/, 'date'],
  [/^(?:iso-)?time$/, 'time'],
  [/^(?:iso-)?date-?time$/, 'dateTime'],
  [/^(?:(?:idn-)?hostname|domain)$/, 'hostname'],
  [/^ip(?:v[46])?$/, 'ipAddress'],
  [/^e164$/, 'phone'],
  [/^credit_card$/, 'creditCard'],
  [/^emoji$/, 'emoji']
] as const

/** Formats whose name is the same in every language. */
const names = new Map([
  ...'uuid guid ulid xid ksuid cuid cuid2 jwt iban bic imei isbn isrc'
    .split(' ')
    .map((name) => [name, name.toUpperCase()] as const),
  ...Object.entries({
    nanoid: 'Nano ID',
    jws_compact: 'JWS',
    json_string: 'JSON',
    byte: 'Base64',
    base64: 'Base64',
    base64url: 'Base64url'
  })
])

/** Formats that an example explains best, each with its name in English. */
const examples = new Map(
  Object.entries({
    duration: ['duration', 'P3DT4H'],
    cidrv4: ['IPv4 range', '192.0.2.0/24'],
    cidrv6: ['IPv6 range', '2001:db8::/32'],
    mac: ['MAC address', '00:1A:2B:3C:4D:5E'],
    mac48: ['MAC address', '00:1A:2B:3C:4D:5E'],
    mac64: ['MAC address', '00:1A:2B:3C:4D:5E:6F:70'],
    currency_code: ['currency code', 'EUR'],
    hex: ['hexadecimal number', '1a2f'],
    hexadecimal: ['hexadecimal number', '1a2f'],
    hex_color: ['colour', '#1a2b3c'],
    octal: ['octal number', '755'],
    decimal: ['decimal number', '12.5'],
    slug: ['slug', 'blue-mug'],
    iso_date_time: ['date and time', '2030-01-31T13:45'],
    iso_date_time_second: ['date and time', '2030-01-31T13:45:00'],
    iso_time: ['time', '13:45'],
    iso_time_second: ['time', '13:45:00'],
    iso_week: ['week', '2030-W05']
  } as const)
)

/** `label` is the validator's own name for the format, in English. */
export function classifyFormat(format: string, label: string | undefined): FieldMessage {
  const [, key] = ownMessages.find(([pattern]) => pattern.test(format)) ?? []
  if (key) return { key, facts: { format, label } }
  // Zod names a hash by its algorithm and its encoding, as in `sha256_hex`.
  const hash = /^(md5|sha\d+)_(\w+)$/.exec(format)
  if (hash) {
    const text = `${hash[1]?.toUpperCase()} (${hash[2]})`
    return { key: 'namedFormat', facts: { format, label: `${text} hash`, text } }
  }
  const text = names.get(format)
  if (text) return { key: 'namedFormat', facts: { format, label, text } }
  const [name, example] = examples.get(format) ?? []
  return example
    ? { key: 'formatWithExample', facts: { format, label: name, example, pattern: format } }
    : { key: 'format', facts: { format, label } }
}
