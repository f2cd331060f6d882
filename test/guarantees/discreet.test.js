import { ok } from 'node:assert'
import { tracingChannel } from 'node:diagnostics_channel'
import { createServer } from 'node:http'
import { connect } from 'node:net'
import { once } from 'node:events'
import { gunzipSync } from 'node:zlib'
import fastifyStatic from '@fastify/static'
import view from '@fastify/view'
import Boom from '@hapi/boom'
import ejs from 'ejs'
import createHttpError from 'http-errors'
import Joi from 'joi'
import t from 'tap'
import { Agent, RetryAgent } from 'undici'
import { z } from 'zod'
import { z as z3 } from 'zod/v3'
import { validatorCompiler as zodCompiler } from 'fastify-type-provider-zod'
import { Type, TypeBoxValidatorCompiler } from '@fastify/type-provider-typebox'
import problemPlugin, { ProblemError } from 'fastify-problem-details'
import {
  bareApp,
  buildApp,
  closedPort,
  errorLines,
  errorWith,
  problemOf,
  respond,
  throwing
} from '../support/app.js'
import { caught } from '../support/internal-errors.js'
import { label } from '../support/label.js'
import { errorsFor, object, post, text } from '../support/validation.js'

/** The `detail`, `code` and log level that an error gets after `reply.code(404)`. */
async function judge(t) {
  let current
  const app = await buildApp(t)
  app.get('/', (request, reply) => throwing(current, reply.code(404))())
  return async (error) => {
    current = error
    const { status, detail, code, traceId } = (await app.inject('/')).json()
    return [status, detail, code, app.lines.find((line) => line.traceId === traceId).level]
  }
}

t.test('what V8, Node or the system raised keeps its status, and nothing else', async (t) => {
  const verdictOn = await judge(t)
  const port = await closedPort()
  const twice = (name, options, found) => found(null, Array(2).fill({ address: '127.0.0.1', family: 4 }))
  const loop = {}
  const bugs = `null.a; undefined.a = 1; (0).a(); new (() => {})(); [...1]; const { a } = null; 'a' in 1; 1n + 1;
    BigInt(1.5); BigInt('a'); RegExp('('); 1n / 0n; +Symbol(); \`\${Symbol()}\`; Object.keys(null); \`\${Object.create(null)}\`; [].reduce(Math.max);
    Array(-1); 'a'.repeat(-1); 'a'.repeat(2 ** 30); new Date(NaN).toISOString(); (1).toFixed(101); (1).toString(1);
    Object.freeze({ a: 1 }).a = 2; Object.freeze([]).push(1); delete Object.freeze({ a: 1 }).a; 'a'.b = 1;
    JSON.stringify(1n); (class A {})(); Map(); new Map([1]); new WeakMap().set(1, 1); 1 instanceof 1; new Promise(1);
    Map.prototype.get.call(1); String.prototype.trim.call(null); 'a'.replaceAll(/a/, ''); [1, 2].sort(1);
    String.fromCodePoint(-1); new Uint8Array(-1); new DataView(new ArrayBuffer(0)).getInt8(1); Math.max(...{});
    new Intl.DateTimeFormat('en', { timeZone: 'Mars' }); new Intl.NumberFormat('e_n'); Object.create(1);
    new Intl.NumberFormat('en', { style: 'currency' }); (function again() { again() })(); unknownName;
    Date.prototype.getTime.call(1); new URL('nowhere'); new TextDecoder('none'); structuredClone(() => {}); atob('*')`
  for (const run of [
    ...bugs.split(';').map((code) => new Function(`'use strict'; ${code}`)),
    () => JSON.stringify(Object.assign(loop, { loop })),
    () => gunzipSync('not gzip'),
    () => once(connect(port, '127.0.0.1'), 'connect'),
    () => once(connect({ port, host: 'both', lookup: twice, autoSelectFamily: true }), 'connect'),
    () => fetch(`http://127.0.0.1:${port}`),
    () => new Headers({ a: '\n\0' })
  ]) {
    const error = await caught(run)
    t.strictSame(await verdictOn(error), [404, undefined, undefined, 50], error.message.slice(0, 60))
  }
})

