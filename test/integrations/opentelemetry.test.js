import { createRequire } from 'node:module'
import { HttpInstrumentation } from '@opentelemetry/instrumentation-http'
import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-node'
import t from 'tap'
import { rawGet, throwing, until } from '../support/app.js'
import { runRecipe } from './recipe.js'

const exporter = new InMemorySpanExporter()
new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).register()
new HttpInstrumentation()
// The instrumentation patches the module when it is next required.
createRequire(import.meta.url)('http')

t.test('the traceId is the span’s, and the recipe records the error on it', async (t) => {
  const app = await runRecipe(t, 'OpenTelemetry', {
    prepare: (app) => app.get('/', throwing(new Error('Down')))
  })
  const caller = '4bf92f3577b34da6a3ce929d0e0e4736'
  for (const headers of ['', `traceparent: 00-${caller}-00f067aa0ba902b7-01\r\n`]) {
    exporter.reset()
    const { traceId: sent, type } = JSON.parse((await rawGet(app, '/', headers)).body)
    await until(() => exporter.getFinishedSpans().length > 0)
    const [span] = exporter.getFinishedSpans()
    const { traceId, spanId } = span.spanContext()
    t.strictSame([sent, traceId === caller], [`00-${traceId}-${spanId}-01`, headers !== ''])
    t.match(span, {
      attributes: { 'problem.type': type },
      events: [{ attributes: { 'exception.message': 'Down' } }]
    })
  }
})
