import assert from 'node:assert/strict'
import { median, startServer } from './harness.js'
import { connectLoad } from './load.js'

/** Ours goes first in even rounds and second in odd ones, so that drift favours neither. */
const orderIn = (round) => (round % 2 === 0 ? [0, 1] : [1, 0])

async function checkAnswer(server, { url = '/', request, status }, body) {
  const response = await fetch(server.origin + url, request)
  assert.equal(response.status, status)
  assert.match(await response.text(), body)
}

/**
 * A round has a new pair of processes, since no two get optimized alike. The pair takes turns in short slices,
 * because a shared machine's speed drifts from one second to the next.
 */
async function* requestRounds(scenario, { rounds, warmUpMs, slices, sliceMs }) {
  for (let round = 0; round < rounds; round++) {
    const servers = await Promise.all(scenario.subjects.map((subject) => startServer(subject)))
    const sides = [0, 1].map((side) => ({ ...scenario, status: scenario.status[side] ?? scenario.status }))
    for (const side of [0, 1]) await checkAnswer(servers[side], sides[side], scenario.bodies[side])
    const loads = await Promise.all(servers.map(({ origin }, side) => connectLoad(origin, sides[side])))
    await Promise.all(loads.map((load) => load.run(warmUpMs)))

    const before = await Promise.all(servers.map((server) => server.usage()))
    const runs = [[], []]
    for (let slice = 0; slice < slices; slice++) {
      for (const side of orderIn(round + slice)) runs[side].push(await loads[side].run(sliceMs))
    }
    const after = await Promise.all(servers.map((server) => server.usage()))
    for (const load of loads) load.close()
    await Promise.all(servers.map((server) => server.stop()))
    yield runs.map((own, side) => sampleOf(own, before[side], after[side]))
  }
}

function sampleOf(runs, before, after) {
  const latencies = Float64Array.from(runs.flatMap((run) => run.latencies)).sort()
  return {
    cost: (after.cpuUs - before.cpuUs) / latencies.length,
    perSecond: (1000 * latencies.length) / runs.reduce((sum, run) => sum + run.elapsedMs, 0),
    p99Ms: latencies[Math.floor(latencies.length * 0.99)],
    peakMb: after.peakMb
  }
}

async function* bootRounds(scenario, { boots }) {
  for (let round = 0; round < boots; round++) {
    const samples = []
    for (const side of orderIn(round)) {
      const server = await startServer(scenario.subjects[side])
      samples[side] = { cost: server.bootMs, peakMb: (await server.usage()).peakMb }
      await server.stop()
    }
    yield samples
  }
}

/** `cost` is the server's CPU microseconds per request, or a boot's milliseconds. */
export async function measure(scenario, plan, onRound) {
  const rounds = []
  for await (const round of (scenario.isBoot ? bootRounds : requestRounds)(scenario, plan))
    onRound(rounds.push(round))

  const ratios = rounds.map(([ours, peer]) => peer.cost / ours.cost)
  const summary = (side) => ({
    ...Object.fromEntries(
      Object.keys(rounds[0][side]).map((key) => [key, median(rounds.map((round) => round[side][key]))])
    ),
    peakMb: Math.max(...rounds.map((round) => round[side].peakMb))
  })
  const { name, path, peer, isBoot } = scenario
  return {
    name,
    path,
    peer,
    isBoot,
    ratio: median(ratios),
    extra: median(rounds.map(([ours, peer]) => ours.cost - peer.cost)),
    min: Math.min(...ratios),
    max: Math.max(...ratios),
    sides: [summary(0), summary(1)]
  }
}
