import { randomFillSync } from 'node:crypto'

// W3C Trace Context, 3.2.2: version ff and ids of all zeros are invalid.
const traceparent = /^(?!ff)[\da-f]{2}-(?!0{32})[\da-f]{32}-(?!0{16})[\da-f]{16}-[\da-f]{2}$/

// Random bytes are drawn in bulk: a draw for each id would cost more than the rest of a problem.
const pool = Buffer.alloc(24 * 256)
let digits = ''
let used = 0

export function newTraceId(): string {
  if (used === digits.length) {
    digits = randomFillSync(pool).toString('hex')
    used = 0
  }
  used += 48
  return `00-${digits.slice(used - 48, used - 16)}-${digits.slice(used - 16, used)}-00`
}

export function defaultTraceId(header: unknown): string {
  return typeof header === 'string' && traceparent.test(header) ? header : newTraceId()
}
