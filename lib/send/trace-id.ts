import { randomFillSync } from 'node:crypto'

// W3C Trace Context, 3.2.2 and 3.2.4: version ff and ids of all zeros are invalid, and a later version may add fields.
const traceparent = /^(?!ff|00.{53}-)[\da-f]{2}-(?!0{32})[\da-f]{32}-(?!0{16})[\da-f]{16}-[\da-f]{2}(?=$|-)/

// Random bytes are drawn in bulk: a draw for each id would cost more than the rest of a problem.
const pool = Buffer.alloc(24 * 1024)
let digits = ''
let used = 0
let newest = ''

export function newTraceId(): string {
  if (used === digits.length) {
    digits = randomFillSync(pool).toString('hex')
    used = 0
  }
  used += 48
  return (newest = `00-${digits.slice(used - 48, used - 16)}-${digits.slice(used - 16, used)}-00`)
}

/** Such an id needs no escaping, and searching it would cost more than making it did. */
export function isNewestTraceId(id: unknown): id is string {
  return id === newest
}

export function defaultTraceId(header: unknown): string {
  return validIn(activeSpanId()) ?? validIn(header) ?? newTraceId()
}

function validIn(text: unknown): string | undefined {
  return typeof text === 'string' ? traceparent.exec(text)?.[0] : undefined
}

interface OpenTelemetry {
  context?: { active(): { getValue(key: symbol): Span | undefined } }
}

interface Span {
  spanContext(): { traceId: string; spanId: string; traceFlags?: number }
}

// Every copy of @opentelemetry/api 1.x meets under these, so none has to be imported.
const apiKey = Symbol.for('opentelemetry.js.api.1')
const spanKey = Symbol.for('OpenTelemetry Context Key SPAN')

function activeSpanId(): string | undefined {
  const api = (globalThis as { [apiKey]?: OpenTelemetry })[apiKey]
  try {
    const span = api?.context?.active().getValue(spanKey)?.spanContext()
    return span && `00-${span.traceId}-${span.spanId}-${(span.traceFlags ?? 0).toString(16).padStart(2, '0')}`
  } catch {
    // Every log line needs the id, so a broken tracer could not even be reported.
    return undefined
  }
}
