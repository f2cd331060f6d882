// Ordinary set-ups in which the plugin must answer as it does in a bare app.
import { createHash } from 'node:crypto'
import { PassThrough } from 'node:stream'
import t from 'tap'
import problemPlugin, { envelopePlugin, jsonBodyPlugin } from 'fastify-problem-details'
import { de } from 'fastify-problem-details/locales'
import {
  bareApp,
  buildApp,
  errorLines,
  exchangeBytes,
  listen,
  problemOf,
  rawGet,
  respond,
  throwing,
  until,
  without
} from '../support/app.js'
import { object, post } from '../support/validation.js'
import { routerOptions } from '../support/versions.js'

const ok = () => 'ok'
const emptyJson = (method, url) => ({ method, url, headers: { 'content-type': 'application/json' } })

t.test('a DELETE with a JSON content type and no body is told both ways to mend it', async (t) => {
  const app = (await buildApp(t)).delete('/', ok).delete('/reason', { schema: { body: object({}) } }, ok)
  t.strictSame(problemOf(t, await app.inject(emptyJson('DELETE', '/')), 400).errors, {
    '': ['The request body is empty. Send a JSON body, or leave out the Content-Type header.']
  })
  t.strictSame((await app.inject(emptyJson('DELETE', '/reason'))).json().errors, {
    '': ['A non-empty request body is required.']
  })
})

t.test('a locale that lacks a newer message says the nearest older one in its own language', async (t) => {
  const app = (await buildApp(t, { locales: [without(de, 'emptyJsonBody')] })).delete('/', ok)
  t.strictSame((await app.inject(emptyJson('DELETE', '/'))).json().errors, { '': [de.emptyBody] })
})

t.test('a method whose route asks for other headers is a 404, and not a 405', async (t) => {
  const tenant = {
    name: 'tenant',
    storage: () => new Map(),
    deriveConstraint: ({ headers }) => headers['x-tenant'],
    validate() {}
  }
  const app = bareApp(t, routerOptions({ constraints: { tenant } })).register(problemPlugin)
  // Before the plugin has loaded, so that no onRoute hook sees it.
  app.get('/version', { constraints: { version: '1.0.0' } }, ok)
  await app
  app
    .get('/tenant', { constraints: { tenant: 'a' } }, ok)
    .get('/host', { constraints: { host: 'a.example' } }, ok)
  for (const url of ['/version', '/tenant', '/host']) app.post(url, ok)
  for (const [method, url, status] of [
    ['GET', '/version', 404],
    ['GET', '/tenant', 404],
    ['GET', '/host', 405],
    ['PUT', '/version', 405]
  ]) {
    t.equal((await app.inject({ method, url })).statusCode, status, `${method} ${url}`)
  }
})

t.test('frameworkErrors can hand its error to fastify.errorHandler', async (t) => {
  const app = await buildApp(t, {}, { frameworkErrors: (...given) => app.errorHandler(...given) })
  await listen(app.get('/:id', ok))
  const { traceId } = problemOf(t, await rawGet(app, '/%zz'), 400)
  t.equal(app.lines.filter((line) => line.traceId === traceId).length, 1)
})

t.test('an app that lets only the first call of send through still gets its problems', async (t) => {
  const app = await buildApp(t)
  app.addHook('onRequest', async (request, reply) => {
    const { send } = reply
    reply.send = (...given) => ((reply.send = () => reply), send.apply(reply, given))
  })
  app
    .get('/empty', (request, reply) => reply.code(404).send())
    .get('/helper', (request, reply) => reply.notFound())
  for (const url of ['/empty', '/helper', '/nowhere']) problemOf(t, await app.inject(url), 404)
})

t.test('a child scope can decorate send, whichever send that calls', async (t) => {
  for (const [name, isTarget] of [
    ['Fastify’s', (prototype) => Object.hasOwn(prototype, 'code')],
    ['the root’s', (prototype) => Object.hasOwn(prototype, 'callNotFound')]
  ]) {
    const app = await buildApp(t)
    const stream = new PassThrough()
    app.register(async (scope) => {
      scope.decorateReply('send', function (payload) {
        let above = Object.getPrototypeOf(this)
        while (!isTarget(above)) above = Object.getPrototypeOf(above)
        return above.send.call(this.header('x-own', '1'), payload)
      })
      scope
        .get('/crash', throwing(new Error('secret')))
        .get('/empty', (request, reply) => reply.code(500).send())
      scope.get('/stream', () => (stream.write('The start'), stream))
    })
    await listen(app)
    for (const url of ['/crash', '/empty']) {
      const response = await app.inject(url)
      t.strictSame([problemOf(t, response, 500).detail, response.headers['x-own']], [undefined, '1'], name)
    }
    app.lines.length = 0
    const breakStream = (socket) => socket.once('data', () => stream.destroy(new Error('The disk is gone')))
    await exchangeBytes(app, 'GET /stream HTTP/1.1\r\nhost: a\r\n\r\n', breakStream)
    await until(() => errorLines(app.lines).length > 0)
    t.equal(errorLines(app.lines).length, 1, name)
  }
})

