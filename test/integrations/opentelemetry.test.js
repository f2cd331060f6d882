import { createRequire } from 'node:module'
import { context, trace } from '@opentelemetry/api'
import { HttpInstrumentation } from '@opentelemetry/instrumentation-http'
import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-node'
import t from 'tap'
import { problemOf, rawGet, respond, throwing, traceIdForm, until } from '../support/app.js'
import { label } from '../support/label.js'
import { runRecipe } from './recipe.js'

const exporter = new InMemorySpanExporter()
new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).register()
new HttpInstrumentation()
// The instrumentation patches the module when it is next required.
createRequire(import.meta.url)('http')

t.test('a span context without flags, or a span that throws, still gives a problem with an id', async (t) => {
  const ids = { traceId: 'a'.repeat(32), spanId: 'b'.repeat(16) }
  for (const [span, form] of [
    [trace.wrapSpanContext(ids), `00-${ids.traceId}-${ids.spanId}-00`],
    [{ spanContext: () => JSON.parse('{') }, traceIdForm]
  ]) {
    const response = await respond(t, (request, reply) => {
      context.with(trace.setSpan(context.active(), span), () => reply.send(new Error('Down')))
    })
    t.match(problemOf(t, response, 500).traceId, form, label(span))
  }
})

// Last, since the recipe stays subscribed.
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
    t.strictSame([sent, traceId === caller], [`00-${traceId}-${spanId}-01`, headers !== ''], label(headers))
    t.match(
      span,
      {
        attributes: { 'problem.type': type },
        events: [{ attributes: { 'exception.message': 'Down' } }]
      },
      label(headers)
    )
  }
})
