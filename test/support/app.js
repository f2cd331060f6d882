import { once } from 'node:events'
import { connect, createServer } from 'node:net'
import Fastify from 'fastify'
import problemPlugin from 'fastify-problem-details'

export const problemType = 'application/problem+json; charset=utf-8'
export const traceIdForm = /^00-[\da-f]{32}-[\da-f]{16}-00$/
export const section = (number) => `https://tools.ietf.org/html/rfc9110#section-${number}`

/** A server without the plugin. `app.lines` is its log. */
export function bareApp(t, serverOptions) {
  const lines = []
  const stream = { write: (line) => lines.push(JSON.parse(line)) }
  const app = Fastify({ logger: { stream }, forceCloseConnections: true, ...serverOptions })
  t.teardown(() => app.close())
  return app.decorate('lines', lines)
}

export async function buildApp(t, options = {}, serverOptions) {
  const app = bareApp(t, serverOptions)
  await app.register(problemPlugin, options)
  return app
}

/** The response of an app with one route, with the app's log as `lines`. */
export async function respond(t, handler, options, request) {
  const app = await buildApp(t, options)
  app.get('/', handler)
  return Object.assign(await app.inject({ url: '/', ...request }), { lines: app.lines })
}

export const throwing = (value) => async () => {
  throw value
}

export const errorWith = (members, message = 'secret') => Object.assign(new Error(message), members)

/** Checks what holds for every problem, and gives its members. */
export function problemOf(t, response, status) {
  const problem = JSON.parse(response.body)
  t.strictSame(
    [
      response.statusCode,
      problem.status,
      response.headers['content-type'],
      typeof problem.type,
      typeof problem.title
    ],
    [status, status, problemType, 'string', 'string'],
    `a ${status} problem`
  )
  return problem
}

export const errorLines = (lines) => lines.filter(({ level }) => level >= 50)

export function without(object, ...names) {
  return Object.fromEntries(Object.entries(object).filter(([name]) => !names.includes(name)))
}

export const listen = (app) => app.listen({ host: '127.0.0.1', port: 0 })

/** Writes bytes to a listening app, and gives all that comes back before the connection ends. */
export function exchangeBytes(app, bytes, onSocket) {
  return new Promise((resolve) => {
    const socket = connect(app.server.address().port, '127.0.0.1')
    const chunks = []
    socket.on('data', (chunk) => chunks.push(chunk)).on('error', () => {})
    socket.on('close', () => resolve(Buffer.concat(chunks).toString()))
    socket.write(bytes)
    onSocket?.(socket)
  })
}

export function parseResponse(text) {
  const end = text.indexOf('\r\n\r\n')
  const [statusLine, ...fields] = text.slice(0, end).split('\r\n')
  const headers = Object.fromEntries(
    fields.map((field) => field.split(/: (.*)/s)).map(([name, value]) => [name.toLowerCase(), value])
  )
  return { statusLine, statusCode: Number(statusLine.split(' ')[1]), headers, body: text.slice(end + 4) }
}

export async function rawGet(app, path, headers = '') {
  return parseResponse(
    await exchangeBytes(app, `GET ${path} HTTP/1.1\r\nhost: localhost\r\nconnection: close\r\n${headers}\r\n`)
  )
}

/** Counts tries and not time, so a busy machine only makes it wait longer. */
export async function until(condition) {
  for (let tries = 0; !condition(); tries++) {
    if (tries > 10_000) throw new Error(`Gave up waiting for: ${condition}`)
    await new Promise((resolve) => setTimeout(resolve, 5))
  }
}

export async function closedPort() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address()
  await once(server.close(), 'close')
  return port
}
