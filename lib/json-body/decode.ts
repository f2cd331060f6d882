// Finds the encoding of a JSON body, and decodes it.
import { isUtf8 } from 'node:buffer'

export interface Decoded {
  /** The whole body, or the part before its first invalid byte. */
  text: string
  /** Set if there is an invalid byte: the name of the encoding. */
  invalidIn?: string
}

/** How a body in each encoding starts: with a byte-order mark, or with `{` or `[` beside UTF-16's zero byte. */
const signatures: [hex: RegExp, charset: string][] = [
  [/^efbbbf/, 'utf-8'],
  [/^(?:fffe0000|0000feff)/, 'utf-32'],
  [/^(?:fffe|[57]b00..00)/, 'utf-16le'],
  [/^(?:feff|00[57]b00)/, 'utf-16be']
]

/** A signature at the start of the body wins over the `charset` in the header. */
export function detectCharset(bytes: Buffer, contentType: string): string {
  const startsWithAscii = bytes[0] !== 0 && (bytes[0] ?? 0) < 0x80 && bytes[1] !== 0
  const signature = startsWithAscii
    ? undefined
    : signatures.find(([hex]) => hex.test(bytes.toString('hex', 0, 4)))
  if (signature) return signature[1]
  if (!contentType.includes(';')) return 'utf-8'
  // A quoted value is matched whole, because it may hold a semicolon.
  for (const [, name = '', value = ''] of contentType.matchAll(/;\s*([^=;\s]+)=("[^"]*"|[^;\s]*)/g)) {
    if (name.toLowerCase() === 'charset') return value.replaceAll('"', '').toLowerCase() || 'utf-8'
  }
  return 'utf-8'
}

/** Labels that clients put on UTF-8: MySQL's `utf8mb4`, Windows' code page, and ASCII, of which UTF-8 is a superset. */
const meansUtf8 = /utf[-_]?8|65001|ascii|^binary$/

/** `undefined` for a charset that Node does not know. */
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

/** Without `stream`, some versions of Node read Windows-1252 as Latin-1, and lose its € and its quotes. */
function decodeAll(decoder: InstanceType<typeof TextDecoder>, bytes: Buffer): string {
  return decoder.decode(bytes, { stream: true }) + decoder.decode()
}

function decodeUtf8(bytes: Buffer): Decoded {
  const text = bytes.toString()
  if (!text.includes('\ufffd') || isUtf8(bytes)) return { text }
  // Find the first U+FFFD that stands for a bad byte. The body may also hold real ones, as EF BF BD.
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
