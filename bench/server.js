// One subject in a process of its own. It reports what it has used whenever the parent asks.
import { executionAsyncResource } from 'node:async_hooks'

// A full collection while no tick is pending drops the shape of Node's tick objects, and `process.nextTick` is
// slower ever after. Whether one happens is chance, so a tick is kept alive in every subject.
globalThis.keptTick = await new Promise((resolve) =>
  process.nextTick(() => resolve(executionAsyncResource()))
)

const { buildSubject } = await import('./subjects.js')

const started = performance.now()
const app = await buildSubject(JSON.parse(process.argv[2]))
const bootMs = performance.now() - started

process.on('disconnect', () => process.exit())
process.on('message', ({ collect }) => {
  if (collect) globalThis.gc()
  const { user, system } = process.cpuUsage()
  process.send({
    cpuUs: user + system,
    peakMb: process.resourceUsage().maxRSS / 1024,
    heapBytes: process.memoryUsage().heapUsed
  })
})
process.send({ origin: await app.listen({ host: '127.0.0.1', port: 0 }), bootMs })