t.test('text that an app wrote for its client goes out', async (t) => {
  const verdictOn = await judge(t)
  const outage = errorWith({ syscall: 'connect', errno: -111 })
  class EtaTooLate extends Error {}
  class MongolianOnlyError extends Error {}
  for (const error of [
    new Error('No such order'),
    new TypeError('The price is not a number'),
    new TypeError('Cannot convert USD to EUR'),
    new RangeError('Invalid page'),
    new RangeError('The page must be positive'),
    Object.assign(new TypeError('Give a SKU'), { code: 'ERR_NO_SKU' }),
    errorWith({ code: 'EXPIRED', severity: 'ERROR', query: 'mugs', path: 'name' }, 'The link has expired'),
    errorWith({ code: 'ERR_INVALID_STATE' }, 'Already shipped'),
    new Error('Try again later', { cause: outage }),
    new Error('No user a\n    at f (/app/node_modules/pg/lib/client.js:1:1)'),
    new EtaTooLate('It would come too late'),
    new MongolianOnlyError('Not in your language'),
    await caught(() => ok(false, 'Sign in first')),
    await caught(() => JSON.parse('{')),
    errorWith({ syscall: 'open', expose: true }, 'Shown on purpose')
  ]) {
    t.strictSame(await verdictOn(error), [404, error.message, error.code, 30], error.message)
  }
})

t.test('a helper withholds an internal error’s message, as a throw does', async (t) => {
  for (const [error, detail] of [
    [createHttpError(500, 'secret'), undefined],
    [Boom.boomify(errorWith({ errno: -2 }), { statusCode: 400 }), undefined],
    [errorWith({ errno: -2, expose: true }, 'Shown'), 'Shown']
  ]) {
    t.equal(
      problemOf(t, await respond(t, (request, reply) => reply.conflict(error)), 409).detail,
      detail,
      label(error)
    )
  }
})

t.test('a missing view’s path stays in the log', async (t) => {
  const app = await buildApp(t)
  await app.register(view, { engine: { ejs } })
  app.get('/', (request, reply) => reply.code(404).view('missing.ejs'))
  t.notMatch(problemOf(t, await app.inject('/'), 404), { detail: String })
  t.match(errorLines(app.lines), [{ err: { message: /missing\.ejs/ } }])
})

t.test('a client’s text in V8’s words does not make JSON.parse’s error an internal one', async (t) => {
  const verdictOn = await judge(t)
  t.match(await verdictOn(await caught(() => JSON.parse('x is not a function'))), [404, /not valid JSON/])
})

t.test('an Error in place of members is the cause of a bare 500', async (t) => {
  const cause = errorWith({ status: 409, detail: 'secret', table: 'secret' })
  t.strictSame(
    [new ProblemError(cause).cause, Object.keys(new ProblemError(cause).problem).length],
    [cause, 3]
  )
  const inner = new ProblemError({ status: 402, owed: 3 }, { headers: { 'retry-after': 1 } })
  t.match(new ProblemError(inner), { problem: { status: 402, owed: 3 }, headers: inner.headers })
})

t.test('an $async keyword’s error is left as it is, also where it has errors of its own', async (t) => {
  const error = Object.defineProperty(new Error('secret'), 'errors', { get: () => [] })
  const keywords = [{ keyword: 'lookup', async: true, validate: () => Promise.reject(error) }]
  const app = await buildApp(t, {}, { ajv: { customOptions: { keywords } } })
  app.post('/', { schema: { body: { $async: true, allOf: [{ lookup: true }] } } }, () => 'ok')
  problemOf(t, await post(app, {}), 500)
})

