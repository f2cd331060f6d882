import { createRequire } from 'node:module'
import t from 'tap'
import problemPlugin, * as exported from 'fastify-problem-details'
import * as client from 'fastify-problem-details/client'
import {
  bareApp,
  buildApp,
  errorLines,
  problemOf,
  respond,
  section,
  throwing,
  traceIdForm,
  without
} from '../support/app.js'
import { label } from '../support/label.js'
import { requestLogging, since } from '../support/versions.js'

const require = createRequire(import.meta.url)

t.test('the exports are these, under import and under require', async (t) => {
  const names =
    'ProblemDetailsSchema ProblemError ValidationErrors ValidationProblemDetailsSchema default defineProblem documentProblems envelopePlugin jsonBodyPlugin problemPlugin problemResponses problemServerOptions'
  for (const entry of [exported, require('fastify-problem-details')])
    t.equal(Object.keys(entry).sort().join(' '), names, label(entry))
  for (const entry of [client, require('fastify-problem-details/client')]) {
    t.equal(
      Object.keys(entry).sort().join(' '),
      'ProblemResponseError defineProblem ensureOk fieldErrors formErrors problemOf readProblem',
      label(entry)
    )
  }
})

t.test('the plugin works with no options and without await', async (t) => {
  for (const plugin of [problemPlugin, require('fastify-problem-details')]) {
    const app = bareApp(t)
    app.register(plugin)
    app.get('/', async (request, reply) => reply.notFound('Product 12 not found'))
    const response = await app.inject('/')
    const { traceId } = problemOf(t, response, 404)
    t.match(traceId, traceIdForm, label(plugin))
    t.equal(
      response.body,
      `{"type":"${section('15.5.5')}","title":"Not Found","status":404,"detail":"Product 12 not found","traceId":"${traceId}"}`,
      label(plugin)
    )
  }
})

t.test('errors from another copy of the package are recognised', async (t) => {
  const other = require('fastify-problem-details')
  t.not(other.ProblemError, exported.ProblemError)
  const error = new other.ProblemError({ status: 503, detail: 'Back at noon' })
  t.ok(error instanceof exported.ProblemError)
  t.notOk(error instanceof class extends exported.ProblemError {})
  t.equal(problemOf(t, await respond(t, throwing(error)), 503).detail, 'Back at noon')
  const invalid = new other.ProblemError(new other.ValidationErrors().add('a', 'No.'))
  t.strictSame(
    problemOf(t, await respond(t, throwing(invalid), { validation: { status: 422 } }), 422).errors,
    { a: ['No.'] }
  )
})

t.test('members come in order, and empty ones are left out', async (t) => {
  const init = {
    traceId: 'theirs',
    zed: null,
    404: 1,
    gone: undefined,
    instance: '/i',
    detail: null,
    status: 409,
    title: 'T',
    type: '/t'
  }
  const { body } = await respond(t, (request, reply) => reply.problem(Object.freeze(init)), {
    traceId: () => 'id'
  })
  t.equal(body, '{"type":"/t","title":"T","status":409,"instance":"/i","404":1,"zed":null,"traceId":"id"}')
})

t.test('each status has its defaults', async (t) => {
  for (const [given, status, type, title] of [
    [400, 400, section('15.5.1'), 'Bad Request'],
    [413, 413, section('15.5.14'), 'Content Too Large'],
    [417, 417, section('15.5.18'), 'Expectation Failed'],
    [418, 418, 'about:blank', 'Client Error'],
    [421, 421, section('15.5.20'), 'Misdirected Request'],
    [422, 422, 'https://tools.ietf.org/html/rfc4918#section-11.2', 'Unprocessable Entity'],
    [426, 426, section('15.5.22'), 'Upgrade Required'],
    [429, 429, 'about:blank', 'Too Many Requests'],
    [505, 505, section('15.6.6'), 'HTTP Version Not Supported'],
    [525, 525, 'about:blank', 'Server Error'],
    ...[500, 200, 600, 404.5, '404', undefined].map((odd) => [
      odd,
      500,
      section('15.6.1'),
      'An error occurred while processing your request.'
    ])
  ]) {
    const response = await respond(t, (request, reply) => reply.problem({ status: given }), {
      traceId: false
    })
    t.strictSame(problemOf(t, response, status), { type, title, status }, label(given))
  }
})

