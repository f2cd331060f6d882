import { createHash } from 'node:crypto'
import circuitBreaker from '@fastify/circuit-breaker'
import express from '@fastify/express'
import httpProxy from '@fastify/http-proxy'
import { FastifyOtelInstrumentation } from '@fastify/otel'
import localize from 'ajv-i18n'
import { APIError } from 'better-auth/api'
import { DummyDriver, Kysely, PostgresAdapter, PostgresIntrospector, PostgresQueryCompiler } from 'kysely'
import t from 'tap'
import problemPlugin, { envelopePlugin, jsonBodyPlugin } from 'fastify-problem-details'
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
  until
} from '../support/app.js'
import { post } from '../support/validation.js'

t.test('Kysely can throw an error of the app’s class, and its own errors stay internal', async (t) => {
  const database = new Kysely({
    dialect: {
      createAdapter: () => new PostgresAdapter(),
      createDriver: () => new DummyDriver(),
      createIntrospector: (instance) => new PostgresIntrospector(instance),
      createQueryCompiler: () => new PostgresQueryCompiler()
    }
  })
  class NoSuchUser extends Error {
    statusCode = 404
    code = 'NO_SUCH_USER'
    constructor() {
      super('There is no such user.')
    }
  }
  const findUser = (...given) =>
    database
      .selectFrom('users')
      .selectAll()
      .executeTakeFirstOrThrow(...given)

  const own = await respond(t, () => findUser(NoSuchUser))
  t.hasStrict(problemOf(t, own, 404), { detail: 'There is no such user.', code: 'NO_SUCH_USER' })
  t.strictSame(errorLines(own.lines), [])

  const stamped = await respond(t, () =>
    findUser().catch((error) => Promise.reject(Object.assign(error, { statusCode: 404 })))
  )
  t.strictSame([problemOf(t, stamped, 404).detail, errorLines(stamped.lines).length], [undefined, 1])
})

t.test('better-auth’s APIError keeps its status, message and headers', async (t) => {
  const error = new APIError(
    'UNAUTHORIZED',
    { message: 'Wrong password.' },
    new Headers({ 'set-cookie': 'session=' })
  )
  const response = await respond(t, throwing(error))
  t.strictSame(
    [problemOf(t, response, 401).detail, String(response.headers['set-cookie']), errorLines(response.lines)],
    ['Wrong password.', 'session=', []]
  )
})

t.test('under @fastify/otel, hooks keep their order and failures are problems', async (t) => {
  const sign = (body) => createHash('sha256').update(body).digest('hex')
  const app = await bareApp(t).register(new FastifyOtelInstrumentation().plugin())
  app.addHook('onSend', async (request, reply, payload) => void reply.header('signature', sign(payload)))
  await app.register(problemPlugin)
  app.get('/crash', throwing(new Error('secret')))
  app.register(async (scope) => {
    await scope.register(envelopePlugin)
    scope.get('/old/:status', (request, reply) => reply.code(Number(request.params.status)).send({}))
  })
  for (const url of ['/old/200', '/old/409']) {
    const { headers, body } = await app.inject(url)
    t.strictSame([headers.signature, 'success' in JSON.parse(body)], [sign(body), true], url)
  }
  t.equal(problemOf(t, await app.inject('/crash'), 500).detail, undefined)
  t.equal(problemOf(t, await app.inject('/nowhere'), 404).detail, 'No route matches GET /nowhere.')
})

t.test('@fastify/http-proxy boots beneath jsonBodyPlugin, and passes bodies on', async (t) => {
  const upstream = await listen(bareApp(t).post('/', (request) => request.body))
  const app = (await buildApp(t)).register(jsonBodyPlugin).register(httpProxy, { upstream, prefix: '/api' })
  t.strictSame((await post(app, { id: 1 }, '/api')).json(), { id: 1 })
})

t.test('ajv-i18n finds the params that AJV would give it', async (t) => {
  const message = ({ keyword, params }) => {
    const errors = [{ keyword, params }]
    localize.de(errors)
    return errors[0].message
  }
  const body = { type: 'object', required: ['name'], dependencies: { card: ['expiry', 'holder'] } }
  const app = (await buildApp(t, { validation: { message } })).post('/', { schema: { body } }, () => ({}))
  const { errors } = problemOf(t, await post(app, { card: '4111' }), 400)
  t.strictSame(Object.keys(errors), ['name', 'expiry', 'holder'])
  t.match(errors.holder[0], /expiry, holder.*card/)
  t.notMatch(JSON.stringify(errors), 'undefined')
})

// The tests below hold the differences that docs/guarantees.md lists.

t.test('@fastify/circuit-breaker counts a request whose client has left as a success', async (t) => {
  const app = await (await buildApp(t)).register(circuitBreaker, { threshold: 2 })
  let socket
  app.get('/', { preHandler: app.circuitBreaker() }, async (request, reply) => {
    if (!request.query.leaves) throw new Error('Down')
    await new Promise((resolve) => (reply.raw.once('close', resolve), socket.destroy()))
    throw new DOMException('Aborted', 'AbortError')
  })
  await listen(app)
  await app.inject('/')
  await exchangeBytes(app, 'GET /?leaves=1 HTTP/1.1\r\nhost: a\r\n\r\n', (opened) => (socket = opened))
  await until(() => app.lines.some(({ msg }) => msg === 'The client closed the connection'))
  t.equal((await app.inject('/')).statusCode, 500, 'the second failure is counted as the first')
})

t.test('under @fastify/express, what Express answers itself is not a problem', async (t) => {
  const app = await (await buildApp(t)).register(express)
  app.use('/own', (request, response) => response.status(403).send('No'))
  app.use('/next', (request, response, next) => next(new Error('secret')))
  app.use('/empty', (request, response) => response.status(404).send())
  app.use('/error', (request, response) => response.send(new Error('secret')))
  await listen(app)
  t.hasStrict(await rawGet(app, '/empty'), { statusCode: 404, body: '' })
  t.equal(await exchangeBytes(app, 'GET /error HTTP/1.1\r\nhost: a\r\n\r\n'), '')
  t.hasStrict(await rawGet(app, '/own'), { statusCode: 403, body: 'No' })
  t.equal(problemOf(t, await rawGet(app, '/next'), 500).detail, undefined)
})
