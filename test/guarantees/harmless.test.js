import { tracingChannel } from 'node:diagnostics_channel'
import { once } from 'node:events'
import { createReadStream } from 'node:fs'
import { connect } from 'node:http2'
import { PassThrough } from 'node:stream'
import { text as readText } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import { gunzipSync } from 'node:zlib'
import compress from '@fastify/compress'
import t from 'tap'
import problemPlugin from 'fastify-problem-details'
import {
  bareApp,
  buildApp,
  errorLines,
  errorWith,
  exchangeBytes,
  listen,
  problemOf,
  respond,
  throwing,
  until
} from '../support/app.js'
import { label } from '../support/label.js'
import { integer, object, post } from '../support/validation.js'
import { needs } from '../support/versions.js'

t.test('a guard outside the plugin’s scope that only sends its error still stops the request', async (t) => {
  const app = bareApp(t)
  let runs = 0
  app.register(async (scope) => scope.register(problemPlugin), { prefix: '/api' })
  app.register(async (scope) => {
    scope.addHook('onRequest', async (request, reply) => void reply.send(errorWith({ statusCode: 401 })))
    scope.get('/sync', () => ++runs).get('/async', async () => ++runs)
  })
  for (const url of ['/sync', '/async']) t.equal((await app.inject(url)).statusCode, 401, label(url))
  t.equal(runs, 0)
})

t.test('a serializer compiler that a parent sets later does not reach a child’s routes', async (t) => {
  const app = bareApp(t)
  await app.register(problemPlugin)
  const response = { 200: { type: 'object', properties: { id: { type: 'integer' } } } }
  await app.register(async (scope) =>
    scope.get('/', { schema: { response } }, () => ({ id: 1, passwordHash: 'secret' }))
  )
  app.setSerializerCompiler(() => JSON.stringify)
  t.equal((await app.inject('/')).body, '{"id":1}')
})

t.test('a guard that only sends still stops the request when its problem is compressed', async (t) => {
  const app = await buildApp(t, { customize: (problem) => (problem.help = 'x'.repeat(100_000)) })
  await app.register(compress)
  app.addHook('onRequest', async (request, reply) => void reply.send(errorWith({ statusCode: 401 })))
  app.get('/', () => t.fail('the handler ran'))
  const { statusCode, rawPayload } = await app.inject({ url: '/', headers: { 'accept-encoding': 'gzip' } })
  t.strictSame([statusCode, JSON.parse(gunzipSync(rawPayload)).status], [401, 401])
})

t.test('an error handler can redirect, whatever was thrown', async (t) => {
  for (const value of [undefined, null, 'text', {}, new Error()]) {
    for (const handler of [
      (error, request, reply) => void reply.redirect('/login'),
      async (error, request, reply) => void reply.code(302).header('location', '/login')
    ]) {
      const app = (await buildApp(t)).setErrorHandler(handler)
      t.match(
        await app.get('/', throwing(value)).inject('/'),
        {
          statusCode: 302,
          headers: { location: '/login' }
        },
        label(value, handler)
      )
    }
  }
})

t.test('a handler above the plugin’s scope can redirect, and its failures are problems there', async (t) => {
  const app = bareApp(t).setErrorHandler((error, request, reply) => {
    if (error.message === 'login') return reply.redirect('/login')
    if (error.message === 'wrap') throw errorWith({ statusCode: 418 }, 'Wrapped')
    return reply
      .code(418)
      .header('x-error', error.message)
      .send(error.message === 'file' ? (file = createReadStream('missing.html')) : 'own')
  })
  let file
  const routes = async (scope) =>
    scope.get('/:message', (request) => throwing(new Error(request.params.message))())
  app
    .register(routes)
    .register(async (scope) => scope.register(problemPlugin).register(routes), { prefix: '/api' })

  t.equal((await app.inject('/api/login')).statusCode, 302)
  for (const message of ['secret', 'wrap', 'file']) {
    const { traceId } = problemOf(t, await app.inject(`/api/${message}`), 500)
    const logged = app.lines.filter((line) => line.traceId === traceId).map(({ err }) => err.message)
    t.strictSame(logged, message === 'wrap' ? ['Wrapped', message] : [message], label(message))
  }
  t.ok(file.destroyed)
  t.equal((await app.inject('/api/secret')).headers['x-error'], undefined)
  t.equal((await app.inject('/secret')).body, 'own')
})

