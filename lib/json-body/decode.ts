import { isUtf8 } from 'node:buffer'

/** `text` is all of the body, or for one with an invalid byte the part before that. */
export interface Decoded {
  text: string
  invalidIn?: string
}

/** A byte-order mark, or the zero bytes with which UTF-16 starts an object or an array. */
const signatures: [hex: RegExp, charset: string][] = [
  [/^efbbbf/, 'utf-8'],
  [/^(?:fffe0000|0000feff)/, 'utf-32'],
  [/^(?:fffe|[57]b00..00)/, 'utf-16le'],
  [/^(?:feff|00[57]b00)/, 'utf-16be']
]

/** What the bytes say of themselves wins over the header. */
export function charsetOf(bytes: Buffer, contentType: string): string {
  const isPlain = bytes[0] !== 0 && (bytes[0] ?? 0) < 0x80 && bytes[1] !== 0
  const signed = isPlain ? undefined : signatures.find(([hex]) => hex.test(bytes.toString('hex', 0, 4)))?.[1]
  if (signed ?? contentType === 'application/json') return signed ?? 'utf-8'
  // Quoted values are passed over whole, since one may hold a semicolon.
  for (const [, name = '', value = ''] of contentType.matchAll(/;\s*([^=;\s]+)=("[^"]*"|[^;\s]*)/g)) {
    if (name.toLowerCase() === 'charset') return value.replaceAll('"', '').toLowerCase() || 'utf-8'
  }
  return 'utf-8'
}

/** Labels that clients put on UTF-8: MySQL's `utf8mb4`, Windows' code page, and ASCII, of which UTF-8 is a superset. */
const meansUtf8 = /utf[-_]?8|65001|ascii|^binary$/

/** `undefined` for a charset that is not known. */
export function decode(bytes: Buffer, charset: string): Decoded | undefined {
  if (charset === 'utf-8' || meansUtf8.test(charset)) return decodeUtf8(bytes)
  try {
    return { text: decodeAll(new TextDecoder(charset, { fatal: true }), bytes) }
  } catch (error) {
    if (error instanceof RangeError) return undefined
    const decoder = new TextDecoder(charset)
    return {
      text: decodeAll(decoder, bytes).split('\ufffd', 1)[0] ?? '',
      invalidIn: decoder.encoding.toUpperCase()
    }
  }
}

/** As a stream: otherwise some versions of Node read Windows-1252 as Latin-1, and lose its € and its quotes. */
function decodeAll(decoder: InstanceType<typeof TextDecoder>, bytes: Buffer): string {
  return decoder.decode(bytes, { stream: true }) + decoder.decode()
}

function decodeUtf8(bytes: Buffer): Decoded {
  const text = bytes.toString()
  if (!text.includes('\ufffd') || isUtf8(bytes)) return { text }
  // The body may also hold the replacement character itself.
  let [index, byte] = [0, 0]
  for (const piece of text.split('\ufffd')) {
    index += piece.length
    byte += Buffer.byteLength(piece)
    if (bytes[byte] !== 0xef || bytes[byte + 1] !== 0xbf || bytes[byte + 2] !== 0xbd) break
    index += 1
    byte += 3
  }
  return { text: text.slice(0, index), invalidIn: 'UTF-8' }
}
