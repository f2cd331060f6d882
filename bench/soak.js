// Mixed failures with aborted connections among them: no crash, no hang, and no growth of the heap.
import assert from 'node:assert/strict'
import { Agent, request } from 'node:http'
import { connect } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { startServer } from './harness.js'

const isBrief = process.argv.includes('--brief')
const [warmUp, total] = isBrief ? [500, 2000] : [50_000, 500_000]

setTimeout(() => assert.fail('The soak did not end in ten minutes'), 600_000).unref()

const server = await startServer(
  {
    plugin: 'ours',
    route: 'failures',
    logger: true,
    hasServerOptions: true,
    options: { html: true, xml: true }
  },
  { execArgv: ['--expose-gc'] }
)
const agent = new Agent({ keepAlive: true })
const json = { 'content-type': 'application/json' }

function expect(status, method, path, headers, body) {
  return new Promise((resolve, reject) => {
    const outgoing = request(
      server.origin + path,
      { agent, method, headers, timeout: 10_000 },
      (response) => {
        response.on('error', reject).resume()
        response.on('end', () =>
          response.statusCode === status
            ? resolve()
            : reject(new Error(`${path} gave ${response.statusCode}`))
        )
      }
    )
    outgoing.on('timeout', () => outgoing.destroy(new Error(`${path} hung`)))
    outgoing.on('error', reject).end(body)
  })
}

/** Writes bytes, and drops the connection without waiting for an answer. */
function abort(bytes) {
  return new Promise((resolve) => {
    const socket = connect(new URL(server.origin).port, '127.0.0.1')
    socket.on('error', () => {}).on('close', resolve)
    socket.write(bytes, () => setTimeout(() => socket.resetAndDestroy(), 2))
  })
}

// Paths and keys differ each time, so that a cache keyed by them would show as growth.
const failures = [
  () => expect(404, 'GET', '/helper'),
  () => expect(404, 'GET', '/helper', { accept: 'text/html' }),
  () => expect(409, 'GET', '/declared', { accept: 'application/xml' }),
  () => expect(500, 'GET', '/crash'),
  () => expect(500, 'GET', '/stream'),
  () => expect(403, 'GET', '/empty'),
  () => expect(405, 'DELETE', '/empty'),
  (count) => expect(404, 'GET', `/unknown/${count}`),
  (count) => expect(400, 'GET', `/%zz${count}`),
  (count) => expect(400, 'POST', '/', json, `{"price":-1,"key${count}":1}`)
]
const closingFailures = [
  () => expect(400, 'POST', '/', json, '{'),
  () => abort('POST / HTTP/1.1\r\nhost: a\r\ncontent-type: application/json\r\ncontent-length: 9\r\n\r\n{'),
  () => abort('GET /slow HTTP/1.1\r\nhost: a\r\n\r\n'),
  () => abort('GET /endless HTTP/1.1\r\nhost: a\r\n\r\n'),
  () => abort('NOT HTTP\r\n\r\n')
]

/** One request in 21 ends its connection. Gives the heap after a collection. */
async function send(count) {
  let sent = 0
  const worker = async () => {
    while (sent < count) {
      const index = ++sent
      if (index % 50_000 === 0) process.stderr.write('.')
      const kinds = index % 21 === 0 ? closingFailures : failures
      await kinds[index % kinds.length](index)
    }
  }
  await Promise.all(Array.from({ length: 32 }, worker))
  // Longer than the slow route waits, and time for the logger, which buffers, to write what it holds.
  await sleep(isBrief ? 500 : 6000)
  await server.usage({ collect: true })
  return (await server.usage({ collect: true })).heapBytes
}

const before = await send(warmUp)
const started = performance.now()
const after = await send(total)
agent.destroy()
await server.stop()

const megabytes = (bytes) => `${(bytes / 2 ** 20).toFixed(2)} MB`
const change = after / before - 1
console.log(
  `\n${total} failing requests in ${Math.round((performance.now() - started) / 1000)} s. Heap after GC: ${megabytes(before)} after warm-up, ${megabytes(after)} at the end (${(change * 100).toFixed(1)}%).`
)
if (!isBrief) assert.ok(Math.abs(change) <= 0.1, 'The heap changed by more than 10%')
