import { Readable } from 'node:stream'
import t from 'tap'
import problemPlugin from 'fastify-problem-details'
import { bareApp, buildApp, problemOf, respond, throwing } from '../support/app.js'
import { label } from '../support/label.js'

const ok = () => 'ok'

t.test('an unknown path is a 404 that names it, without the query', async (t) => {
  const app = await buildApp(t)
  t.equal(problemOf(t, await app.inject('/a/b?token=secret'), 404).detail, 'No route matches GET /a/b.')
  const broken = await app.inject({
    method: 'POST',
    url: '/a',
    headers: { 'content-type': 'application/json' },
    payload: '{'
  })
  t.equal(problemOf(t, broken, 404).detail, 'No route matches POST /a.')
})

t.test('a path under other methods is a 405 with Allow', async (t) => {
  const app = await buildApp(t)
  app.put('/items/:id', ok).get('/items/:id', (request, reply) => reply.callNotFound())
  app.options('*', ok)
  const response = await app.inject({ method: 'DELETE', url: '/items/1?a=1' })
  problemOf(t, response, 405)
  t.equal(response.headers.allow, 'GET, HEAD, PUT')
  t.equal(problemOf(t, await app.inject('/items/1'), 404).detail, 'No route matches GET /items/1.')
  problemOf(t, await app.inject('/other'), 404)

  const off = await buildApp(t, { methodNotAllowed: false })
  problemOf(t, await off.put('/', ok).inject('/'), 404)
})

t.test('Allow respects a route’s constraints', async (t) => {
  const app = await buildApp(t)
  app
    .post('/host', { constraints: { host: 'a.example' } }, ok)
    .post('/version', { constraints: { version: '1.2.0' } }, ok)
  for (const [url, headers, status] of [
    ['/host', { host: 'a.example' }, 405],
    ['/host', { host: 'b.example' }, 404],
    ['/version', { 'accept-version': '1.x' }, 405],
    ['/version', { 'accept-version': '2.x' }, 404],
    ['/version', {}, 404]
  ]) {
    problemOf(t, await app.inject({ url, headers }), status)
  }
})

t.test('an app’s own not-found handler wins, set before or after', async (t) => {
  const own = ({ method, url }, reply) =>
    reply.code(404).send({ message: `Route ${method}:${url} not found`, error: 'Not Found', statusCode: 404 })
  const after = await buildApp(t)
  for (const app of [
    bareApp(t).setNotFoundHandler(own).register(problemPlugin),
    after.setNotFoundHandler(own)
  ]) {
    t.equal((await app.post('/', ok).inject('/')).json().message, 'Route GET:/ not found')
  }
  const hooked = await buildApp(t)
  hooked.addHook('onRequest', async (request, reply) => reply.code(404).send('No such tenant'))
  t.equal((await hooked.inject('/')).body, 'No such tenant')
})

t.test(
  'an app’s own error handler comes first in every order, and what it rethrows is a problem',
  async (t) => {
    const warnings = []
    process.on('warning', (warning) => warnings.push(warning.code))
    const own = async (error, request, reply) =>
      error.message === 'mine' ? reply.code(418).send('own') : Promise.reject(error)
    const route = (app, options = {}) =>
      app.get('/:message', options, (request) => throwing(new Error(request.params.message))())
    for (const arrange of [
      (app) => route(app.setErrorHandler(own).register(problemPlugin)),
      (app) => route(app.register(problemPlugin).setErrorHandler(own)),
      (app) => app.register(problemPlugin).after(() => void route(app.setErrorHandler(own))),
      (app) => app.register(problemPlugin).register(async (scope) => route(scope.setErrorHandler(own))),
      (app) => app.register(async (scope) => route(scope.setErrorHandler(own).register(problemPlugin))),
      (app) => route(app.register(problemPlugin), { errorHandler: own })
    ]) {
      const app = bareApp(t, { allowErrorHandlerOverride: false })
      arrange(app)
      t.equal((await app.inject('/mine')).body, 'own', label(arrange))
      t.equal(problemOf(t, await app.inject('/secret'), 500).detail, undefined, label(arrange))
    }
    t.strictSame(warnings, [])
  }
)

t.test('in a scope, the plugin covers that scope alone', async (t) => {
  const app = bareApp(t)
  const routes = async (scope) => {
    scope.get('/throw', throwing(new Error('boom'))).get('/empty', (request, reply) => reply.code(403).send())
  }
  app.register(routes)
  app.register(async (scope) => scope.register(problemPlugin).register(routes), { prefix: '/:tenant/api' })

  problemOf(t, await app.inject('/a/api/throw'), 500)
  problemOf(t, await app.inject('/a/api/empty'), 403)
  problemOf(t, await app.inject('/a/api/missing'), 404)
  problemOf(t, await app.inject({ method: 'PUT', url: '/a/api/empty' }), 405)
  t.equal((await app.inject('/throw')).json().message, 'boom')
  t.equal((await app.inject('/empty')).body, '')
  t.equal((await app.inject('/a/apiary')).json().error, 'Not Found')
})