t.test(
  'when a hook fails on a helper’s problem, the app’s error handler answers as it always does',
  async (t) => {
    const app = await buildApp(t)
    app.setErrorHandler((error, request, reply) => reply.code(200).send({ id: 1, passwordHash: 'secret' }))
    app.addHook('onSend', async (request, reply) =>
      reply.statusCode === 404 ? Promise.reject(new Error()) : undefined
    )
    const response = { 200: { type: 'object', properties: { id: { type: 'integer' } } } }
    app.get('/', { schema: { response } }, (request, reply) => reply.notFound())
    const { body, headers } = await app.inject('/')
    t.strictSame([body, headers['content-type']], ['{"id":1}', 'application/json; charset=utf-8'])
  }
)

t.test('an error handler gets what was thrown after an error status, even nothing', async (t) => {
  const got = []
  const app = (await buildApp(t)).setErrorHandler((error, request, reply) =>
    reply.code(200).send(got.push(error))
  )
  app.get('/', (request, reply) => throwing(undefined, reply.code(404))())
  t.strictSame([(await app.inject('/')).statusCode, got], [200, [undefined]])
})

t.test('an error handler that gives a thrown object its own error status keeps that answer', async (t) => {
  const app = (await buildApp(t)).setErrorHandler((error, request, reply) => reply.code(402).send(error))
  t.equal((await app.get('/', throwing({ owed: 3 })).inject('/')).body, '{"owed":3}')
})

t.test(
  'a validator’s result that Fastify cannot read still stops a route with attachValidation',
  async (t) => {
    const app = await buildApp(t)
    const validatorCompiler = () => () => ({ error: { message: 'Not today.' } })
    app.post('/', { schema: { body: {} }, attachValidation: true, validatorCompiler }, () =>
      t.fail('the handler ran')
    )
    t.strictSame(problemOf(t, await post(app, {}), 400).errors, { '': ['Not today.'] })
  }
)

t.test('a validator’s error is a refusal, whatever code or context it brings', async (t) => {
  for (const members of [{ code: 'BAD_SKU' }, { validationContext: 'order' }]) {
    const app = await buildApp(t)
    const validatorCompiler = () => () => ({ error: errorWith(members, 'Not today.') })
    app.post('/', { schema: { body: {} }, validatorCompiler }, () => 'ok')
    t.strictSame(problemOf(t, await post(app, {}), 400).errors, { '': ['Not today.'] }, label(members))
  }
})

t.test('a head that Node refuses never leaves the client waiting for a body', async (t) => {
  const app = await buildApp(t)
  app.get('/:helper', async (request, reply) => reply.header('x-name', '日本')[request.params.helper]())
  const origin = await listen(app)
  for (const helper of ['noContent', 'notModified'])
    await t.rejects(fetch(`${origin}/${helper}`), /fetch failed/, label(helper))
  t.equal((await (await fetch(`${origin}/ok`)).json()).status, 500)
  t.equal(errorLines(app.lines).filter(({ msg }) => /response had begun/.test(msg)).length, 2)
})

// An older Fastify crashes on this by itself.
t.test(
  'errors that race past a slow onSend hook give one response, and no crash',
  needs(5, 12),
  async (t) => {
    const app = await buildApp(t)
    let pending = 0
    app.addHook('onSend', () => (pending++, sleep(5).finally(() => pending--)))
    app.get('/', (request, reply) => {
      for (const message of ['a', 'b', 'c', 'd']) reply.send(new Error(message))
    })
    problemOf(t, await app.inject('/'), 500)
    await until(() => pending === 0)
  }
)

t.test('a helper that is not returned still sends its problem, once, past a slow hook', async (t) => {
  const app = await buildApp(t)
  const sent = []
  app.addHook(
    'onSend',
    async (request, reply, payload) => void (payload && (await sleep(5)), sent.push(payload))
  )
  const response = await app.get('/', async (request, reply) => void reply.notFound()).inject('/')
  problemOf(t, response, 404)
  t.strictSame(sent, [response.body])
})

t.test('a Response without a body loses the headers of its own connection', async (t) => {
  const headers = { upgrade: 'h2c', 'keep-alive': '5', connection: 'x-hop', 'x-hop': '1', 'x-kept': '1' }
  const response = await respond(t, () => new Response(null, { status: 404, headers }))
  problemOf(t, response, 404)
  t.match(response.headers, {
    upgrade: undefined,
    'keep-alive': undefined,
    'x-hop': undefined,
    'x-kept': '1'
  })
})

