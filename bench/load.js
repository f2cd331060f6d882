// Not autocannon or wrk: neither can keep its connections open between turns of a few milliseconds, and with
// longer turns a subject differed from itself by more than most subjects differ from their peers.
import assert from 'node:assert/strict'
import { once } from 'node:events'
import { connect } from 'node:net'

const connections = 10

function requestBytes({ url = '/', request: { method = 'GET', headers, body } = {} }) {
  const fields = { host: 'localhost', ...headers, ...(body && { 'content-length': body.length }) }
  const head = Object.entries(fields).map(([name, value]) => `${name}: ${value}\r\n`)
  return `${method} ${url} HTTP/1.1\r\n${head.join('')}\r\n${body ?? ''}`
}

/**
 * Sends one request at a time until the deadline, as nearly all clients do. Each response is small enough to arrive in
 * one chunk, which must start with the expected status.
 */
function drive(socket, request, status, deadline, latencies) {
  return new Promise((resolve, reject) => {
    let sentAt
    function send() {
      sentAt = performance.now()
      socket.write(request)
    }
    socket.removeAllListeners('data').removeAllListeners('close')
    socket.on('close', () => reject(new Error('The server closed a connection')))
    socket.on('data', (chunk) => {
      assert.ok(chunk.startsWith(`HTTP/1.1 ${status}`))
      const now = performance.now()
      latencies.push(now - sentAt)
      if (now < deadline) send()
      else resolve()
    })
    send()
  })
}

/** A client that sleeps is woken inside the server's write, which would charge a slower subject twice. */
function spin() {
  let next = setImmediate(function again() {
    next = setImmediate(again)
  })
  return () => clearImmediate(next)
}

export async function connectLoad(origin, scenario) {
  const { hostname: host, port } = new URL(origin)
  const sockets = Array.from({ length: connections }, () =>
    connect({ host, port, noDelay: true }).setEncoding('latin1')
  )
  await Promise.all(sockets.map((socket) => once(socket, 'connect')))
  const request = Buffer.from(requestBytes(scenario))

  return {
    async run(durationMs) {
      const started = performance.now()
      const latencies = []
      const stopSpinning = spin()
      await Promise.all(
        sockets.map((socket) => drive(socket, request, scenario.status, started + durationMs, latencies))
      )
      stopSpinning()
      return { latencies, elapsedMs: performance.now() - started }
    },
    close: () => sockets.forEach((socket) => socket.destroy())
  }
}
