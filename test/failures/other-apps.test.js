import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import multipart from '@fastify/multipart'
import rateLimit from '@fastify/rate-limit'
import swagger from '@fastify/swagger'
import t from 'tap'
import problemPlugin, {
  defineProblem,
  envelopePlugin,
  ProblemError,
  problemServerOptions,
  ValidationErrors
} from 'fastify-problem-details'
import * as client from 'fastify-problem-details/client'
import {
  bareApp,
  buildApp,
  errorLines,
  errorWith,
  exchangeBytes,
  listen,
  parseResponse,
  problemOf,
  rawGet,
  respond,
  throwing
} from '../support/app.js'
import { label } from '../support/label.js'
import { routerOptions } from '../support/versions.js'

const ok = () => 'ok'
const labelled = (by) => async (scope) =>
  scope.register(problemPlugin, { customize: (problem) => (problem.by = by) })

t.test('a scope without a prefix has the unknown paths that no other scope has', async (t) => {
  const app = bareApp(t).register(labelled('api'), { prefix: '/api' })
  app.register(async (scope) => {
    await labelled('app')(scope)
    scope.post('/orders', ok).register(labelled('inner'))
  })
  app.register(async (scope) => scope.setNotFoundHandler((request, reply) => reply.code(404).send()), {
    prefix: '/own'
  })
  t.equal(problemOf(t, await app.inject('/nowhere'), 404).by, 'app')
  t.equal(problemOf(t, await app.inject('/orders'), 405).by, 'app')
  t.equal(problemOf(t, await app.inject('/api/nowhere'), 404).by, 'api')
  t.equal((await app.inject('/own/nowhere')).body, '')
})

t.test('a prefix matches as the router matches it', async (t) => {
  for (const [options, prefix, inside, outside] of [
    [
      {},
      '/api',
      ['/api', '/api/', '/api?a', '/%61pi/x', 'http://a/api/x'],
      ['/API/x', '//api/x', '/apix', '/api;a']
    ],
    [{ caseSensitive: false }, '/Api/', ['/aPI/x', '/api'], []],
    [{ ignoreDuplicateSlashes: true }, '/a/b', ['//a//b/x'], []],
    [{ useSemicolonDelimiter: true }, '/api', ['/api;a'], []],
    [{}, '/café', ['/caf%C3%A9/x'], []],
    [{}, '/v:version(^\\d+$)', ['/v2/x'], ['/vx/x']],
    [{}, '/home/:lang?', ['/home', '/home/de/x'], ['/homes']],
    [{}, '/files/*', ['/files/a/b'], ['/file']],
    [{}, '/a::b', ['/a:b/x'], ['/ab/x']]
  ]) {
    const app = bareApp(t, routerOptions(options)).register(labelled('scope'), { prefix })
    await listen(app)
    for (const url of [...inside, ...outside])
      t.equal((await rawGet(app, url)).body.includes('"by"'), inside.includes(url), `${url} under ${prefix}`)
  }
})

t.test('of two scopes with one prefix the later has its unknown paths, and its malformed ones', async (t) => {
  const app = bareApp(t, problemServerOptions())
  app.register(labelled('first'), { prefix: '/:a' }).register(labelled('second'), { prefix: '/:b' })
  await listen(app.get('/x/:id', ok))
  t.equal(problemOf(t, await rawGet(app, '/x/y/z'), 404).by, 'second')
  t.equal(problemOf(t, await rawGet(app, '/x/%zz'), 400).by, 'second')
})

t.test('a route miss is told before any serializer, and after the guards of unknown paths', async (t) => {
  const app = bareApp(t).setReplySerializer(() => 'packed')
  await app.register(rateLimit, { global: false })
  app.setNotFoundHandler({ preHandler: app.rateLimit({ max: 1 }) }).register(problemPlugin)
  t.equal(problemOf(t, await app.inject('/a'), 404).detail, 'No route matches GET /a.')
  problemOf(t, await app.inject('/a'), 429)
})

const tenant = () => ({
  name: 'tenant',
  validate() {},
  storage: (handlers = new Map()) => ({
    get: (key) => handlers.get(key) ?? null,
    set: (key, value) => handlers.set(key, value)
  }),
  deriveConstraint: (request) => request.headers['x-tenant']
})

t.test('a 405 follows the router’s options, constraints and limits', async (t) => {
  const app = await buildApp(
    t,
    {},
    routerOptions({ ignoreTrailingSlash: true, maxParamLength: 5, constraints: { tenant: tenant() } })
  )
  app
    .post('/items/:id', ok)
    .post('/own', { constraints: { tenant: 'a' } }, ok)
    .get('/other', ok)
  t.equal((await app.inject('/items/1/')).headers.allow, 'POST')
  problemOf(t, await app.inject('/items/too-long'), 404)
  problemOf(t, await app.inject({ url: '/own', headers: { 'x-tenant': 'a' } }), 405)
  problemOf(t, await app.inject({ url: '/own', headers: { 'x-tenant': 'b' } }), 404)
})

