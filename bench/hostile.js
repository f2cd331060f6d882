// What it costs to refuse a hostile body, beside plain Fastify, under a 256 MB heap.
import assert from 'node:assert/strict'
import { markdownTable, median, startServer } from './harness.js'
import { badItems, deepBody, hostileBodies } from './hostile-bodies.js'
import { crossLibraries } from './hostile-libraries.js'

const isBrief = process.argv.includes('--brief')
const rounds = isBrief ? 1 : 9
const pairs = isBrief ? 1 : 5
const execArgv = ['--max-old-space-size=256', '--expose-gc']
const plain = { route: 'hostile', ajv: { customOptions: { removeAdditional: false } } }
const ours = { ...plain, plugin: 'ours' }

async function refusalMs(server, route, body, status = 400) {
  assert.ok(body.length <= 2 ** 20)
  const started = performance.now()
  const response = await fetch(`${server.origin}/${route}`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body,
    signal: AbortSignal.timeout(30_000)
  })
  await response.arrayBuffer()
  assert.equal(response.status, status)
  return performance.now() - started
}

let missed = 0
const verdict = (isMet) => (isMet ? 'met' : (missed++, '**missed**'))
const ms = (...values) => values.map((value) => value.toFixed(1)).join(' / ')

const isWithinBudget = ([own, peer]) => own <= 3 * peer + 20

async function startPair() {
  const servers = [await startServer(ours, { execArgv }), await startServer(plain, { execArgv })]
  // The first request to any server pays for its start-up, and the client's.
  for (const server of servers) await refusalMs(server, 'items', '{}')
  return servers
}

// A server has only one first request for a body, so there are several servers.
const bodies = hostileBodies().map(([label, route, body]) => ({ label, route, body, all: [], firsts: [] }))
for (let pair = 0; pair < pairs; pair++) {
  const servers = await startPair()
  for (const { route, body, all, firsts } of bodies) {
    // Or the first request would pay for the garbage of the body before it.
    for (const server of servers) await server.usage({ collect: true })
    for (let round = 0; round < rounds; round++) {
      all.push([await refusalMs(servers[0], route, body), await refusalMs(servers[1], route, body)])
      if (round === 0) firsts.push(all.at(-1))
    }
  }
  for (const server of servers) await server.stop()
}

const medians = (samples) => [0, 1].map((side) => median(samples.map((sample) => sample[side])))
const rows = bodies.map(({ label, body, all, firsts }) => [
  label,
  Math.ceil(body.length / 1024),
  ms(...medians(all)),
  ms(...medians(firsts)),
  verdict([all, firsts].map(medians).every(isWithinBudget)),
  `${firsts.filter(isWithinBudget).length} of ${pairs}`
])
console.log(
  markdownTable(
    ['Body', 'KiB', 'Median ms', 'First ms', '3 × Fastify + 20 ms', 'Single firsts within it'],
    rows
  )
)

for (const server of await startPair()) {
  await refusalMs(server, 'deep', deepBody, 500)
  await refusalMs(server, 'deep', '[{}]')
  await server.stop()
}
console.log('\n400,000 nested arrays get a 500 from both, and both go on serving.\n')

// A large young generation, so that no collection hides what a request allocates.
const roomy = await startServer(
  { ...ours, options: { validation: { maxErrors: 2000 } } },
  { execArgv: [...execArgv, '--min-semi-space-size=64', '--max-semi-space-size=64'] }
)
for (let round = 0; round < rounds * 20; round++) await refusalMs(roomy, 'items', badItems(1000))
const growth = []
for (const count of [100, 300, 1000]) {
  const samples = []
  for (let round = 0; round < rounds; round++) {
    const before = await roomy.usage({ collect: true })
    const time = await refusalMs(roomy, 'items', badItems(count))
    samples.push([time, ((await roomy.usage()).heapBytes - before.heapBytes) / 1024])
  }
  growth.push([count, ...medians(samples)])
}
await roomy.stop()
const [small, , large] = growth
console.log(
  markdownTable(
    ['Bad fields', 'Median ms', 'KiB allocated'],
    growth.map(([count, time, memory]) => [count, ms(time), Math.round(memory)])
  )
)
console.log(`\nNo faster than linear: ${verdict(large[1] <= 10 * small[1] && large[2] <= 10 * small[2])}`)

missed += await crossLibraries(isBrief)

if (missed > 0 && !isBrief) process.exitCode = 1
