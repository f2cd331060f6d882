import { Writable } from 'node:stream'
import axios from 'axios'
import Fastify from 'fastify'
import got from 'got'
import ky from 'ky'
import { ofetch } from 'ofetch'
import t from 'tap'
import winston from 'winston'
import problemPlugin from 'fastify-problem-details'
import { bareApp, errorWith, listen, throwing } from '../support/app.js'
import { label } from '../support/label.js'

/** Each gives the options for `Fastify()`, and writes lines of JSON. */
const loggers = {
  pino: (write, options) => ({ logger: { stream: { write }, ...options } }),
  winston(write) {
    const stream = new Writable({ write: (line, encoding, done) => done(void write(String(line))) })
    const logger = winston.createLogger({
      levels: { fatal: 0, error: 1, warn: 2, info: 3, debug: 4, trace: 5 },
      level: 'error',
      transports: [new winston.transports.Stream({ stream })]
    })
    return { loggerInstance: logger }
  }
}

async function lineFor(t, logger, handler, options) {
  const lines = []
  const app = Fastify(logger((line) => lines.push(line), options)).register(problemPlugin)
  const response = await app.get('/', handler).inject({ url: '/', headers: { authorization: 'secret' } })
  const own = lines.filter((line) => line.includes(response.json().traceId))
  t.equal(own.length, 1, 'one line has the traceId')
  return own[0]
}

for (const [name, logger] of Object.entries(loggers)) {
  t.test(`under ${name}, a 5xx has its message and stack, and no header`, async (t) => {
    const error = errorWith({ table: 'orders', cause: new Error('The cause') }, 'Down')
    for (const thrown of [error, Object.freeze(new AggregateError([error], 'Down'))]) {
      const line = await lineFor(t, logger, throwing(thrown))
      for (const part of [/"message":"Down/, /loggers\.test\.js/, /"table":"orders"/, /The cause/])
        t.match(line, part, label(thrown, part))
      t.notMatch(line, /secret/, label(thrown))
    }
    t.notMatch(
      await lineFor(t, logger, (request) => throwing(errorWith({ context: request }, 'Down'))()),
      /secret/
    )
  })

  t.test(`under ${name}, an outgoing call’s headers and credentials are not logged`, async (t) => {
    const upstream = bareApp(t).get('/', (request, reply) =>
      reply.code(401).header('set-cookie', 'secret=1').send()
    )
    const url = await listen(upstream)
    const headers = { authorization: 'Bearer secret', 'x-api-key': 'secret' }
    for (const call of [
      () => axios.get(url, { headers, proxy: false }),
      () => axios.get(url, { auth: { username: 'a', password: 'secret' }, proxy: false }),
      () => got(url, { headers, password: 'secret', retry: { limit: 0 } }),
      () => ky(url, { headers, retry: 0 }),
      () => ofetch(url, { headers })
    ]) {
      for (const wrap of [
        (error) => error,
        (cause) => new Error('Wrapped', { cause }),
        (inner) => ({ inner })
      ]) {
        const line = await lineFor(t, logger, () => call().catch((error) => Promise.reject(wrap(error))))
        t.match(line, /401/, label(call, wrap))
        t.notMatch(line, new RegExp(`secret|${btoa('a:secret')}`), String(call))
      }
    }
  })
}

t.test('a URL is logged without its credentials, whatever their form', async (t) => {
  for (const credentials of [
    'user:secret',
    'secret',
    ':secret',
    'me@example.org:a#secret',
    'user:a@b?secret',
    'user:a"secret'
  ]) {
    const error = new Error(`GET https://${credentials}@example.org/@scope/name failed`)
    const { err } = JSON.parse(await lineFor(t, loggers.pino, throwing(error)))
    t.equal(err.message, 'GET https://[Redacted]@example.org/@scope/name failed', label(credentials))
    t.notMatch(err.stack, /secret/, label(credentials))
  }
  for (const message of [
    '{"site":"https://example.org","to":"me@example.com"}',
    'https://example.org:8080?to=me@example.com'
  ])
    t.equal(
      JSON.parse(await lineFor(t, loggers.pino, throwing(new Error(message)))).err.message,
      message,
      label(message)
    )
})

t.test('pino’s redact reaches whatever was thrown', async (t) => {
  class Session {
    user = { token: 'secret', id: 7 }
  }
  const members = () => ({ password: 'secret', user: { token: 'secret', id: 7 } })
  for (const thrown of [
    members(),
    Object.freeze(members()),
    Object.freeze(errorWith(members(), 'Down')),
    Object.assign(Object.create(null), members()),
    new Session()
  ]) {
    const line = await lineFor(t, loggers.pino, throwing(thrown), {
      redact: ['err.password', 'err.user.token']
    })
    t.strictSame(JSON.parse(line).err.user, { token: '[Redacted]', id: 7 }, label(thrown))
    t.notMatch(line, /secret/, label(thrown))
  }
})

t.test('the app’s own serializers get the request, and an error of the thrown class', async (t) => {
  class Outage extends Error {}
  const serializers = { req: (request) => request.routeOptions.url, err: (error) => error instanceof Outage }
  t.match(JSON.parse(await lineFor(t, loggers.pino, throwing(new Outage()), { serializers })), {
    req: '/',
    err: true
  })
})

t.test('a serializer that needs more of an error than its copy has still gives its message', async (t) => {
  class Outage extends Error {
    #region = 'eu'
    get region() {
      return this.#region
    }
  }
  for (const read of [(error) => error.toJSON(), (error) => error.region]) {
    const serializers = { err: (error) => (error instanceof Outage ? read(error) : error) }
    const { err } = JSON.parse(await lineFor(t, loggers.pino, throwing(new Outage('Down')), { serializers }))
    t.match(err, { message: 'Down', stack: /loggers\.test/ }, label(read))
  }
})
