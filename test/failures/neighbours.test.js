import { gunzipSync } from 'node:zlib'
import autoload from '@fastify/autoload'
import bearerAuth from '@fastify/bearer-auth'
import compress from '@fastify/compress'
import cookie from '@fastify/cookie'
import cors from '@fastify/cors'
import helmet from '@fastify/helmet'
import jwt from '@fastify/jwt'
import multipart from '@fastify/multipart'
import rateLimit from '@fastify/rate-limit'
import fastifyStatic from '@fastify/static'
import underPressure from '@fastify/under-pressure'
import t from 'tap'
import problemPlugin from 'fastify-problem-details'
import { bareApp, buildApp, problemOf, throwing } from '../support/app.js'
import { label } from '../support/label.js'

/** Runs a test with the neighbour registered before the plugin, and again after it. */
function beside(name, neighbour, neighbourOptions, check, options = {}) {
  for (const order of ['before', 'after']) {
    t.test(`${name}, registered ${order}`, async (t) => {
      const app = bareApp(t)
      const plugins = [
        [neighbour, neighbourOptions],
        [problemPlugin, options]
      ]
      for (const plugin of order === 'before' ? plugins : plugins.reverse()) await app.register(...plugin)
      app.get('/ok', () => 'ok').get('/throw', throwing(new Error('secret')))
      await check(t, app)
    })
  }
}

beside('@fastify/cors', cors, { origin: true }, async (t, app) => {
  const send = (method, url) => app.inject({ method, url, headers: { origin: 'https://a.example' } })
  for (const [response, status] of [
    [await send('GET', '/throw'), 500],
    [await send('DELETE', '/ok'), 405],
    [await send('DELETE', '/no'), 404]
  ]) {
    problemOf(t, response, status)
    t.match(
      response.headers,
      { 'access-control-allow-origin': 'https://a.example', vary: 'Origin' },
      label(response)
    )
    t.equal(response.headers.allow, status === 405 ? 'GET, HEAD' : undefined, label(response))
  }
})

beside('@fastify/helmet', helmet, {}, async (t, app) => {
  const response = await app.inject('/throw')
  problemOf(t, response, 500)
  t.match(response.headers, { 'content-security-policy': /default-src/, 'x-content-type-options': 'nosniff' })
})

beside('@fastify/cookie', cookie, {}, async (t, app) => {
  app.get('/', (request, reply) => throwing(new Error(), reply.setCookie('a', '1'))())
  t.match((await app.inject('/')).headers['set-cookie'], /^a=1/)
})

beside('@fastify/rate-limit', rateLimit, { max: 1, timeWindow: 60_000 }, async (t, app) => {
  await app.inject('/ok')
  const response = await app.inject('/ok')
  t.match(problemOf(t, response, 429).detail, /Rate limit exceeded/)
  t.match(response.headers, { 'retry-after': /^\d+$/, 'x-ratelimit-limit': '1' })
})

beside('@fastify/jwt', jwt, { secret: 'a key for this test' }, async (t, app) => {
  app.get('/', (request) => request.jwtVerify())
  t.equal(problemOf(t, await app.inject('/'), 401).code, 'FST_JWT_NO_AUTHORIZATION_IN_HEADER')
  problemOf(t, await app.inject({ url: '/', headers: { authorization: 'Bearer a.b.c' } }), 401)
})

beside(
  '@fastify/bearer-auth',
  bearerAuth,
  { keys: ['key'] },
  async (t, app) => {
    t.equal(problemOf(t, await app.inject('/ok'), 401).detail, 'missing authorization header')
  },
  { rewriteBodies: true }
)

beside(
  '@fastify/multipart',
  multipart,
  { limits: { fileSize: 4 }, attachFieldsToBody: 'keyValues' },
  async (t, app) => {
    app.post(
      '/',
      { schema: { body: { type: 'object', required: ['name', 'size'], properties: { file: {} } } } },
      () => 'ok'
    )
    const upload = (content) => {
      const payload = new FormData()
      payload.set('file', new Blob([content]))
      return app.inject({ method: 'POST', url: '/', payload })
    }
    t.equal(problemOf(t, await upload('too long'), 413).code, 'FST_REQ_FILE_TOO_LARGE')
    t.strictSame(Object.keys(problemOf(t, await upload('ok'), 400).errors), ['name', 'size'])
  }
)

const directory = t.testdir({
  public: { 'a.txt': 'hello' },
  routes: {
    'route.mjs': "export default async (app) => app.get('/loaded', (request, reply) => reply.gone())"
  }
})

beside('@fastify/static', fastifyStatic, { root: `${directory}/public` }, async (t, app) => {
  t.equal((await app.inject('/a.txt')).body, 'hello')
  t.equal(problemOf(t, await app.inject('/b.txt'), 404).detail, 'No route matches GET /b.txt.')
  problemOf(t, await app.inject({ method: 'POST', url: '/b.txt' }), 404)
  const range = await app.inject({ url: '/a.txt', headers: { range: 'bytes=50-' } })
  problemOf(t, range, 416)
  t.equal(range.headers['content-range'], 'bytes */5')
})

beside('@fastify/compress', compress, { threshold: 0 }, async (t, app) => {
  app.get('/empty', (request, reply) => reply.code(403).send())
  for (const [url, status] of [
    ['/throw', 500],
    ['/empty', 403]
  ]) {
    const { statusCode, headers, rawPayload } = await app.inject({
      url,
      headers: { 'accept-encoding': 'gzip' }
    })
    problemOf(
      t,
      { statusCode, headers, body: headers['content-encoding'] ? gunzipSync(rawPayload) : rawPayload },
      status
    )
  }
})

beside(
  '@fastify/under-pressure',
  underPressure,
  { healthCheck: async () => false, healthCheckInterval: 60_000, retryAfter: 7 },
  async (t, app) => {
    const response = await app.inject('/ok')
    problemOf(t, response, 503)
    t.equal(response.headers['retry-after'], '7')
  }
)

t.test('@fastify/autoload loads the plugin and the routes that use it', async (t) => {
  const plugins = t.testdir({ 'problems.mjs': "export { default } from 'fastify-problem-details'" })
  const app = bareApp(t)
    .register(autoload, { dir: plugins })
    .register(autoload, { dir: `${directory}/routes` })
  problemOf(t, await app.inject('/loaded'), 410)
})

t.test('a file that is too large for @fastify/multipart gets a 413 in that plugin’s words', async (t) => {
  const app = await (await buildApp(t)).register(import('@fastify/multipart'), { limits: { fileSize: 1 } })
  app.post('/', async (request) => (await request.file()).toBuffer())
  const payload = '--b\r\ncontent-disposition: form-data; name="a"; filename="a"\r\n\r\nxx\r\n--b--\r\n'
  const headers = { 'content-type': 'multipart/form-data; boundary=b' }
  const response = await app.inject({ method: 'POST', url: '/', headers, payload })
  t.equal(problemOf(t, response, 413).detail, 'request file too large')
})
