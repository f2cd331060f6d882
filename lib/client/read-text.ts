const maxBytes = 1024 * 1024

/** Reads as much of the body as arrives, up to the limit. It never rejects. */
export async function readText(response: Response, contentType: string): Promise<string> {
  const bytes = new Uint8Array(maxBytes)
  let length = 0
  try {
    const reader = (response.body as ReadableStream<Uint8Array>).getReader()
    // Reads are counted too, so that a stream of empty chunks ends.
    for (let reads = 0; length < maxBytes && reads < maxBytes; reads++) {
      const { done, value } = await reader.read()
      if (done) break
      const chunk = value.subarray(0, maxBytes - length)
      bytes.set(chunk, length)
      length += chunk.length
    }
    // Not awaited, because for a cloned response this settles only when the clone has been read too.
    reader.cancel().catch(() => {})
  } catch {
    // The body is missing, was read before, or was cut off.
  }
  return decode(bytes.subarray(0, length), contentType)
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