t.test('a param that would lead to another route is refused', async (t) => {
  const app = await buildApp(t)
  app.get('/a/:id', { schema: { operationId: 'a' } }, () => 'ok')
  app.get('/b/*', { schema: { operationId: 'b' } }, () => 'ok')
  app.post('/', (request, reply) => reply.createdAtRoute(...request.body))
  for (const given of [
    ['a', { id: '..' }],
    ['a', { id: '.' }],
    ['b', { '*': 'x/../../admin' }]
  ]) {
    problemOf(t, await post(app, given), 500)
  }
  t.equal((await post(app, ['a', { id: '..x' }])).headers.location, '/a/..x')
})

t.test('by default the plugin adds no hook to a route', async (t) => {
  const app = await buildApp(t)
  await app.get('/', () => 'ok').ready()
  t.notMatch(app.printRoutes({ includeHooks: true }).split('(HEAD)')[0], /\((?:on|pre)[A-Z]\w+\)/)
})

t.test(
  'a guard still stops the request when the body that it sent is rewritten and compressed',
  async (t) => {
    const app = await buildApp(t, { rewriteBodies: true })
    await app.register(compress, { threshold: 100, syncThreshold: 0 })
    app.addHook('onRequest', async (request, reply) => void reply.code(401).send({ message: 'No' }))
    app.get('/', () => t.fail('the handler ran'))
    t.equal((await app.inject({ url: '/', headers: { 'accept-encoding': 'gzip' } })).statusCode, 401)
  }
)

t.test(
  'a guard still stops the request when its problem becomes a stream only after an async hook',
  async (t) => {
    const app = await buildApp(t)
    await app.register(compress, { threshold: 10, syncThreshold: 0 })
    app.addHook('onSend', async () => {})
    app.addHook('preHandler', async (request, reply) => void reply.code(401).send())
    app.get('/', () => t.fail('the handler ran'))
    t.match(await app.inject({ url: '/', headers: { 'accept-encoding': 'gzip' } }), {
      statusCode: 401,
      headers: { 'content-encoding': 'gzip' }
    })
  }
)

t.test(
  'a guard still stops the request when its problem is too long for HTTP/2 to write at once',
  async (t) => {
    const app = await buildApp(t, {}, { http2: true })
    const route = {
      schema: { body: { type: 'object', additionalProperties: integer() } },
      attachValidation: true,
      preHandler: async (request, reply) => void reply.send(request.validationError)
    }
    const client = connect(await listen(app.post('/', route, () => t.fail('the handler ran'))))
    const body = Object.fromEntries(
      Array.from({ length: 199 }, (_, index) => [`${index}`.padEnd(250, 'k'), 'x'])
    )
    const stream = client.request({ ':method': 'POST', 'content-type': 'application/json' })
    const answer = await readText(stream.end(JSON.stringify(body)))
    client.destroy()
    t.ok(answer.length > 2 ** 16)
    t.equal(Object.keys(JSON.parse(answer).errors).length, 199)
  }
)

t.test(
  'a guard that waits still stops the request when its problem’s stream fails, or the client leaves',
  async (t) => {
    for (const leaves of [false, true]) {
      const app = (await buildApp(t)).setErrorHandler(() => t.fail('the error handler ran'))
      const stream = new PassThrough()
      let socket, hasEnded
      app.addHook('onSend', (request, reply, payload, done) => done(null, stream))
      app.addHook('preHandler', async (request, reply) => {
        reply.code(401).send()
        if (leaves) socket.destroy()
        else stream.destroy(new Error('secret'))
        await once(reply.raw, 'close')
        await sleep(0)
        hasEnded = true
      })
      await listen(app.get('/', () => t.fail('the handler ran')))
      const request = 'GET / HTTP/1.1\r\nhost: a\r\nconnection: close\r\n\r\n'
      const answer = await exchangeBytes(app, request, (opened) => (socket = opened))
      await until(() => hasEnded)
      t.match(answer, leaves ? /^$/ : /"status":401/, label(leaves))
      t.equal(errorLines(app.lines).length, leaves ? 0 : 1, label(leaves))
    }
  }
)