t.test('an internal error is logged in full, whichever 4xx an error handler makes of it', async (t) => {
  for (const handler of [
    (error, request, reply) => reply.badRequest('No'),
    (error, request, reply) => reply.code(400).send({ message: 'No' })
  ]) {
    const app = (await buildApp(t, { rewriteBodies: true })).setErrorHandler(handler)
    t.equal(problemOf(t, await app.get('/', () => null.a).inject('/'), 400).detail, 'No', label(handler))
    t.match(errorLines(app.lines), { length: 1, 0: { err: { stack: /TypeError/ } } }, label(handler))
  }
})

t.test('an $async keyword that rejects with a plain object is a logged 500', async (t) => {
  const keywords = [{ keyword: 'lookup', async: true, validate: () => Promise.reject({ message: 'secret' }) }]
  const app = await buildApp(t, {}, { ajv: { customOptions: { keywords } } })
  app.post('/', { schema: { body: { $async: true, lookup: true } } }, () => 'ok')
  t.notMatch(JSON.stringify(problemOf(t, await post(app, {}), 500)), /secret/)
  t.match(JSON.stringify(errorLines(app.lines)), /secret/)
})

for (const isTraced of [false, true]) {
  t.test(
    `what an error handler throws is never the body, ${isTraced ? 'with' : 'without'} a tracer`,
    async (t) => {
      const subscriber = { start() {}, error() {} }
      if (isTraced) tracingChannel('fastify.request.handler').subscribe(subscriber)
      t.teardown(() => tracingChannel('fastify.request.handler').unsubscribe(subscriber))

      for (const value of [
        new Response('secret', { status: 200, headers: { 'set-cookie': 'secret=1' } }),
        new Response('secret', { status: 401, headers: { 'set-cookie': 'secret=1' } }),
        { password: 'secret', headers: { 'x-key': 'secret' } },
        Buffer.from('secret')
      ]) {
        for (const [thrown, errorHandler] of [
          [value, (error) => fail(error)],
          [value, (error) => error],
          [value, (error, request, reply) => void reply.send(error)],
          [new Error(), () => fail(value)]
        ]) {
          // Without `await`, so that no onRoute hook sees the route's handler.
          const app = bareApp(t).register(problemPlugin).get('/', { errorHandler }, throwing(thrown))
          const response = await app.inject('/')
          problemOf(t, response, 500)
          t.notMatch(JSON.stringify([response.headers, response.body]), /secret/, label(value, thrown))
          t.equal(errorLines(app.lines).length, 1, label(value, thrown))
        }
      }
    }
  )
}

function fail(value) {
  throw value
}

t.test('what an error handler throws is never the body, even after it has set an error status', async (t) => {
  const app = (await buildApp(t)).setErrorHandler((error, request, reply) => fail(error, reply.code(500)))
  t.notMatch(problemOf(t, await app.get('/', throwing({ password: 'x' })).inject('/'), 500), {
    password: 'x'
  })
})

t.test('an upstream’s headers stay behind when the app calls Fastify’s default handler', async (t) => {
  const app = bareApp(t)
  const { errorHandler } = app
  await app.register(problemPlugin)
  app.setErrorHandler((...given) => errorHandler(...given))
  app.get(
    '/',
    throwing(errorWith({ statusCode: 401, headers: { server: 'secret', 'set-cookie': ['secret=1'] } }))
  )
  const response = await app.inject('/')
  problemOf(t, response, 500)
  t.notMatch(JSON.stringify(response.headers), /secret/)
})

t.test('routes that loaded before the plugin are covered', async (t) => {
  const routes = async (scope) => scope.get('/', throwing(new Error('secret')))
  const app = bareApp(t).register(routes).register(routes, { prefix: '/child' }).register(problemPlugin)
  for (const url of ['/', '/child'])
    t.equal(problemOf(t, await app.inject(url), 500).detail, undefined, label(url))
})