t.test('the traceId is a valid traceparent, or else new', async (t) => {
  const app = await buildApp(t)
  const idFor = async (traceparent) =>
    (await app.inject({ url: '/', headers: { traceparent } })).json().traceId
  const valid = '00-4bf92f3577b34da6a3ce929d0e0e4736-00f067aa0ba902b7-01'
  t.equal(await idFor(valid), valid)
  for (const invalid of [
    valid.toUpperCase(),
    `${valid}x`,
    `ff${valid.slice(2)}`,
    `00-${'0'.repeat(32)}${valid.slice(35)}`,
    `${valid.slice(0, 36)}${'0'.repeat(16)}-01`
  ]) {
    t.match(await idFor(invalid), traceIdForm, label(invalid))
  }
  const ids = await Promise.all(Array.from({ length: 600 }, () => idFor('')))
  t.equal(new Set(ids.filter((id) => traceIdForm.test(id))).size, 600)
})

t.test('each problem is logged once under its traceId', async (t) => {
  const linesOf = (response) => response.lines.filter(({ traceId }) => traceId === response.json().traceId)
  const crash = await respond(t, throwing(new Error('boom')))
  t.match(linesOf(crash), {
    length: 1,
    0: { level: 50, msg: 'boom', err: { stack: /document\.test\.js/ }, req: { url: '/' } }
  })
  t.equal(errorLines(crash.lines).length, 1)

  const refusal = await respond(t, (request, reply) => reply.conflict(new Error('Taken')))
  t.match(linesOf(refusal), {
    length: 1,
    0: { level: 30, problem: { status: 409 }, error: { message: 'Taken' } }
  })
  t.notMatch(JSON.stringify(refusal.lines), /document\.test\.js/)
})

t.test('an app that turned request logging off gets 5xx lines only', async (t) => {
  for (const disableRequestLogging of since(5, 7) ? [true, (request) => request.url !== '/loud'] : [true]) {
    const app = await buildApp(t, {}, requestLogging(disableRequestLogging))
    app.get('/crash', throwing(new Error('boom')))
    await app.inject('/missing')
    await app.inject('/crash')
    t.strictSame(
      app.lines.map(({ level }) => level),
      [50],
      label(disableRequestLogging)
    )
  }
})

t.test('customize edits every problem, and none of the app’s objects', async (t) => {
  const init = { status: 404, tags: ['a'] }
  const error = new exported.ProblemError(init)
  const app = await buildApp(t, {
    customize(problem, context) {
      problem.tags?.push('b')
      problem.instance = context.request.url
      problem.threw = context.error === error
      if (context.request.url === '/throw') problem.status = 410
    }
  })
  app.get('/throw', throwing(error))
  app.get('/helper', (request, reply) => reply.problem(init))
  app.get('/empty', (request, reply) => reply.code(403).send())

  const gone = problemOf(t, await app.inject('/throw'), 410)
  t.strictSame(without(gone, 'traceId'), {
    type: section('15.5.11'),
    title: 'Gone',
    status: 410,
    instance: '/throw',
    tags: ['a', 'b'],
    threw: true
  })
  t.equal(Object.keys(gone).at(-1), 'traceId')
  for (const url of ['/helper', '/empty', '/missing'])
    t.match((await app.inject(url)).json(), { instance: url, threw: false }, label(url))
  t.strictSame([init, error.problem.status], [{ status: 404, tags: ['a'] }, 404])
})

