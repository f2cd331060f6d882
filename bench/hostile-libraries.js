// Crosses each validation library with generated bodies, beside plain Fastify, under a 256 MB heap.
import assert from 'node:assert/strict'
import { markdownTable, median, startServer } from './harness.js'
import { libraryNames } from './library-routes.js'

/** `keys` keys of `length` characters each hold `items` numbers, beneath `depth` objects. */
function createBody({ keys = 1, length = 1, items = 1, depth = 0, filler = 'k' }) {
  const list = JSON.stringify(Array(items).fill(1))
  const members = Array.from(
    { length: keys },
    (_, index) => `"${String(index).padStart(length, filler)}":${list}`
  )
  return `${'{"a":'.repeat(depth)}{${members.join()}}${'}'.repeat(depth)}`
}

const flat = [
  { length: 300_000, items: 2000 },
  { length: 300, items: 60_000 },
  { length: 1_000_000 },
  { length: 500_000, filler: '/' },
  { length: 10_000, items: 1000 },
  { length: 900, items: 1100 },
  { keys: 200, length: 4000, items: 20 },
  { keys: 20_000 },
  { items: 2000 },
  { items: 500_000 }
]
const deep = [
  { depth: 30, length: 300, items: 2000 },
  { depth: 60, length: 100_000, items: 100 },
  { depth: 200, items: 500 },
  { depth: 1000 },
  { depth: 150_000 }
]
const shapesByRoute = {
  record: flat,
  union: flat,
  tree: [...flat.slice(0, 3), ...deep],
  closed: [{ keys: 50_000 }, { keys: 250, length: 4000 }, { length: 1_000_000, filler: '.' }]
}
const briefShapes = {
  record: [flat[2], flat[8]],
  union: [flat[0]],
  tree: [deep[3]],
  closed: [{ keys: 5000 }]
}

/** The status and the server's CPU milliseconds, or `undefined` if the server dies or takes longer than `limitMs`. */
async function send(server, route, body, limitMs) {
  try {
    const before = await server.usage({ collect: true })
    const headers = { 'content-type': 'application/json' }
    const signal = AbortSignal.timeout(limitMs)
    const response = await fetch(`${server.origin}/${route}`, { method: 'POST', headers, body, signal })
    await response.arrayBuffer()
    return { status: response.status, ms: ((await server.usage()).cpuUs - before.cpuUs) / 1000 }
  } catch {
    return undefined
  }
}

async function start(library, plugin) {
  const execArgv = ['--max-old-space-size=256', '--expose-gc']
  const server = await startServer({ route: 'library', library, plugin }, { execArgv, isQuiet: !plugin })
  await send(server, 'closed', '{"a":1}', 60_000)
  return server
}

/** The CPU milliseconds of both servers, for each body that plain Fastify survives. */
async function crossLibrary(library, isBrief) {
  const ours = await start(library, 'ours')
  let plain = await start(library)
  const results = []
  for (const [route, shapes] of Object.entries(isBrief ? briefShapes : shapesByRoute)) {
    for (const shape of shapes) {
      const [body, label] = [createBody(shape), `${route} ${JSON.stringify(shape).replaceAll('"', '')}`]
      assert.ok(body.length <= 2 ** 20)
      const samples = []
      for (let round = 0; round < (isBrief ? 1 : 3); round++) {
        const peer = await send(plain, route, body, 5000)
        if (!peer) {
          await plain.stop()
          plain = await start(library)
        }
        if (!peer || peer.status === 404) break
        const own = await send(ours, route, body, 120_000)
        assert.equal(own?.status, peer.status, `${library}, ${label}: the status is ${own?.status}`)
        samples.push([own.ms, peer.ms])
      }
      const [own, peer] = [0, 1].map((side) => median(samples.map((sample) => sample[side])))
      if (samples.length > 0) results.push({ label, own, peer, share: own / (3 * peer + 150) })
      process.stderr.write('.')
    }
  }
  await Promise.all([ours.stop(), plain.stop()])
  return results
}

/** Prints a table, and gives the number of bodies that missed the time. A crash or a wrong status throws. */
export async function crossLibraries(isBrief) {
  const rows = []
  let missed = 0
  for (const library of libraryNames) {
    const results = (await crossLibrary(library, isBrief)).sort((one, other) => other.share - one.share)
    const [{ label, own, peer }] = results
    const within = results.filter(({ share }) => share <= 1).length
    missed += results.length - within
    rows.push([library, `${within} of ${results.length}`, label, `${own.toFixed(0)} / ${peer.toFixed(0)}`])
  }
  console.log(
    `\n\n${markdownTable(['Library', 'Within 3 × Fastify + 150 ms', 'Nearest to the limit', 'CPU ms'], rows)}`
  )
  return missed
}
