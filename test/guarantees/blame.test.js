// A log line blames the side that failed, and text that was written for the client reaches it.
import { once } from 'node:events'
import { createServer, get } from 'node:http'
import { connect } from 'node:http2'
import { pipeline } from 'node:stream/promises'
import { brotliCompressSync, gunzipSync, gzipSync } from 'node:zlib'
import basicAuth from '@fastify/basic-auth'
import compress from '@fastify/compress'
import cookie from '@fastify/cookie'
import createFastifyError from '@fastify/error'
import jwt from '@fastify/jwt'
import multipart from '@fastify/multipart'
import fastifyStatic from '@fastify/static'
import createHttpError from 'http-errors'
import t from 'tap'
import { jsonBodyPlugin, problemServerOptions } from 'fastify-problem-details'
import { de, en } from 'fastify-problem-details/locales'
import {
  buildApp,
  errorLines,
  errorWith,
  exchangeBytes,
  listen,
  parseResponse,
  problemOf,
  respond,
  throwing,
  until
} from '../support/app.js'
import { object, post } from '../support/validation.js'
import { needs, since } from '../support/versions.js'

const ownLines = (app) => app.lines.filter(({ traceId }) => traceId)
const json = { 'content-type': 'application/json' }

t.test('a body that cannot be decompressed is a 400 that says so, logged at info', async (t) => {
  const app = await buildApp(t)
  await app.register(compress)
  app.post('/', () => 'ok').post('/own', () => gunzipSync('not gzip'))
  const send = (encoding, payload, url = '/') =>
    app.inject({ method: 'POST', url, payload, headers: { ...json, 'content-encoding': encoding } })
  for (const [name, encoding, payload] of [
    ['not gzip', 'gzip', '{}'],
    ['cut gzip', 'gzip', gzipSync('{}').subarray(0, 12)],
    ['not deflate', 'deflate', '{}'],
    ['not Brotli', 'br', 'plain text, and more of it'],
    ['cut Brotli', 'br', brotliCompressSync('{}').subarray(0, 3)]
  ]) {
    const { errors } = problemOf(t, await send(encoding, payload), 400)
    t.strictSame(
      errors,
      { $: ['The request body is not compressed in the way that Content-Encoding says.'] },
      name
    )
    t.equal(ownLines(app).at(-1).level, 30, name)
  }
  problemOf(t, await send('gzip', gzipSync('{}'), '/own'), 500)
  t.equal(ownLines(app).at(-1).level, 50, 'a handler’s own zlib error is still the server’s')
})

t.test('the answer that an app gives @fastify/compress for such a body reaches the client', async (t) => {
  const onInvalidRequestPayload = () => ({ statusCode: 422, code: 'BAD_GZIP', message: 'Zip it again.' })
  const app = await (await buildApp(t)).register(compress, { onInvalidRequestPayload })
  const response = await post(
    app.post('/', () => 'ok'),
    {},
    '/',
    { 'content-encoding': 'gzip' }
  )
  t.hasStrict(problemOf(t, response, 422), { detail: 'Zip it again.', code: 'BAD_GZIP' })
  t.strictSame(errorLines(app.lines), [])
})

const form = 'content-type: multipart/form-data; boundary=b'
const part = (head, value = 'x') =>
  `--b\r\ncontent-disposition: form-data; ${head}\r\n\r\n${value}\r\n--b--\r\n`

/** These overflow the validator's stack. An older Fastify does not say that the error came from a validator. */
const overflowingRequests = [
  ['POST /json', 'content-type: application/json', '{"name":1,"list":1}'],
  ['POST /json', 'content-type: application/json', `{"list":${'['.repeat(200_000)}${']'.repeat(200_000)}}`]
]