t.test('callNotFound stays a 404 behind any constraint', async (t) => {
  const app = await buildApp(t)
  app.addConstraintStrategy(tenant())
  app.post('/', ok).get('/', { constraints: { tenant: 'a' } }, (request, reply) => reply.callNotFound())
  problemOf(t, await app.inject({ url: '/', headers: { 'x-tenant': 'a' } }), 404)
})

t.test('a 405 that the app sends has Allow, unless the app set it', async (t) => {
  const app = await buildApp(t)
  app.put('/:how', ok).get('/:how', (request, reply) => {
    if (request.params.how === 'thrown') throw errorWith({ statusCode: 405 })
    return reply.methodNotAllowed(
      undefined,
      request.params.how === 'own' ? { headers: { allow: 'POST' } } : {}
    )
  })
  for (const [how, allow] of Object.entries({ helper: 'PUT', thrown: 'PUT', own: 'POST' }))
    t.equal((await app.inject(`/${how}`)).headers.allow, allow, label(how))
})

t.test('a helper takes a cause and headers, and a ProblemError keeps its members', async (t) => {
  const options = { cause: new Error('secret'), headers: { 'retry-after': 5 } }
  const response = await respond(t, (request, reply) => reply.badGateway('Down', options))
  t.strictSame([problemOf(t, response, 502).detail, response.headers['retry-after']], ['Down', '5'])
  t.match(errorLines(response.lines), [{ err: { message: 'secret' } }])

  const both = await respond(t, (request, reply) => reply.problem(new Error('Given'), options))
  t.match(errorLines(both.lines), [{ err: { message: 'Given: secret' } }])

  const error = new ProblemError({ status: 404, detail: 'Sold out', sku: 'A' }, { headers: { 'x-a': 1 } })
  const kept = await respond(t, (request, reply) => reply.gone(error, options))
  t.match(problemOf(t, kept, 410), { title: 'Gone', detail: 'Sold out', sku: 'A' })
  t.match(kept.headers, { 'x-a': '1', 'retry-after': '5' })
})

t.test('a declared problem and field errors can be thrown as they are', async (t) => {
  for (const define of [defineProblem, client.defineProblem]) {
    const Paused = define({ type: '/paused', title: 'Paused', status: 503 })
    const problem = problemOf(t, await respond(t, throwing(Paused({ detail: 'Until noon', until: 12 }))), 503)
    t.match(problem, { type: '/paused', title: 'Paused', detail: 'Until noon', until: 12 }, label(define))
  }
  const errors = new ValidationErrors().add('sku', 'Taken.')
  t.strictSame(problemOf(t, await respond(t, throwing(errors)), 400).errors, { sku: ['Taken.'] })
})

t.test('mapError takes a number, and looks five causes into what would be a bare 500', async (t) => {
  const wrapped = (depth, members) =>
    depth === 0
      ? errorWith({ code: 11000 }, 'Inner')
      : errorWith({ cause: wrapped(depth - 1), ...members }, 'Outer')
  for (const [error, status, detail] of [
    [wrapped(0), 409, 'Inner'],
    [wrapped(5), 409, 'Inner'],
    [wrapped(6), 500],
    [wrapped(1, { statusCode: 500 }), 409, 'Inner'],
    [wrapped(1, { statusCode: 503 }), 503],
    [wrapped(1, { statusCode: 402 }), 402, 'Outer'],
    [new ProblemError(undefined, { cause: wrapped(0) }), 500],
    [errorWith({ code: '11000' }, 'As text'), 409, 'As text']
  ]) {
    const app = (await buildApp(t)).mapError(11000, ({ message }) => ({ status: 409, detail: message }))
    t.equal(
      problemOf(t, await app.get('/', throwing(error)).inject('/'), status).detail,
      detail,
      label(error)
    )
  }
})

t.test('each problem is published once, as it was sent', async (t) => {
  const messages = []
  const listener = (message) => messages.push(message)
  subscribe('fastify-problem-details.problem', listener)
  t.teardown(() => unsubscribe('fastify-problem-details.problem', listener))

  const error = new Error()
  const app = await buildApp(t, { customize: (problem) => (problem.big = 1n) }, problemServerOptions())
  app.addHook('onSend', async (request) => (request.query.fails ? Promise.reject(new Error()) : undefined))
  await listen(app.get('/', throwing(error)).get('/helper', (request, reply) => reply.gone()))
  for (const [url, expected] of [['/', error], ['/?fails=1', error], ['/helper'], ['/nowhere']]) {
    const problem = (await app.inject(url)).json()
    t.strictSame(
      messages.splice(0).map((one) => [one.problem, one.error, one.request.url, one.reply.statusCode]),
      [[problem, expected, url, problem.status]],
      label(url)
    )
  }
  const { body, headers } = parseResponse(await exchangeBytes(app, 'NOT HTTP\r\n\r\n'))
  t.strictSame(
    messages.map(({ problem }) => problem),
    [JSON.parse(body)]
  )
  t.ok(Date.parse(headers.date) > 0, 'malformed HTTP gets a Date')
})