t.test('a message withholds an allowed value that may be a key', async (t) => {
  const joiCompiler =
    ({ schema }) =>
    (data) =>
      schema.validate(data, { allowUnknown: true })
  const dialects = [
    [undefined, (...values) => object({ key: values.length > 1 ? { enum: values } : { const: values[0] } })],
    [undefined, (...values) => object({ key: { anyOf: values.map((value) => ({ const: value })) } })],
    [
      TypeBoxValidatorCompiler,
      (...values) => Type.Object({ key: Type.Union(values.map((one) => Type.Literal(one))) })
    ],
    [zodCompiler, (...values) => z.looseObject({ key: z.literal(values) })],
    [joiCompiler, (...values) => Joi.object({ key: Joi.valid(...values) })]
  ]
  for (const [validatorCompiler, schemaOf] of dialects) {
    for (const [part, values, isShown] of [
      ['headers', ['the-key'], false],
      ['headers', ['the-key', 'other'], false],
      ['querystring', ['the-key'], false],
      ['params', ['the-key'], false],
      ['querystring', ['the-key', 'other'], true],
      ['body', ['the-key'], true]
    ]) {
      const app = await buildApp(t)
      app.post('/:key', { schema: { [part]: schemaOf(...values) }, validatorCompiler }, () => 'ok')
      const { errors } = (await post(app, { key: 'x' }, '/x?key=x', { key: 'x' })).json()
      t.equal(errors.key.join().includes('the-key'), isShown, `${part}: ${errors.key}`)
    }
  }

  const app = await buildApp(t)
  const limit = object({ limit: { anyOf: [{ type: 'integer' }, { const: 'all' }] } })
  app.get('/', { schema: { querystring: limit, headers: limit } }, () => 'ok')
  t.strictSame((await app.inject({ url: '/?limit=x', headers: { limit: 'x' } })).json().errors.limit, [
    'The limit field must be an integer or "all".',
    'The limit header has a value that is not allowed.'
  ])

  const key = object({ key: { anyOf: [{ const: 'the-key' }, text({ pattern: '^pk_' })] } })
  const guarded = (await buildApp(t)).get('/', { schema: { querystring: key } }, () => 'ok')
  t.strictSame((await guarded.inject('/?key=x')).json().errors.key, [
    'The key field has a value that is not allowed.'
  ])

  const secrets = object({
    a: { const: 'the-key', writeOnly: true },
    b: text({ enum: ['the-key', 'other'], format: 'password' }),
    c: { writeOnly: true, anyOf: [{ const: 'the-key' }, text({ minLength: 5 })] },
    d: object({ inner: { const: 'the-key' } }, { writeOnly: true })
  })
  const errors = await errorsFor(t, secrets, { a: 'x', b: 'x', c: 'x', d: { inner: 'x' } })
  t.strictSame(Object.keys(errors), ['a', 'b', 'c', 'd.inner'])
  t.notMatch(JSON.stringify(errors), /the-key/)
})

t.test(
  'a plugin that calls fastify.errorHandler gets the same problem and log line as any route',
  async (t) => {
    const upstream = errorWith({ response: {}, config: { headers: { authorization: 'secret' } } }, 'Down')
    for (const thrown of [{ password: 'hunter2' }, 'hunter2', upstream]) {
      for (const outer of [undefined, (error, request, reply) => reply.code(418).send('hunter2')]) {
        const app = outer ? bareApp(t).setErrorHandler(outer) : bareApp(t)
        app.register(async (scope) => {
          scope.register(problemPlugin).addHook('onRequest', throwing(thrown))
          scope.register(fastifyStatic, { root: import.meta.dirname })
        })
        t.notMatch(
          JSON.stringify(problemOf(t, await app.inject('/file'), 500)),
          /hunter2/,
          label(thrown, outer)
        )
        t.equal(errorLines(app.lines).length, 1, label(thrown, outer))
        t.notMatch(JSON.stringify(app.lines), /secret/, label(thrown, outer))
      }
    }
  }
)

t.test('an internal error is logged in full when a handler or a mapping answers for it', async (t) => {
  const app = (await buildApp(t)).mapError('MAPPED', () => new Error('Wrapped'))
  const errorHandler = (error, request, reply) => reply.code(404).send()
  app
    .get('/handler', { errorHandler }, () => null.secret)
    .get('/mapping', throwing(errorWith({ code: 'MAPPED' })))
  problemOf(t, await app.inject('/handler'), 404)
  problemOf(t, await app.inject('/mapping'), 500)
  t.match(errorLines(app.lines), [{ err: { stack: /secret/ } }, { err: { message: 'Wrapped: secret' } }])
})