/** The request line, the headers and the body of each. */
const badRequests = [
  ['POST /json', 'content-type: application/json', '{'],
  ['POST /json', 'content-type: application/json', '{"__proto__":1}'],
  ['POST /json', 'content-type: application/json', '{"list":1}'],
  ...(since(5, 7) ? overflowingRequests : []),
  ['POST /json', 'content-type: application/json; charset="', '\xff'],
  ['POST /json', 'content-type: ;;;', '{}'],
  ['POST /json', 'content-type: application/json\r\ncontent-encoding: gzip', '{}'],
  ['POST /json', 'content-type: application/json\r\ncontent-encoding: rot13', '{}'],
  ['POST /json', 'content-type: application/json\r\ntransfer-encoding: chunked', '1\r\n{\r\nzz\r\n'],
  ['POST /form', 'content-type: multipart/form-data', 'x'],
  ['POST /form', form, 'x'],
  ['POST /form', form, part('name="a"; filename="a"').slice(0, -9)],
  ['POST /form', form, part('name="a"; filename="a"', 'x'.repeat(200))],
  ['POST /form', form, part('name="__proto__"')],
  ['POST /form', form, part('name="a"\r\ncontent-type: application/json', '{')],
  ['POST /form', 'content-type: application/json', '{}'],
  ...['Bearer a.b.c', 'Bearer', 'Bearer e30.e30.e30', 'Bearer bm90.bm90.x'].map((value) => [
    'GET /jwt',
    `authorization: ${value}`
  ]),
  ...['Basic', 'Basic ***', 'Basic /w=='].map((value) => ['GET /basic', `authorization: ${value}`]),
  ...['%00', '%zz', '..%2f..%2fetc', 'x'.repeat(300), 'blame.test.js/x'].map((path) => [
    `GET /files/${path}`,
    'accept: */*'
  ]),
  ['GET /files/blame.test.js', 'range: bytes=99999999-'],
  ['GET /files/blame.test.js', 'if-match: "no"'],
  [
    'GET /json',
    'accept: ;;,=;q=x,/\r\naccept-language: ;q=,*-*\r\naccept-version: ..\r\ncookie: a=%zz; =;\r\ntraceparent: 00'
  ],
  ['GET http://a:b@/json', 'accept: */*'],
  ['GET /json', `x-long: ${'x'.repeat(20_000)}`],
  ['BREW /json', 'accept: */*']
]

for (const hasJsonBodyPlugin of [false, true]) {
  t.test(
    `no bad request causes an error line, ${hasJsonBodyPlugin ? 'with' : 'without'} jsonBodyPlugin`,
    async (t) => {
      const app = await buildApp(t, { html: true, xml: true, locales: [en, de] }, problemServerOptions())
      if (hasJsonBodyPlugin) await app.register(jsonBodyPlugin)
      await app.register(compress).register(cookie).register(jwt, { secret: 'key' })
      await app.register(multipart, { limits: { fileSize: 100 } })
      await app.register(basicAuth, { validate: async () => new Error('No') })
      await app.register(fastifyStatic, { root: import.meta.dirname, prefix: '/files' })
      const list = { type: 'array', items: { $ref: '#/properties/list' } }
      app.post('/json', { schema: { body: object({ list }, { required: ['name'] }) } }, () => 'ok')
      app.post('/json', { constraints: { version: '1.0.0' } }, () => 'ok')
      app.post('/form', async (request, reply) => {
        for await (const one of request.parts()) await one.toBuffer?.()
        return reply.badRequest()
      })
      app
        .get('/jwt', (request) => request.jwtVerify())
        .get('/basic', { onRequest: app.basicAuth }, () => 'ok')
      await listen(app)

      for (const [line, headers, body = ''] of badRequests) {
        const length = headers.includes('chunked') ? '' : `content-length: ${body.length}\r\n`
        const request = `${line} HTTP/1.1\r\nhost: a\r\nconnection: close\r\n${length}${headers}\r\n\r\n${body}`
        const { statusCode } = parseResponse(await exchangeBytes(app, Buffer.from(request, 'latin1')))
        const label = JSON.stringify(`${line} ${headers} ${body}`.slice(0, 160))
        t.strictSame([statusCode >= 400, errorLines(app.lines.splice(0))], [true, []], label)
      }
    }
  )
}

t.test(
  'a body too deep for its validator is a warning, and a validator that recurses by itself an error',
  needs(5, 7),
  async (t) => {
    const recurse = () => recurse() + 1
    const app = await buildApp(t)
    app.post('/', { schema: { body: {} }, validatorCompiler: () => recurse }, () => 'ok')
    for (const [depth, level] of [
      [1000, 40],
      [1, 50]
    ]) {
      const payload = '['.repeat(depth) + ']'.repeat(depth)
      problemOf(t, await app.inject({ method: 'POST', url: '/', headers: json, payload }), 500)
      t.equal(ownLines(app).at(-1).level, level, `${depth} deep`)
    }
  }
)

/** A route that pipes a response which never ends. `upstream.sockets` has that response's connection. */
async function proxyApp(t, serverOptions) {
  const sockets = []
  const upstream = createServer(
    (request, response) => void (sockets.push(request.socket), response.write('The start'))
  )
  await once(upstream.listen(0, '127.0.0.1'), 'listening')
  t.teardown(() => (upstream.closeAllConnections(), upstream.close()))
  const call = async () => (await once(get(`http://127.0.0.1:${upstream.address().port}`), 'response'))[0]
  const app = await buildApp(t, {}, serverOptions)
  app.get('/pipeline', async (request, reply) => pipeline(await call(), reply.raw)).get('/send', call)
  return { app, sockets, origin: await listen(app) }
}

