import { once } from 'node:events'
import { connect } from 'node:http2'
import { PassThrough, Readable, Writable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { text } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import t from 'tap'
import { ProblemError, problemServerOptions } from 'fastify-problem-details'
import {
  buildApp,
  errorLines,
  exchangeBytes,
  listen,
  parseResponse,
  problemOf,
  problemType,
  rawGet,
  throwing,
  until
} from '../support/app.js'
import { label } from '../support/label.js'
import { needs, requestLogging, since } from '../support/versions.js'

const customize = (problem) => (problem.customized = true)

t.test('problemServerOptions covers what never reaches a plugin', async (t) => {
  async function serving(timeouts) {
    const app = await buildApp(t, { customize }, { ...problemServerOptions(), ...timeouts })
    await listen(app.get('/items/:id', () => 'ok').post('/', () => 'ok'))
    return app
  }
  // Only what never ends goes to the impatient one, so that a busy machine changes no answer.
  const app = await serving()
  const impatient = await serving({
    requestTimeout: 100,
    http: { connectionsCheckingInterval: 20, headersTimeout: 100 }
  })
  const lines = () => [...app.lines, ...impatient.lines]
  const send = async (bytes, to = app) => parseResponse(await exchangeBytes(to, bytes))
  const upload = 'POST / HTTP/1.1\r\nhost: a\r\ncontent-type: application/json\r\n'

  for (const [response, status, customized] of [
    [await rawGet(app, '/items/%zz'), 400, true],
    [await rawGet(app, `/items/${'x'.repeat(200)}`), since(5, 9) ? 414 : 404, true],
    [await send('NOT HTTP\r\n\r\n'), 400],
    [await rawGet(app, '/', `cookie: ${'x'.repeat(20_000)}\r\n`), 431],
    [await send('GET / HTTP/1.1\r\n', impatient), 408],
    [await send(`${upload}content-length: 9\r\n\r\n{`, impatient), 408, true],
    [await send(`${upload}transfer-encoding: chunked\r\n\r\nzz\r\n`), 400, true]
  ]) {
    const problem = problemOf(t, response, status)
    t.equal(problem.customized, customized, label(response))
    t.equal(lines().filter((line) => line.traceId === problem.traceId).length, 1, label(response))
  }
  t.strictSame(
    lines().filter(({ level }) => level >= 40),
    []
  )
})

t.test('a closing server sends a 503 problem, unless the app serves on by its own choice', async (t) => {
  for (const [serverOptions, status] of [
    [problemServerOptions(), 503],
    [{ return503OnClosing: false }, 200]
  ]) {
    const app = await buildApp(t, { customize }, serverOptions)
    let response
    app.get('/', () => 'ok').addHook('preClose', async () => void (response = await rawGet(app, '/')))
    await listen(app)
    await app.close()
    t.equal(response.statusCode, status, label(serverOptions))
    if (status === 503) t.ok(problemOf(t, response, 503).customized, label(serverOptions))
  }
})

async function readOverHttp2(origin, path) {
  const session = connect(origin)
  try {
    return await text(session.request({ ':path': path }))
  } finally {
    session.close()
  }
}

for (const http2 of [false, true]) {
  t.test(
    `a failure after the first byte is logged, and cuts the response short, with http2 ${http2}`,
    async (t) => {
      const app = await buildApp(t, {}, { http2, ...requestLogging(true) })
      let response
      app.addHook('onRequest', async (request, reply) => void (response = reply.raw))
      const failing = (error) => {
        const stream = new PassThrough()
        stream.write('half')
        until(() => response.headersSent).then(() => stream.destroy(error))
        return stream
      }
      app.get('/stream', () => failing(new Error('secret'))).get('/closed', () => failing())
      app.get('/web', () => Readable.toWeb(failing(new Error('secret'))))
      app.get('/response', () => new Response(Readable.toWeb(failing(new Error('secret')))))
      app.get('/raw', async (request, reply) => {
        reply.raw.write('half')
        await sleep(20)
        throw new Error('secret')
      })
      const origin = await listen(app)
      for (const path of ['/stream', '/closed', '/web', '/response', '/raw']) {
        app.lines.length = 0
        await t.rejects(
          http2 ? readOverHttp2(origin, path) : fetch(origin + path).then((got) => got.text()),
          path,
          label(path)
        )
        await until(() => app.lines.length > 0)
        // An older Fastify adds a warning of its own.
        t.match(
          since(5, 10) ? app.lines : errorLines(app.lines),
          {
            length: 1,
            0: { level: 50, traceId: String, err: { message: /secret|Premature/ } }
          },
          label(path)
        )
      }
    }
  )
}

t.test('an upload that the server itself gives up on still gets an answer', async (t) => {
  const app = await buildApp(t)
  app.addContentTypeParser('text/csv', (request, payload, done) => done(null))
  app.post('/', (request) =>
    pipeline(request.raw, new Writable({ write() {} }), { signal: AbortSignal.timeout(20) })
  )
  const response = await fetch(await listen(app), {
    method: 'POST',
    headers: { 'content-type': 'text/csv' },
    body: 'a'.repeat(200_000)
  })
  t.equal((await response.json()).status, 500)
  t.equal(errorLines(app.lines).length, 1)
})

t.test('a client that goes away is no server error, but a fault that follows still is', async (t) => {
  const app = await buildApp(t)
  let socket
  app.addHook('onRequest', async () => void setTimeout(() => socket.destroy(), 10))
  app.post('/upload', () => 'ok')
  app.get('/signal', (request) => sleep(60_000, '', { signal: request.signal }))
  app.get('/fault', (request, reply) => once(reply.raw, 'close').then(throwing(new Error('real'))))
  await listen(app)

  for (const [head, faults] of [
    ['POST /upload HTTP/1.1\r\ncontent-type: application/json\r\ncontent-length: 9', 0],
    ...(since(5, 8) ? [['GET /signal HTTP/1.1', 0]] : []),
    ['GET /fault HTTP/1.1', 1]
  ]) {
    app.lines.length = 0
    await exchangeBytes(app, `${head}\r\nhost: a\r\n\r\n`, (opened) => (socket = opened))
    await until(() => app.lines.some(({ traceId }) => traceId))
    t.equal(errorLines(app.lines).length, faults, head)
  }
})

t.test('HEAD gets the head that GET does', async (t) => {
  const app = await buildApp(t)
  app
    .get('/throw', throwing(new Error()))
    .get('/helper', (request, reply) => reply.gone())
    .get('/empty', (request, reply) => reply.code(403).send())
  await listen(app)
  for (const path of ['/throw', '/helper', '/empty']) {
    const { statusCode, headers } = await rawGet(app, path)
    const head = parseResponse(
      await exchangeBytes(app, `HEAD ${path} HTTP/1.1\r\nhost: a\r\nconnection: close\r\n\r\n`)
    )
    t.strictSame(
      [head.statusCode, head.headers['content-type'], head.headers['content-length'], head.body],
      [statusCode, problemType, headers['content-length'], ''],
      label(path)
    )
  }
})

t.test('HTTP/2 gets problems, without what only HTTP/1 has', async (t) => {
  const warnings = []
  process.on('warning', ({ message }) => warnings.push(message))
  const app = await buildApp(t, { reasonPhrase: true }, { http2: true, ...problemServerOptions() })
  const headers = { connection: 'close', 'keep-alive': '5', 'retry-after': ['1', '2'] }
  app
    .get('/throw', throwing(new ProblemError({ status: 429, title: 'Slow down' }, { headers })))
    .post('/post', () => 'ok')
  const session = connect(await listen(app))
  for (const [path, status] of [
    ['/throw', 429],
    ['/post', 405],
    ['/missing', 404],
    ['/%zz', 400]
  ]) {
    const stream = session.request({ ':path': path })
    const [head] = await once(stream, 'response')
    problemOf(t, { statusCode: head[':status'], headers: head, body: await text(stream) }, status)
  }
  session.close()
  t.strictSame(warnings, [])
})

t.test('a helper that comes after the first byte is logged, and cuts the response short', async (t) => {
  const app = await buildApp(t)
  app.get('/', (request, reply) => {
    reply.raw.write('half')
    reply.badGateway()
  })
  await t.rejects(fetch(await listen(app)).then((response) => response.text()))
  t.match(errorLines(app.lines), { length: 1, 0: { problem: { status: 502 } } })
})

t.test('where no head can be written, that is logged and the connection is cut', async (t) => {
  for (const fail of [
    (reply) => reply.send(new Error('first')),
    (reply) => reply.badGateway(new Error('first'))
  ]) {
    const app = await buildApp(t)
    app.get('/', async (request, reply) => {
      // As a broken on-headers listener does.
      reply.raw.writeHead = () => JSON.parse('{')
      return fail(reply)
    })
    await t.rejects(fetch(await listen(app)))
    t.match(
      errorLines(app.lines).map(({ msg }) => msg),
      ['first', /while a problem was being sent/, /could not be written/],
      label(fail)
    )
  }
})

t.test('a body that is shorter than its content-length is a 400', async (t) => {
  const app = (await buildApp(t)).post('/', () => 'ok')
  for (const [type, message] of [
    ['text/plain', /length/i],
    ['application/json', /not valid JSON/]
  ]) {
    const headers = { 'content-type': type, 'content-length': '9' }
    const response = await app.inject({ method: 'POST', url: '/', headers, payload: '{}' })
    t.match(problemOf(t, response, 400).errors.$, [message], label(type))
  }
})

t.test(
  'onSend runs once for an upload that breaks off, with the server options as without them',
  async (t) => {
    const upload = 'POST / HTTP/1.1\r\nhost: a\r\ncontent-type: application/json\r\n'
    const endings = {
      'the client closes': [`${upload}content-length: 9\r\n\r\n{`, (socket) => socket.end()],
      'the client resets': [`${upload}content-length: 9\r\n\r\n{`, (socket) => socket.resetAndDestroy()],
      'a chunk is malformed': [
        `${upload}transfer-encoding: chunked\r\n\r\n`,
        (socket) => socket.write('zz\r\n')
      ]
    }
    for (const serverOptions of [{}, problemServerOptions()]) {
      for (const [name, [bytes, end]] of Object.entries(endings)) {
        const app = await buildApp(t, {}, serverOptions)
        const hooks = []
        app.addHook('onRequest', async () => void hooks.push('onRequest'))
        app.addHook('onSend', async () => void hooks.push('onSend'))
        await listen(app.post('/', () => 'ok'))
        await exchangeBytes(app, bytes, (socket) => until(() => hooks.length > 0).then(() => end(socket)))
        await until(() => hooks.length > 1)
        const levels = app.lines.filter(({ traceId }) => traceId).map(({ level }) => level)
        t.strictSame([hooks, levels], [['onRequest', 'onSend'], [30]], label(name, serverOptions))
      }
    }
  }
)

// In Fastify 5.0, such a trailer after an async hook ends the process, with the plugin or without.
t.test(
  'a trailer that throws during a problem closes the connection, and is logged',
  needs(5, 12),
  async (t) => {
    const failures = {
      helper: (reply) => reply.notFound(),
      thrown: throwing(new ProblemError({ status: 404 })),
      empty: (reply) => reply.code(404).send()
    }
    for (const hook of [async () => {}, (request, reply, payload, done) => done(), undefined]) {
      for (const [name, fail] of Object.entries(failures)) {
        const app = await buildApp(t)
        if (hook) app.addHook('onSend', hook)
        app.get('/', async (request, reply) =>
          fail(
            reply.trailer('digest', () => {
              throw new Error('No digest')
            })
          )
        )
        await listen(app)
        const received = await exchangeBytes(app, 'GET / HTTP/1.1\r\nhost: a\r\n\r\n')
        t.notMatch(received, /No digest|\r\n0\r\n/, label(name, hook))
        t.match(errorLines(app.lines), [{ err: { message: 'No digest' } }], label(name, hook))
      }
    }
  }
)
