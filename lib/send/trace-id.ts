// Finds or creates a request's trace id, in the form of a W3C `traceparent`.
import { randomFillSync } from 'node:crypto'

// W3C Trace Context, 3.2.2 and 3.2.4: version ff and ids of all zeros are invalid, and a later version may add fields.
const traceparent = /^(?!ff|00.{53}-)[\da-f]{2}-(?!0{32})[\da-f]{32}-(?!0{16})[\da-f]{16}-[\da-f]{2}(?=$|-)/

const idLength = 55
const pool = Buffer.alloc(24 * 1024)
let ids = ''
let used = 0

/**
 * Tuning: 1,024 ids are made at once, as one string. Drawing random bytes for each id costs 33% on the benchmark's
 * `helper` row, and joining its parts each time costs 3% on the `invalid` row.
 */
export function createTraceId(): string {
  if (used === ids.length) {
    ids = randomFillSync(pool)
      .toString('hex')
      .replace(/(.{32})(.{16})/g, '00-$1-$2-00')
    used = 0
  }
  return ids.slice(used, (used += idLength))
}

export function chooseTraceId(header: unknown): string {
  return readTraceparent(readActiveSpan()) ?? readTraceparent(header) ?? createTraceId()
}

function readTraceparent(text: unknown): string | undefined {
  return typeof text === 'string' ? traceparent.exec(text)?.[0] : undefined
}

interface OpenTelemetry {
  context?: { active(): { getValue(key: symbol): Span | undefined } }
}

interface Span {
  spanContext(): { traceId: string; spanId: string; traceFlags?: number }
}

// Every copy of @opentelemetry/api 1.x shares its state under these global symbols, so none has to be imported.
const apiKey = Symbol.for('opentelemetry.js.api.1')
const spanKey = Symbol.for('OpenTelemetry Context Key SPAN')

function readActiveSpan(): string | undefined {
  const api = (globalThis as { [apiKey]?: OpenTelemetry })[apiKey]
  try {
    const span = api?.context?.active().getValue(spanKey)?.spanContext()
    return span && `00-${span.traceId}-${span.spanId}-${(span.traceFlags ?? 0).toString(16).padStart(2, '0')}`
  } catch {
    // A broken tracer cannot be logged, because the log line would need a trace id too.
    return undefined
  }
}
