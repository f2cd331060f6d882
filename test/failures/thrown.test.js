import { Readable } from 'node:stream'
import createFastifyError from '@fastify/error'
import Boom from '@hapi/boom'
import createHttpError from 'http-errors'
import t from 'tap'
import problemPlugin, { ProblemError, ValidationErrors } from 'fastify-problem-details'
import { bareApp, buildApp, errorLines, errorWith, problemOf, respond, throwing } from '../support/app.js'
import { label } from '../support/label.js'
import { needs } from '../support/versions.js'

const failingStream = () =>
  new Readable({
    read() {
      this.destroy(new Error('secret'))
    }
  })

function isMasked(t, response, lines = response.lines, status = 500) {
  const { traceId, detail } = problemOf(t, response, status)
  t.equal(detail, undefined)
  t.notMatch(JSON.stringify([response.headers, response.body]), /secret/)
  t.ok(
    errorLines(lines).some((line) => line.traceId === traceId && line.err),
    'logged'
  )
}

t.test('anything unexpected is a 500 whose text is only in the log', async (t) => {
  for (const value of [
    new Error('secret'),
    'secret',
    null,
    undefined,
    0,
    { a: 'secret' },
    ['secret'],
    Symbol('secret'),
    errorWith({ statusCode: 888 }),
    errorWith({ status: 302 })
  ]) {
    isMasked(t, await respond(t, throwing(value)))
    isMasked(
      t,
      await respond(t, () => {
        throw value
      })
    )
  }
  t.match(errorLines((await respond(t, throwing({ a: 'secret' }))).lines), [{ err: { a: 'secret' } }])
})

t.test('a ProblemError is sent as written', async (t) => {
  const headers = {
    'retry-after': 5,
    'cache-control': 'max-age=1',
    'content-type': 'text/html',
    'content-length': 1,
    bad: 'a\r\nb: c'
  }
  const error = new ProblemError(
    { status: 503, detail: 'Back at noon', until: 12 },
    { cause: new Error('secret'), headers }
  )
  t.match(error, {
    name: 'ProblemError',
    statusCode: 503,
    message: 'Back at noon',
    problem: { until: 12 },
    stack: /thrown\.test/
  })
  const response = await respond(t, throwing(error))
  t.match(problemOf(t, response, 503), { detail: 'Back at noon', until: 12 })
  t.match(response.headers, {
    'retry-after': '5',
    'cache-control': 'max-age=1',
    bad: undefined,
    b: undefined
  })
  t.notMatch(response.body, /secret/)
  t.match(JSON.stringify(response.lines), /secret/)

  const limit = Error.stackTraceLimit
  t.equal(new ProblemError({ status: 404 }).stack, 'ProblemError: Not Found')
  t.equal(Error.stackTraceLimit, limit)
})

t.test('an error with its own status keeps it', async (t) => {
  const Taken = createFastifyError('APP_TAKEN', '%s is taken', 409)
  for (const [error, status, detail, code] of [
    [createHttpError(404, 'No such user'), 404, 'No such user'],
    [createHttpError(400, 'secret', { expose: false }), 400],
    [createHttpError(503, 'secret'), 503],
    [createHttpError(503, 'Back soon', { expose: true }), 503, 'Back soon'],
    [new Taken('A-1'), 409, 'A-1 is taken', 'APP_TAKEN'],
    [Boom.forbidden('Not yours'), 403, 'Not yours'],
    [Boom.badImplementation('secret'), 500],
    [{ status: 429, message: 'Slow down', code: 7 }, 429, 'Slow down'],
    [{ statusCode: 400, message: { secret: 1 } }, 400],
    [errorWith({ statusCode: 525, code: 'secret' }), 525]
  ]) {
    const problem = problemOf(t, await respond(t, throwing(error)), status)
    t.strictSame([problem.detail, problem.code], [detail, code], label(error))
  }
  t.match((await respond(t, throwing(Boom.unauthorized('Expired', 'Bearer')))).headers, {
    'www-authenticate': /^Bearer/
  })
  const withHeaders = { statusCode: 429, headers: new Headers({ 'retry-after': '3' }) }
  t.equal((await respond(t, throwing(withHeaders))).headers['retry-after'], '3')
})

t.test('a status set before the throw is kept', async (t) => {
  const after = (status, value) => respond(t, (request, reply) => throwing(value, reply.code(status))())
  t.equal(problemOf(t, await after(401, new Error('Sign in')), 401).detail, 'Sign in')
  isMasked(t, await after(201, new Error('secret')))
  isMasked(t, await after(401, 'secret'))
})

