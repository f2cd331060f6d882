// Reads a body that has to be awaited: a web stream, a Node stream or a Blob.
import { asRecord } from '../data/values.js'

const maxBytes = 1024 * 1024

export function isUnread(body: unknown): boolean {
  const source = asRecord(body)
  return isBlob(source) || typeof source.getReader === 'function' || Symbol.asyncIterator in source
}

function isBlob(body: unknown): body is { stream(): Source } {
  const { stream, size } = asRecord(body)
  return typeof stream === 'function' && typeof size === 'number'
}

/** Reads as much of the body as arrives, up to the limit. It never rejects. */
export async function readText(body: unknown, contentType: string): Promise<string> {
  const bytes = new Uint8Array(maxBytes)
  let length = 0
  let isDecoded = false
  try {
    const chunks = openChunks(body as Source)
    // Reads are counted too, so that a stream of empty chunks ends.
    for (let reads = 0; length < maxBytes && reads < maxBytes; reads++) {
      const { done, value } = await chunks.next()
      if (done) break
      // After `setEncoding`, a Node stream gives text, to which the response's charset no longer applies.
      isDecoded = typeof value === 'string'
      const whole = isDecoded ? new TextEncoder().encode(value as string) : (value as Uint8Array)
      const chunk = whole.subarray(0, maxBytes - length)
      bytes.set(chunk, length)
      length += chunk.length
    }
    // Not awaited, because for a cloned response this settles only when the clone has been read too.
    chunks.return().catch(() => {})
  } catch {
    // The body is missing, was read before, or was cut off.
  }
  return decode(bytes.subarray(0, length), isDecoded ? '' : contentType)
}

interface Chunks {
  next(): Promise<{ done?: boolean; value?: unknown }>
  return(): Promise<unknown>
}

interface Source {
  getReader?(): ReadableStreamDefaultReader<unknown>
  [Symbol.asyncIterator](): Chunks
}

function openChunks(body: Source): Chunks {
  const stream = isBlob(body) ? body.stream() : body
  // Not every browser can iterate over a web stream.
  const reader = stream.getReader?.()
  return reader
    ? { next: () => reader.read(), return: () => reader.cancel() }
    : stream[Symbol.asyncIterator]()
}

const byteOrderMarks: Record<string, string> = {
  '255,254': 'utf-16le',
  '254,255': 'utf-16be',
  '239,187': 'utf-8'
}

function decode(bytes: Uint8Array, contentType: string): string {
  const charset = byteOrderMarks[bytes.subarray(0, 2).join()] ?? /charset="?([\w-]+)/i.exec(contentType)?.[1]
  try {
    // Without `stream`, some versions of Node read Windows-1252 as Latin-1.
    return new TextDecoder(charset).decode(bytes, { stream: true })
  } catch {
    return new TextDecoder().decode(bytes)
  }
}
