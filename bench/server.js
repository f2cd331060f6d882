// One subject in a process of its own. It reports what it has used whenever the parent asks.
import { executionAsyncResource } from 'node:async_hooks'

const subject = JSON.parse(process.argv[2])

// After a full collection with no tick pending, `process.nextTick` is slower for good. In a tiny app, it is chance
// whether one has happened. A tick that is kept alive takes that chance out. See "Method" in docs/performance.md.
if (!subject.keepsNoTick)
  globalThis.keptTick = await new Promise((resolve) =>
    process.nextTick(() => resolve(executionAsyncResource()))
  )

const { buildSubject } = await import('./subjects.js')

const started = performance.now()
const app = await buildSubject(subject)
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