t.test('mapError goes by class or code, innermost scope first, then in order', async (t) => {
  class Missing extends Error {}
  class VeryMissing extends Missing {}
  const errors = {
    subclass: new VeryMissing('secret'),
    passed: new Missing('pass'),
    code: errorWith({ code: '23505', statusCode: 400 }),
    broken: errorWith({ code: 'BROKEN', statusCode: 400 }),
    declared: Object.assign(new ProblemError({ status: 402 }), { code: '23505' })
  }
  const handler = (request) => throwing(errors[request.params.name])()
  const app = await buildApp(t)
  app.register(async (scope) => {
    scope.mapError(Missing, (error, request) =>
      error.message === 'pass' ? undefined : { status: 410, detail: request.url }
    )
    scope.get('/inner/:name', handler)
  })
  app.get('/:name', handler)
  await app.after()
  app.mapError(Missing, 404).mapError(VeryMissing, 418)
  app.mapError('23505', () => new ValidationErrors().add('sku', 'Taken.'))
  app.mapError('BROKEN', () => JSON.parse('secret'))

  t.equal(problemOf(t, await app.inject('/subclass'), 404).detail, undefined)
  t.equal(problemOf(t, await app.inject('/inner/subclass'), 410).detail, '/inner/subclass')
  problemOf(t, await app.inject('/inner/passed'), 404)
  t.strictSame(problemOf(t, await app.inject('/code'), 400).errors, { sku: ['Taken.'] })
  problemOf(t, await app.inject('/declared'), 402)
  isMasked(t, await app.inject('/broken'), app.lines)
  t.throws(() => app.mapError(() => true, 404), /"match"/)
  t.throws(() => app.mapError(Missing, 200), /"to"/)
})

t.test('an error in any hook is masked, whenever the hook was added', async (t) => {
  for (const hook of [
    'onRequest',
    'preParsing',
    'preValidation',
    'preHandler',
    'preSerialization',
    'onSend'
  ]) {
    const app = bareApp(t)
      .addHook(hook, throwing(new Error('secret')))
      .register(problemPlugin)
    app.get('/:status', (request, reply) => reply.code(request.params.status).send({ a: 1 }))
    isMasked(t, await app.inject('/200'), app.lines)
    isMasked(t, await app.inject('/404'), app.lines)
  }
})

t.test('an onSend hook that fails on a problem runs once, and the problem goes out', async (t) => {
  const app = await buildApp(t)
  let runs = 0
  app.addHook('onSend', async (request, reply) =>
    throwing(new Error('secret'), runs++, reply.header('content-encoding', 'gzip'))()
  )
  app.get('/helper', (request, reply) => reply.notFound())
  app.get('/empty', (request, reply) => reply.code(403).send())
  app.get('/throw', throwing(new ProblemError({ status: 409 })))
  for (const [url, status] of [
    ['/helper', 404],
    ['/empty', 403],
    ['/throw', 409]
  ]) {
    const response = await app.inject(url)
    isMasked(t, response, app.lines, status)
    t.equal(response.headers['content-encoding'], undefined, label(url))
  }
  t.equal(runs, 3)
})

t.test('an error in a parser, a serializer, a header or reply.send is masked', async (t) => {
  const app = await buildApp(t)
  app.addContentTypeParser('text/csv', throwing(new Error('secret')))
  app.post('/parser', () => 'ok')
  const strict = { type: 'object', required: ['secret'], properties: { secret: { type: 'string' } } }
  app.get('/serializer', { schema: { response: { 404: strict } } }, (request, reply) =>
    reply.code(404).send({})
  )
  app.get('/header', (request, reply) => reply.header('x-bad', 'secret\n').send('ok'))
  app.get('/send', (request, reply) => reply.send(new Error('secret')))
  app.get('/web', () => new ReadableStream({ pull: (controller) => controller.error(new Error('secret')) }))
  isMasked(
    t,
    await app.inject({
      method: 'POST',
      url: '/parser',
      headers: { 'content-type': 'text/csv' },
      payload: 'a'
    }),
    app.lines
  )
  for (const url of ['/serializer', '/header', '/send', '/web']) isMasked(t, await app.inject(url), app.lines)
})