t.test('registered again in a child, the child’s options hold there, once', async (t) => {
  const signedBy = (name) => ({ customize: (problem) => (problem.by = `${problem.by ?? ''}${name}`) })
  const routes = (scope) =>
    scope
      .get('/throw', throwing(new Error()))
      .get('/helper', (request, reply) => reply.gone())
      .get('/empty', (request, reply) => reply.code(403).send())
  const app = routes(await buildApp(t, signedBy('root')))
  app.register(async (scope) => routes(scope.register(problemPlugin, signedBy('child'))), {
    prefix: '/child'
  })
  for (const path of ['/throw', '/helper', '/empty', '/missing']) {
    t.equal((await app.inject(path)).json().by, 'root', label(path))
    t.equal((await app.inject(`/child${path}`)).json().by, 'child', label(path))
  }
})

t.test('an error status with no body gets the default problem, and keeps its headers', async (t) => {
  for (const body of [undefined, '', Buffer.alloc(0)]) {
    const response = await respond(t, (request, reply) =>
      reply.code(401).header('www-authenticate', 'Basic').send(body)
    )
    t.equal(problemOf(t, response, 401).title, 'Unauthorized', label(body))
    t.equal(response.headers['www-authenticate'], 'Basic', label(body))
  }
})

t.test('a body is left alone, unless rewriteBodies says otherwise', async (t) => {
  for (const [body, type, detail] of [
    ['No entry', undefined, 'No entry'],
    [Buffer.from('No entry'), 'text/plain', 'No entry'],
    [{ message: 'First', error: 'Second' }, undefined, 'First'],
    [{ message: 1, error: 'Second' }, undefined, 'Second'],
    ['{', 'application/json', undefined],
    ['<p>No</p>', 'text/html', undefined]
  ]) {
    const handler = (request, reply) => (type ? reply.type(type) : reply).code(403).send(body)
    t.notMatch((await respond(t, handler)).body, /traceId/, label(body))
    t.notMatch(
      (await respond(t, handler, { rewriteBodies: (request, reply) => reply.statusCode === 401 })).body,
      /traceId/,
      label(body)
    )
    t.equal(problemOf(t, await respond(t, handler, { rewriteBodies: true }), 403).detail, detail, label(body))
  }
  for (const send of [
    (reply) => reply.send(Readable.from(['{}'])),
    (reply) => reply.type('application/problem+json').send('{}')
  ]) {
    t.equal(
      (await respond(t, (request, reply) => send(reply.code(400)), { rewriteBodies: true })).body,
      '{}',
      label(send)
    )
  }
})

t.test('a non-error that a synchronous handler passes on is a problem too', async (t) => {
  for (const passOn of [
    (error) => {
      throw error
    },
    (error, request, reply) => void reply.send(error)
  ]) {
    for (const [value, status] of [
      [{ statusCode: 503, message: 'secret' }, 503],
      ['secret', 500],
      [null, 500],
      [undefined, 500]
    ]) {
      const app = await buildApp(t)
      const response = await app.setErrorHandler(passOn).get('/', throwing(value)).inject('/')
      t.equal(problemOf(t, response, status).detail, undefined, label(passOn, value))
    }
  }
})

t.test('registering again in a child does not get ahead of the app’s error handler', async (t) => {
  const app = await buildApp(t)
  app.setErrorHandler((error, request, reply) => reply.code(418).send('own'))
  app.register(async (scope) => scope.register(problemPlugin, { xml: true }).get('/', throwing(new Error())))
  t.equal((await app.inject('/')).body, 'own')
})

t.test('under a scope’s prefix, an error on an unknown path is a problem', async (t) => {
  const app = bareApp(t).addHook('onRequest', throwing({ message: 'secret' }))
  for (const prefix of ['/v1', '/v2'])
    app.register(async (scope) => scope.register(problemPlugin), { prefix })
  t.equal(problemOf(t, await app.inject('/v2/missing'), 500).detail, undefined)
  const [outside, plain] = [
    await app.inject('/missing'),
    await bareApp(t)
      .addHook('onRequest', throwing({ message: 'secret' }))
      .inject('/missing')
  ]
  t.strictSame([outside.statusCode, outside.body], [plain.statusCode, plain.body])
})

t.test('a fetch Response is judged by its own status', async (t) => {
  const empty = await respond(
    t,
    () => new Response(null, { status: 401, headers: { 'www-authenticate': 'Basic' } })
  )
  problemOf(t, empty, 401)
  t.equal(empty.headers['www-authenticate'], 'Basic')
  const broken = new ReadableStream({ pull: (stream) => stream.error(new Error('secret')) })
  t.equal(problemOf(t, await respond(t, () => new Response(broken, { status: 404 })), 500).detail, undefined)
  t.match(await respond(t, () => new Response('Mine', { status: 404 })), { statusCode: 404, body: /^Mine$/ })
  t.match(await respond(t, (request, reply) => reply.code(404).send(new Response())), {
    statusCode: 200,
    body: /^$/
  })
})
