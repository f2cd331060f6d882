// Not autocannon or wrk: neither can keep its connections open between turns of a few milliseconds, and with
// longer turns a subject differed from itself by more than the targets allow.
import assert from 'node:assert/strict'
import { once } from 'node:events'
import { connect } from 'node:net'

const connections = 10
const pipelined = 10

function requestBytes({ url = '/', request: { method = 'GET', headers, body } = {} }) {
  const fields = { host: 'localhost', ...headers, ...(body && { 'content-length': body.length }) }
  const head = Object.entries(fields).map(([name, value]) => `${name}: ${value}\r\n`)
  return `${method} ${url} HTTP/1.1\r\n${head.join('')}\r\n${body ?? ''}`
}

/** Sends batches until the deadline. A response is counted by its status line, which must be the expected one. */
function drive(socket, batch, status, deadline, latencies) {
  const statusLine = `HTTP/1.1 ${status}`
  return new Promise((resolve, reject) => {
    let awaited, sentAt
    let unread = ''
    function send() {
      awaited = pipelined
      sentAt = performance.now()
      socket.write(batch)
    }
    socket.removeAllListeners('data').removeAllListeners('close')
    socket.on('close', () => reject(new Error('The server closed a connection')))
    socket.on('data', (chunk) => {
      const text = unread + chunk
      const now = performance.now()
      const end = text.length - statusLine.length
      for (let at = text.indexOf('HTTP/1.1 '); at >= 0 && at <= end; at = text.indexOf('HTTP/1.1 ', at + 1)) {
        assert.ok(text.startsWith(statusLine, at))
        latencies.push(now - sentAt)
        awaited--
      }
      unread = text.slice(1 - statusLine.length)
      if (awaited > 0) return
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
  const batch = Buffer.from(requestBytes(scenario).repeat(pipelined))

  return {
    async run(durationMs) {
      const started = performance.now()
      const latencies = []
      const stopSpinning = spin()
      await Promise.all(
        sockets.map((socket) => drive(socket, batch, scenario.status, started + durationMs, latencies))
      )
      stopSpinning()
      return { latencies, elapsedMs: performance.now() - started }
    },
    close: () => sockets.forEach((socket) => socket.destroy())
  }
}