for (const http2 of [false, true]) {
  for (const url of ['/pipeline', '/send']) {
    for (const side of ['upstream', 'client']) {
      t.test(
        `${url} over HTTP/${http2 ? 2 : 1}: the log blames the ${side} that stops half way`,
        async (t) => {
          const { app, sockets, origin } = await proxyApp(t, { http2 })
          const session = http2 ? connect(origin) : undefined
          const call = (session?.request({ ':path': url }) ?? get(origin + url)).on('error', () => {})
          const body = http2 ? call : (await once(call, 'response'))[0].on('error', () => {})
          await once(body, 'data')
          ;(side === 'client' ? call : sockets[0]).destroy()
          await until(() => sockets[0].destroyed && body.destroyed)
          // A sent stream that the client leaves is no failure at all, so only Fastify has a line for it.
          const expected = side === 'upstream' ? [50] : url === '/pipeline' ? [30] : []
          await until(() => ownLines(app).length >= expected.length)
          session?.destroy()
          t.strictSame(
            ownLines(app).map(({ level }) => level),
            expected
          )
        }
      )
    }
  }
}

t.test(
  'an error that was made as an answer keeps its 4xx, though it has headers and a request id',
  async (t) => {
    const headers = { 'retry-after': '30' }
    class AppError extends Error {
      constructor(message, status) {
        super(message)
        Object.assign(this, { status, headers })
      }
    }
    class SlowDown extends AppError {
      body = { hint: 'wait' }
    }
    const errors = {
      'http-errors': createHttpError(429, 'Slow down', { headers, requestId: 'r1' }),
      '@fastify/error': Object.assign(createFastifyError('SLOW', 'Slow down', 429)(), {
        headers,
        requestId: 'r1'
      }),
      'a class of the app’s': Object.assign(new AppError('Slow down', 429), { requestId: 'r1' }),
      'its subclass': new SlowDown('Slow down', 429),
      'a plain error with expose': errorWith(
        { statusCode: 429, headers, requestId: 'r1', expose: true },
        'Slow down'
      )
    }
    for (const [name, error] of Object.entries(errors)) {
      const response = await respond(t, throwing(error))
      t.strictSame(
        [problemOf(t, response, 429).detail, response.headers['retry-after'], errorLines(response.lines)],
        ['Slow down', '30', []],
        name
      )
    }
  }
)

t.test('an error that may be an SDK’s stays a 500, whatever its class', async (t) => {
  class ApiError extends Error {
    statusCode = 401
    requestId = 'r1'
  }
  const sdkStack = 'Error: secret\n    at call (/app/node_modules/sdk/index.js:1:1)'
  const errors = {
    'created in a package': Object.assign(new ApiError('secret'), { headers: {}, stack: sdkStack }),
    'with a body’s headers': Object.assign(new ApiError('secret'), {
      headers: { 'Content-Type': 'text/plain' }
    }),
    'exposed, with a server’s headers': createHttpError(401, 'secret', { headers: { date: 'today' } })
  }
  for (const [name, error] of Object.entries(errors))
    t.equal(problemOf(t, await respond(t, throwing(error)), 500).detail, undefined, name)
})

t.test('a comment in an error’s class, or its name, does not change the response', async (t) => {
  class Commented extends Error {
    // This has the word status.
  }
  class a extends Error {}
  for (const Class of [Commented, a]) {
    const members = { statusCode: 429, headers: { 'retry-after': '30' }, requestId: 'r1' }
    const response = await respond(t, throwing(Object.assign(new Class('Slow down'), members)))
    t.equal(problemOf(t, response, 429).detail, 'Slow down', Class.name)
  }
})

t.test(
  'of the errors that an ORM creates, only those that are written as answers keep their text',
  async (t) => {
    class NoResultError extends Error {}
    class NoSuchUser extends Error {}
    for (const [origin, Class, name, isSent] of [
      ['kysely', NoSuchUser, 'Error', true],
      ['kysely', NoResultError, 'Error', false],
      ['kysely', Error, 'Error', false],
      ['objection', NoSuchUser, 'NotFoundError', true],
      ['objection', NoSuchUser, 'ModifierNotFoundError', false],
      ['knex', NoSuchUser, 'NotFoundError', false]
    ]) {
      const stack = `Error: Gone\n    at run (/app/node_modules/${origin}/index.js:1:1)`
      const response = await respond(
        t,
        throwing(Object.assign(new Class('Gone'), { statusCode: 404, name, stack }))
      )
      t.equal(problemOf(t, response, 404).detail === 'Gone', isSent, `${origin}, ${Class.name}, ${name}`)
    }
  }
)