t.test('a traceparent of a later version keeps the caller’s trace', async (t) => {
  const fields = '-4bf92f3577b34da6a3ce929d0e0e4736-00f067aa0ba902b7-01'
  const idFor = async (traceparent) =>
    (await respond(t, throwing(0), {}, { headers: { traceparent } })).json().traceId
  t.equal(await idFor(`01${fields}-more`), `01${fields}`)
  t.notMatch(await idFor(`00${fields}-more`), fields)
})

t.test('a multipart body that cannot be parsed is a 400', async (t) => {
  const part = '--b\r\ncontent-disposition: form-data; name="a"'
  for (const attachFieldsToBody of [true, 'keyValues', false]) {
    const app = await buildApp(t)
    await app.register(multipart, { attachFieldsToBody })
    app.post('/', async (request) => {
      if (!attachFieldsToBody) for await (const one of request.parts()) await one.toBuffer?.()
      return 'ok'
    })
    for (const [type, payload] of [
      ['multipart/form-data', 'a'],
      [`multipart/form-data; boundary=${'b'.repeat(300)}`, 'a'],
      ['multipart/form-data; boundary=b', `${part}\r\n\r\ncut`],
      ['multipart/form-data; boundary=b', `${part}; filename="a.txt"\r\n\r\ncut`],
      ['multipart/form-data; boundary=b', 'no part']
    ]) {
      const response = await app.inject({
        method: 'POST',
        url: '/',
        headers: { 'content-type': type },
        payload
      })
      t.strictSame(
        problemOf(t, response, 400).errors,
        {
          $: ['The request body is not a valid multipart form.']
        },
        label(attachFieldsToBody, type)
      )
    }
    t.strictSame(errorLines(app.lines), [], label(attachFieldsToBody))
  }
})

t.test('a Content-Type that Fastify refuses as malformed is called that', async (t) => {
  const request = {
    method: 'POST',
    url: '/',
    headers: { 'content-type': 'application/json; charset' },
    payload: '{}'
  }
  const plain = await bareApp(t).post('/', ok).inject(request)
  const ours = await (await buildApp(t)).post('/', ok).inject(request)
  if (plain.statusCode === 200) t.equal(ours.body, 'ok')
  else t.equal(problemOf(t, ours, 415).detail, 'The Content-Type header is malformed.')
})

t.test('under rewriteBodies, a list of messages is kept', async (t) => {
  const body = { message: ['email must be an email', 7, 'age must be a number'], error: 'Bad Request' }
  const response = await respond(t, (request, reply) => reply.code(400).send(body), { rewriteBodies: true })
  t.strictSame(problemOf(t, response, 400).errors, { '': ['email must be an email', 'age must be a number'] })
})

t.test('in an envelope’s scope, a JSON attachment with an error status is untouched', async (t) => {
  const app = (await buildApp(t)).register(envelopePlugin)
  app.get('/', (request, reply) =>
    reply.code(422).header('content-disposition', 'attachment').send({ row: 1 })
  )
  t.equal((await app.inject('/')).body, '{"row":1}')
})

t.test('without documentProblems, nothing of the plugin’s is in the OpenAPI document', async (t) => {
  for (const forms of [
    [{ yaml: true }, {}],
    [{}, { yaml: true }]
  ]) {
    const app = await buildApp(t, { validation: { status: 422 } })
    await app.register(swagger, { openapi: {} })
    await app
      .register(async (scope) => scope.get('/a', ok))
      .get('/b', ok)
      .ready()
    for (const form of forms) {
      t.match(JSON.stringify(app.swagger(form)), /\/b.*\/a/, label(forms, form))
      t.notMatch(JSON.stringify(app.swagger(form)), /x-problem/, label(forms, form))
    }
  }
})

t.test('prefixes may differ only in a pattern, and a fixed one wins over a parameter', async (t) => {
  const app = bareApp(t)
  for (const [by, prefix] of Object.entries({
    fixed: '/t/all',
    id: '/t/:id(^\\d+)',
    name: '/t/:name(^[a-z]+)'
  }))
    app.register(labelled(by), { prefix })
  for (const [url, by] of Object.entries({ '/t/all/x': 'fixed', '/t/7/x': 'id', '/t/ann/x': 'name' }))
    t.equal(problemOf(t, await app.inject(url), 404).by, by, label(url))
})

t.test('callNotFound goes by the scope of the route that calls it', async (t) => {
  const missing = (url) => async (scope) => scope.get(url, (request, reply) => reply.callNotFound())
  const app = bareApp(t).register(labelled('first')).register(missing('/outside'))
  app.register(async (scope) => Promise.all([labelled('second')(scope), missing('/inside')(scope)]))
  t.equal((await app.inject('/outside')).json().error, 'Not Found')
  t.equal(problemOf(t, await app.inject('/inside'), 404).by, 'second')
})