t.test('a handler’s trace ends though its problem is streamed', async (t) => {
  const { asyncEnd } = tracingChannel('fastify.request.handler')
  let ends = 0
  const count = () => ends++
  asyncEnd.subscribe(count)
  t.teardown(() => asyncEnd.unsubscribe(count))
  const app = await buildApp(t)
  await app.register(compress, { threshold: 10, syncThreshold: 0 })
  app.get('/', async (request, reply) => reply.conflict())
  const { headers } = await app.inject({ url: '/', headers: { 'accept-encoding': 'gzip' } })
  t.strictSame([headers['content-encoding'], ends], ['gzip', 1])
})

t.test('an error body of the app’s keeps its type where the handler does not return its reply', async (t) => {
  const app = await buildApp(t)
  // The second call is Fastify's own, for the handler's `undefined`. It lets the first go, and stays behind.
  let release
  app.addHook('onSend', (request, reply, payload, done) => void (release ? release() : (release = done)))
  app.get('/', async (request, reply) => void reply.code(404).type('text/html').send('<h1>Gone</h1>'))
  const response = await fetch(await listen(app))
  t.strictSame([response.headers.get('content-type'), await response.text()], ['text/html', '<h1>Gone</h1>'])
})

t.test('an app that clears a validator’s errors does not switch it off', async (t) => {
  const app = await buildApp(t)
  app.post('/', { schema: { body: object({ ids: { type: 'array', items: integer() } }) } }, (request) => {
    request.getValidationFunction('body').errors = null
    return 'ok'
  })
  t.equal((await post(app, {})).statusCode, 200)
  t.strictSame(Object.keys(problemOf(t, await post(app, { ids: ['x'] }), 400).errors), ['ids[0]'])
})

t.test('a client that leaves while a guard waits does not get past it', async (t) => {
  const app = await buildApp(t)
  let socket
  app.addHook('onRequest', async (request, reply) => {
    socket.destroy()
    await once(reply.raw, 'close')
    reply.send(errorWith({ name: 'AbortError' }))
  })
  await listen(app.get('/', () => t.fail('the handler ran')))
  await exchangeBytes(app, 'GET / HTTP/1.1\r\nhost: a\r\n\r\n', (opened) => (socket = opened))
  await until(() => app.lines.some(({ traceId }) => traceId))
  t.strictSame(errorLines(app.lines), [])
})

t.test('every onSend hook runs for a client that has left', needs(5, 12), async (t) => {
  const app = await buildApp(t)
  const statuses = []
  let socket
  for (let count = 0; count < 2; count++)
    app.addHook('onSend', async (request, reply) => void statuses.push(reply.statusCode))
  app.get('/', async ({ signal }) => {
    socket.destroy()
    await sleep(600_000, undefined, { signal })
  })
  await listen(app)
  await exchangeBytes(app, 'GET / HTTP/1.1\r\nhost: a\r\n\r\n', (opened) => (socket = opened))
  await until(() => statuses.length > 0)
  t.strictSame(statuses, [499, 499])
})

t.test(
  'a late problem does not replace that of a timeout which waits in onError',
  needs(5, 12),
  async (t) => {
    const app = await buildApp(t, {}, { handlerTimeout: 1 })
    app.addHook('onError', async (request, reply) => {
      await null
      reply.notFound()
    })
    problemOf(t, await app.get('/', () => new Promise(() => {})).inject('/'), 503)
  }
)

t.test('a header of the app’s stays where an outgoing call’s error has it too', async (t) => {
  const error = errorWith({ statusCode: 503, headers: { date: 'today', 'access-control-allow-origin': '*' } })
  const response = await respond(t, (request, reply) => {
    reply.header('access-control-allow-origin', '*')
    throw error
  })
  t.match(response, { statusCode: 500, headers: { 'access-control-allow-origin': '*' } })
})

t.test(
  'an upstream’s headers that a handler copied are removed, though it changed one of them',
  async (t) => {
    const headers = {
      'set-cookie': ['upstream=secret'],
      'cache-control': 'private',
      'x-upstream': 'secret',
      date: 'today'
    }
    const app = (await buildApp(t)).setErrorHandler((error, request, reply) => {
      reply.headers(error.headers).header('cache-control', 'no-cache')
      throw error
    })
    const response = await app.get('/', throwing(errorWith({ statusCode: 401, headers }))).inject('/')
    problemOf(t, response, 500)
    t.notMatch(JSON.stringify(response.headers), /secret/)
  }
)