t.test('no schema, serializer or preSerialization hook alters a problem, and onSend runs once', async (t) => {
  const app = await buildApp(t)
  const sent = []
  app.setReplySerializer(() => 'serialized')
  app.addHook('preSerialization', async (request, reply, data) => ({ data }))
  app.addHook('onSend', async (request, reply, payload) => void sent.push(payload))
  const response = {
    400: { type: 'object', required: ['message'], properties: { message: { type: 'string' } } }
  }
  app.get('/helper', { schema: { response } }, (request, reply) =>
    reply.serializer(() => 'own').badRequest('No')
  )
  app.get('/schema', { schema: { response, querystring: { type: 'object', required: ['q'] } } }, () => 'ok')

  const responses = [await app.inject('/helper'), await app.inject('/schema'), await app.inject('/missing')]
  t.equal(problemOf(t, responses[0], 400).detail, 'No')
  t.strictSame(problemOf(t, responses[1], 400).errors, { q: ['The q field is required.'] })
  problemOf(t, responses[2], 404)
  t.strictSame(
    sent,
    responses.map(({ body }) => body)
  )
})

t.test('a callback that fails is logged, and the problem still goes out', async (t) => {
  const fail = () => {
    throw new Error('secret')
  }
  const halfDone = (problem) => fail((problem.detail = 'secret'))
  for (const options of [
    { customize: halfDone },
    { customize: async () => fail() },
    { traceId: fail },
    { exposeErrors: fail },
    { html: { when: fail } },
    { html: { render: fail } }
  ]) {
    const response = await respond(t, (request, reply) => reply.conflict(new Error('Taken')), options, {
      headers: { accept: 'text/html' }
    })
    const { detail, traceId } = problemOf(t, response, 409)
    t.equal(detail, 'Taken', label(options))
    t.notMatch(response.body, /secret/, label(options))
    t.ok(
      errorLines(response.lines).some((line) => line.traceId === traceId && line.err.message === 'secret'),
      label(options)
    )
  }
})

t.test('a BigInt is sent as a string, and a circular extension is left out', async (t) => {
  const loop = {}
  loop.loop = loop
  const response = await respond(t, (request, reply) =>
    reply.conflict({ loop, big: { id: 2n ** 64n }, toJSON: () => 1 })
  )
  t.strictSame(without(problemOf(t, response, 409), 'type', 'title', 'traceId'), {
    status: 409,
    big: { id: '18446744073709551616' }
  })
  t.match(errorLines(response.lines), [{ msg: /"loop"/ }])
})

t.test('any Accept gets a problem', async (t) => {
  const response = await respond(
    t,
    (request, reply) => reply.gone(),
    {},
    { headers: { accept: 'image/png, */*;q=0' } }
  )
  problemOf(t, response, 410)
  t.equal(response.headers.vary, undefined)
})

t.test('a bad option fails at boot, by name', async (t) => {
  const Twice = exported.defineProblem({ type: '/twice', title: 'Twice', status: 400 })
  for (const [options, name] of [
    [{ customise() {} }, 'customise'],
    [{ constructor: 1 }, 'constructor'],
    [{ traceId: true }, 'traceId'],
    [{ exposeErrors: 'false' }, 'exposeErrors'],
    [{ xml: null }, 'xml'],
    [{ validation: { status: 200 } }, 'validation.status'],
    [{ validation: { format: 'list' } }, 'validation.format'],
    [{ validation: { maxErrors: 0 } }, 'validation.maxErrors'],
    [{ validation: { prefix: '/' } }, 'validation.prefix'],
    [{ html: { render: '<p>' } }, 'html.render'],
    [{ catalog: [{ type: '/x' }] }, 'catalog'],
    [{ catalog: [Twice, Twice] }, 'catalog']
  ]) {
    await t.rejects(
      bareApp(t).register(problemPlugin, options).ready(),
      { message: `"${name}"` },
      label(options)
    )
  }
  await t.resolves(
    bareApp(t)
      .register(problemPlugin, { prefix: '/x', logLevel: 'warn', logSerializers: {}, xml: undefined })
      .ready()
  )
  await t.rejects(bareApp(t).register(problemPlugin).register(problemPlugin).ready(), /twice in one scope/)
})

t.test('a traceId that customize moves to another member still finds the log line', async (t) => {
  const customize = (problem) => Object.assign(problem, { reference: problem.traceId, traceId: undefined })
  const response = await respond(t, throwing(new Error()), { customize })
  t.equal(errorLines(response.lines)[0].traceId, response.json().reference)
})