t.test('a body is rewritten where a preSerialization hook sets its error status', async (t) => {
  const route = { preSerialization: async (request, reply, payload) => (reply.code(409), payload) }
  const app = (await buildApp(t, { rewriteBodies: true })).get('/', route, async () => ({ message: 'Stale' }))
  app.register(async (scope) =>
    scope.register(envelopePlugin).get('/old', route, async () => ({ message: 'Stale' }))
  )
  t.equal(problemOf(t, await app.inject('/'), 409).detail, 'Stale')
  t.hasStrict((await app.inject('/old')).json(), { success: false, status: 409, message: 'Stale' })
})

t.test('a hook that signs the body sees the envelope, though a tool wraps every hook', async (t) => {
  const sign = (body) => createHash('sha256').update(body).digest('hex')
  const app = bareApp(t)
  const { addHook } = app
  app.addHook = function (name, hook) {
    return addHook.call(this, name, name === 'onSend' ? (...given) => hook(...given) : hook)
  }
  app.addHook('onSend', async (request, reply, payload) => void reply.header('signature', sign(payload)))
  await app.register(problemPlugin).register(envelopePlugin)
  app.get('/:status', (request, reply) => reply.code(Number(request.params.status)).send({}))
  for (const url of ['/200', '/409']) {
    const { headers, body } = await app.inject(url)
    t.strictSame([headers.signature, 'success' in JSON.parse(body)], [sign(body), true], url)
  }
})

t.test('a parameter in Accept does not hide the type that it follows', async (t) => {
  for (const [accept, type] of [
    ['application/json;charset=utf-8, text/html;q=0.1', /problem\+json/],
    ['application/json; version=2; q=0.9, text/html;q=0.1', /problem\+json/],
    ['application/json; charset=utf-8; Q=0.1, text/html;charset=utf-8', /html/]
  ]) {
    const response = await respond(
      t,
      (request, reply) => reply.notFound(),
      { html: true },
      { headers: { accept } }
    )
    t.match(response.headers['content-type'], type, accept)
  }
})

t.test('a scope can replace the parser of jsonBodyPlugin once, as it can Fastify’s', async (t) => {
  const addRawParser = (scope, type = 'application/json') =>
    scope.addContentTypeParser(type, { parseAs: 'string' }, async (request, raw) => ({ raw }))
  const echo = (request) => request.body
  const app = await (await buildApp(t)).register(jsonBodyPlugin)
  app.register(async (scope) => addRawParser(scope).post('/webhook', echo))
  app.register(async (scope) => addRawParser(scope, ['text/csv', 'Application/JSON']).post('/list', echo))
  app.register(async (scope) => addRawParser(scope, 'text/csv').post('/other', echo))
  for (const url of ['/webhook', '/list'])
    t.strictSame((await post(app, [1], url)).json(), { raw: '[1]' }, url)
  t.match((await app.inject({ ...emptyJson('POST', '/other'), payload: '[1,]' })).body, /trailing comma/)

  const twice = (await bareApp(t).register(jsonBodyPlugin)).register(
    async (scope) => void addRawParser(addRawParser(scope))
  )
  await t.rejects(twice.ready(), /already present/)
})

t.test('an unknown path is a 404 whatever its body, and Fastify writes its own line about it', async (t) => {
  const [plain, app] = [bareApp(t), await buildApp(t)]
  const malformed = { ...emptyJson('POST', '/nowhere'), payload: '{' }
  t.strictSame(
    [(await plain.inject(malformed)).statusCode, (await app.inject(malformed)).statusCode],
    [400, 404]
  )
  await app.inject('/nowhere?page=2')
  t.equal(app.lines.filter(({ msg }) => msg === 'Route GET:/nowhere?page=2 not found').length, 1)
})