t.test('a Response that the app built and threw keeps its status and headers', async (t) => {
  const thrown = (headers) => throwing(new Response('secret', { status: 401, headers }))
  const response = await respond(t, thrown({ 'www-authenticate': 'Bearer' }))
  t.strictSame(
    [problemOf(t, response, 401).detail, response.headers['www-authenticate']],
    [undefined, 'Bearer']
  )
  for (const name of ['set-cookie', 'date']) problemOf(t, await respond(t, thrown({ [name]: 'a' })), 500)
})

t.test('a stream that fails or stalls under a timeout gets its answer', needs(5, 12), async (t) => {
  const app = await buildApp(t, {}, { handlerTimeout: 600_000 })
  app.addHook('onSend', async () => {})
  app
    .get('/missing', async () => createReadStream('missing.html'))
    .get('/stalled', { handlerTimeout: 10 }, async () => new PassThrough())
  problemOf(t, await app.inject('/missing'), 500)
  problemOf(t, await app.inject('/stalled'), 503)
})

t.test('an error handler can send a Response that the app threw as its refusal', async (t) => {
  const app = (await buildApp(t)).setErrorHandler((error, request, reply) => reply.send(error))
  app.get('/', throwing(new Response('Sold out', { status: 409 })))
  t.match(await app.inject('/'), { statusCode: 409, body: /^Sold out$/ })
})

t.test('an app can decorate send itself', async (t) => {
  const app = await buildApp(t)
  app.decorateReply('send', function own(payload) {
    let above = Object.getPrototypeOf(this)
    while (!Object.hasOwn(above, 'code')) above = Object.getPrototypeOf(above)
    return above.send.call(this.header('x-own', '1'), payload)
  })
  const response = await app.get('/', throwing(new Error('secret'))).inject('/')
  t.strictSame([problemOf(t, response, 500).detail, response.headers['x-own']], [undefined, '1'])
})

t.test('onSend hooks run for a client that has gone, and see a 499', async (t) => {
  const app = await buildApp(t)
  const seen = []
  app.addHook('onSend', async (request, reply) => void seen.push(reply.statusCode)).post('/', () => 'ok')
  await listen(app)
  const head = 'POST / HTTP/1.1\r\nhost: a\r\ncontent-type: application/json\r\ncontent-length: 9\r\n\r\n{'
  await exchangeBytes(app, head, (socket) => app.server.once('request', () => socket.destroy()))
  await until(() => seen.length > 0)
  t.strictSame([seen, errorLines(app.lines)], [[499], []])
})

t.test('a refusal keeps what its hooks add when the handler runs on and throws', async (t) => {
  const app = await buildApp(t)
  app.addHook('onSend', async (request, reply) => void reply.header('set-cookie', await sleep(1, 'id=')))
  app.get('/', async (request, reply) => {
    reply.code(401).send()
    return request.user.name
  })
  const response = await app.inject('/')
  const { traceId } = problemOf(t, response, 401)
  t.equal(String(response.headers['set-cookie']), 'id=')
  t.match(errorLines(app.lines), { length: 1, 0: { traceId, err: { type: 'TypeError' } } })
})

t.test('fastify.errorHandler sets the status for the next handler, as Fastify’s own does', async (t) => {
  for (const [error, status] of [
    [errorWith({ statusCode: 401 }), 401],
    [errorWith({}), 500]
  ]) {
    const app = await buildApp(t)
    const { errorHandler } = app
    app.setErrorHandler((error, request, reply) => reply.send({ failed: true }))
    app.get('/', { errorHandler }, throwing(error))
    t.has(await app.inject('/'), { statusCode: status, body: '{"failed":true}' }, label(error))
  }
})

t.test('a stream that fails behind a hook’s bare pipe is a logged 500, and no hang', async (t) => {
  const app = await buildApp(t)
  app.addHook('onSend', (request, reply, payload, done) => {
    done(null, payload.pipe?.(new PassThrough()))
    payload.destroy?.(new Error('The disk is gone'))
  })
  app.get('/', () => new PassThrough())
  problemOf(t, await app.inject('/'), 500)
  t.match(errorLines(app.lines), { length: 1, 0: { err: { message: 'The disk is gone' } } })
})