t.test(
  'an internal error’s headers are not sent, nor the status that undici’s retries gave up on',
  async (t) => {
    const upstream = createServer((request, response) => {
      response.sendDate = false
      response.writeHead(429, { 'set-cookie': 'secret=1' }).end()
    })
    await once(upstream.listen(0, '127.0.0.1'), 'listening')
    const dispatcher = new RetryAgent(new Agent(), { maxRetries: 0 })
    t.teardown(() => Promise.all([dispatcher.close(), upstream.close()]))
    const origin = `http://127.0.0.1:${upstream.address().port}`

    for (const [handler, status] of [
      [() => dispatcher.request({ origin, path: '/', method: 'GET' }), 500],
      [throwing(errorWith({ statusCode: 404, errno: -2, headers: { 'set-cookie': 'secret=1' } })), 404]
    ]) {
      const response = await respond(t, handler)
      problemOf(t, response, status)
      t.equal(response.headers['set-cookie'], undefined, label(handler))
    }
  }
)

t.test('the problem that an error handler sends is logged with the error that it was given', async (t) => {
  for (const handler of [
    (error, request, reply) => reply.internalServerError(),
    (error, request, reply) => reply.code(500).send({ message: 'Sorry' })
  ]) {
    const app = await buildApp(t, { rewriteBodies: true })
    app.setErrorHandler(handler).get('/', throwing(errorWith({})))
    const response = await app.inject('/')
    const { traceId } = problemOf(t, response, 500)
    t.notMatch(response.body, 'secret', label(handler))
    t.match(errorLines(app.lines), { length: 1, 0: { traceId, err: { message: 'secret' } } }, label(handler))
  }
})

t.test('no size or shape of a body brings out a secret’s allowed values', async (t) => {
  const code = { const: 'sesame', writeOnly: true }
  const padding = Array(10_001).fill(0)
  for (const [schema, body] of [
    [object({ code }), { code: padding }],
    [object({ code }), { code: JSON.parse('['.repeat(70) + ']'.repeat(70)) }],
    [
      { if: { required: ['padding'] }, then: object({ code }) },
      { code: 'x', padding }
    ],
    [
      object({ a: object({ code: { const: 'sesame' } }, { writeOnly: true }) }),
      { a: { code: 'x', padding } }
    ],
    [
      { allOf: [object({ code: { enum: ['sesame'] } }), object({ code: { writeOnly: true } })] },
      { code: 'x' }
    ]
  ]) {
    const said = JSON.stringify(await errorsFor(t, schema, body))
    t.strictSame(
      [said.includes('sesame'), said.includes('has a value that is not allowed')],
      [false, true],
      label(schema)
    )
  }
})

t.test('a validator’s own sentence never lists a secret’s allowed values, in any language', async (t) => {
  const inGerman = z.locales.de().localeError
  const issues = (result) => ({ error: result.error?.issues })
  for (const validate of [
    (data) => issues(z3.object({ key: z3.literal('sesame') }).safeParse(data)),
    (data) => issues(z3.object({ key: z3.enum(['sesame']) }).safeParse(data)),
    (data) => issues(z.object({ key: z.literal('sesame') }).safeParse(data, { error: inGerman })),
    (data) =>
      Joi.object({ key: Joi.alternatives(Joi.valid('sesame'), Joi.number()).required() })
        .unknown()
        .validate(data)
  ]) {
    const app = await buildApp(t)
    app.get('/', { schema: { headers: {} }, validatorCompiler: () => validate }, () => 'ok')
    for (const headers of [{ key: 'hunter2' }, {}]) {
      const response = await app.inject({ url: '/', headers })
      t.strictSame(Object.keys(problemOf(t, response, 400).errors), ['key'], label(validate, headers))
      t.notMatch(response.body, /sesame|hunter2/, label(validate, headers))
    }
  }
})