t.test('the headers of an abandoned body go, and the others stay', async (t) => {
  const gone = {
    etag: '"1"',
    'last-modified': 'x',
    expires: 'x',
    'content-encoding': 'gzip',
    'content-disposition': 'attachment',
    'content-range': 'bytes 0-1/2',
    location: '/1'
  }
  const kept = {
    'access-control-allow-origin': '*',
    'content-security-policy': 'x',
    vary: 'Origin',
    'retry-after': '1',
    'www-authenticate': 'x',
    'x-ratelimit-limit': '1',
    'set-cookie': 'a=1'
  }
  const response = await respond(t, (request, reply) =>
    reply
      .headers({ ...gone, ...kept, 'cache-control': 'max-age=60', 'content-length': 9 })
      .send(failingStream())
  )
  isMasked(t, response)
  t.match(response.headers, { ...kept, 'cache-control': /^no-store$/ })
  t.strictSame(
    Object.keys(gone).filter((name) => name in response.headers),
    []
  )
  t.equal(Number(response.headers['content-length']), response.rawPayload.length)
})

t.test('handlerTimeout gives a 503 that does not name the route', needs(5, 8), async (t) => {
  const app = await buildApp(t, {}, { handlerTimeout: 10 })
  app.get('/secret', () => new Promise(() => {}))
  isMasked(t, await app.inject('/secret'), app.lines, 503)
})

t.test('exposeErrors is on only in development, by default', async (t) => {
  t.teardown(() => delete process.env.NODE_ENV)
  for (const [environment, detail] of [['development', 'boom'], ['Development'], ['test'], ['']]) {
    process.env.NODE_ENV = environment
    t.equal((await respond(t, throwing(new Error('boom')))).json().detail, detail, label(environment))
  }
  t.equal(
    (await respond(t, throwing(new Error('boom')), { exposeErrors: async () => false })).json().detail,
    undefined
  )
})

t.test('exposeErrors shows causes, members of an AggregateError and source', async (t) => {
  const inner = errorWith({ config: { headers: { authorization: 'secret' } } }, 'inner')
  const error = new AggregateError([inner, 'text'], 'outer', { cause: new TypeError('why') })
  const response = await respond(t, throwing(error), { exposeErrors: (request) => request.url === '/' })
  const { detail, exception } = problemOf(t, response, 500)
  t.equal(detail, 'outer')
  t.match(exception, {
    name: 'AggregateError',
    cause: { name: 'TypeError', message: 'why' },
    errors: [{ message: 'inner' }, { message: 'text' }]
  })
  const [top] = exception.stack
  t.match(top, { file: import.meta.filename, function: String, column: Number })
  t.match(top.source.find(({ line }) => line === top.line).text, /new AggregateError/)
  t.notMatch(
    JSON.stringify(exception, (key, value) => (key === 'source' ? undefined : value)),
    /secret/
  )
  t.notOk(exception.stack.some(({ file, source }) => source && /node_modules|^node:/.test(file)))
})

t.test('the exception is bounded, and a message cannot make it read a file', async (t) => {
  let deep = new Error('x'.repeat(1e6))
  deep.cause = deep
  for (let depth = 0; depth < 50; depth++)
    deep = new AggregateError(Array(500).fill(deep), deep.message, { cause: deep })
  // Without a logger, which would serialize every branch.
  const app = await buildApp(t, { exposeErrors: true }, { logger: false })
  t.ok((await app.get('/', throwing(deep)).inject('/')).body.length < 64_000)

  const target = new URL('../../eslint.config.js', import.meta.url).pathname
  const forged = new Error(`No user a\n    at f (${target}:1:1)\n    at g (${target}:1:1)`)
  const reworded = Object.assign(new Error(), { stack: forged.stack, message: 'Lookup failed' })
  for (const error of [forged, reworded]) {
    const { stack } = (await respond(t, throwing(error), { exposeErrors: true })).json().exception
    t.notOk(
      stack.some(({ file, source }) => file === target && source),
      label(error)
    )
  }
})

t.test('a helper that comes after the timeout does not change its status', needs(5, 8), async (t) => {
  for (const helper of ['ok', 'notFound']) {
    const app = await buildApp(t, {}, { handlerTimeout: 10 })
    app.addHook(
      'onSend',
      (request, reply) => new Promise((resolve) => setImmediate(() => resolve(void reply[helper]())))
    )
    problemOf(t, await app.get('/', () => new Promise(() => {})).inject('/'), 503)
  }
})

t.test(
  'exposeErrors shows a frame whose file is gone, or is no local path, without its source',
  async (t) => {
    const stack = 'Error: secret\n    at gone (/no/such/file.js:1:1)\n    at far (file://host/app.js:2:2)'
    const response = await respond(t, throwing(errorWith({ stack })), { exposeErrors: true })
    t.strictSame(problemOf(t, response, 500).exception.stack, [
      { function: 'gone', file: '/no/such/file.js', line: 1, column: 1 },
      { function: 'far', file: 'file://host/app.js', line: 2, column: 2 }
    ])
  }
)
