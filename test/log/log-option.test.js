import { channel } from 'node:diagnostics_channel'
import Fastify from 'fastify'
import Joi from 'joi'
import t from 'tap'
import * as v from 'valibot'
import problemPlugin, { problemServerOptions, ProblemError, ValidationErrors } from 'fastify-problem-details'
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
  until,
  without
} from '../support/app.js'
import { allRequired, integer, post } from '../support/validation.js'
import { requestLogging } from '../support/versions.js'

const linesAbout = (lines, response) => lines.filter(({ traceId }) => traceId === response.json().traceId)
const levelsOf = (lines) => lines.map(({ level }) => level)

t.test('log can silence a readiness route and leave every other problem alone', async (t) => {
  const app = await buildApp(t, {
    log: (problem, { request }) => (request.url === '/ready' ? false : undefined)
  })
  app.get('/:name', (request, reply) => reply.serviceUnavailable())
  t.strictSame(linesAbout(app.lines, await app.inject('/ready')), [])
  const other = await app.inject('/other')
  t.strictSame(levelsOf(linesAbout(app.lines, other)), [50])
  t.strictSame(levelsOf(errorLines(app.lines)), [50])
})

t.test('a chosen level is written even while request logging is off', async (t) => {
  const levels = { trace: 10, debug: 20, info: 30, warn: 40, error: 50, fatal: 60 }
  const app = await buildApp(t, { log: (problem, { request }) => request.query.level }, requestLogging(true))
  app.log.level = 'trace'
  app
    .get('/refused', throwing(errorWith({ statusCode: 409 }, 'Taken')))
    .get('/crash', throwing(new Error('Down')))
  for (const [level, number] of Object.entries(levels)) {
    const [refused, crash] = [
      await app.inject(`/refused?level=${level}`),
      await app.inject(`/crash?level=${level}`)
    ]
    t.match(
      linesAbout(app.lines, refused),
      { length: 1, 0: { level: number, error: { message: 'Taken' } } },
      level
    )
    t.match(linesAbout(app.lines, crash), { length: 1, 0: { level: number, err: { stack: /Down/ } } }, level)
  }
  const byDefault = await app.inject('/refused')
  t.strictSame(linesAbout(app.lines, byDefault), [])
})

t.test('log gets the problem as it is sent, and cannot change it', async (t) => {
  const error = new ProblemError(new ValidationErrors().add('name', 'Taken.'))
  const calls = []
  const response = await respond(t, throwing(error), {
    customize: (problem) => (problem.instance = '/1'),
    log(problem, context) {
      calls.push([structuredClone(problem), context.error, context.reply.request === context.request])
      problem.status = 500
    }
  })
  t.strictSame(calls, [[problemOf(t, response, 400), error, true]])
})

t.test('log: false writes no line for a problem, and the diagnostics channel still has it', async (t) => {
  const published = []
  const subscriber = ({ problem }) => published.push(problem.status)
  channel('fastify-problem-details.problem').subscribe(subscriber)
  t.teardown(() => channel('fastify-problem-details.problem').unsubscribe(subscriber))
  const app = await buildApp(t, { log: false }, problemServerOptions())
  await listen(app.get('/', throwing(new Error('Down'))))
  for (const url of ['/', '/nowhere']) await app.inject(url)
  await exchangeBytes(app, 'not HTTP\r\n\r\n')
  t.strictSame([published, app.lines.filter(({ traceId }) => traceId)], [[500, 404, 400], []])
})

t.test('log: false does not silence a failure that never became a problem', async (t) => {
  const app = await buildApp(t, { log: false, customize: () => JSON.parse('{') })
  app.get('/late', async (request, reply) => {
    reply.raw.writeHead(200).write('The start')
    throw new Error('The disk is gone')
  })
  await listen(app)
  await exchangeBytes(app, 'GET /late HTTP/1.1\r\nhost: a\r\n\r\n')
  await app.inject('/nowhere')
  await until(() => errorLines(app.lines).length === 2)
  t.match(errorLines(app.lines), [
    { err: { message: 'The disk is gone' } },
    { msg: 'The customize option failed' }
  ])
})

t.test('a log function that fails is reported, and the problem is logged by default', async (t) => {
  for (const log of [() => JSON.parse('{'), () => 'loud', () => true, async () => 'warn']) {
    const response = await respond(t, (request, reply) => reply.notFound(), { log })
    problemOf(t, response, 404)
    t.match(
      linesAbout(response.lines, response),
      { length: 2, 0: { msg: 'The log option failed' }, 1: { level: 30 } },
      String(log)
    )
  }
})

t.test('a log option of another type fails the boot', async (t) => {
  for (const log of [true, 'warn'])
    await t.rejects(
      bareApp(t).register(problemPlugin, { log }).ready(),
      { message: '"log" must be false or a function' },
      String(log)
    )
})

t.test('the line of a validation problem names its first 20 fields, in either format', async (t) => {
  const names = Array.from({ length: 25 }, (_, index) => `field${index}`)
  for (const format of ['fields', 'pointers']) {
    const app = await buildApp(t, { validation: { format } })
    const body = allRequired(Object.fromEntries(names.map((name) => [name, integer()])))
    const response = await post(
      app.post('/', { schema: { body } }, () => 'ok'),
      {}
    )
    t.strictSame(linesAbout(app.lines, response)[0].fields, names.slice(0, 20), format)
  }
})

t.test('business rules are named in the line, however they were sent', async (t) => {
  const errors = new ValidationErrors()
    .add('sku', 'Taken.')
    .add('sku', 'Reserved.')
    .add('items[0].name', 'Rude.')
  for (const handler of [
    throwing(errors),
    (request, reply) => reply.validationProblem(errors),
    (request, reply) => reply.conflict({ errors: errors.toJSON() })
  ]) {
    const response = await respond(t, handler)
    const [line] = linesAbout(response.lines, response)
    t.strictSame(
      without(line, 'level', 'time', 'pid', 'hostname', 'reqId', 'traceId', 'problem', 'msg'),
      { fields: ['sku', 'items[0].name'] },
      String(handler)
    )
  }
})

t.test('the line of a validation problem has no submitted value', async (t) => {
  const pin = v.object({ pin: v.number() })
  const routes = {
    'a validator': {
      schema: { body: {} },
      validatorCompiler: () => (data) => Joi.object({ pin: Joi.string().pattern(/^\d+$/) }).validate(data),
      handler: () => 'ok'
    },
    'a mapped error': { handler: (request) => v.parse(pin, request.body) },
    'a cause': {
      handler(request, reply) {
        const { issues } = v.safeParse(pin, request.body)
        reply.badRequest(ValidationErrors.fromIssues(issues), { cause: new v.ValiError(issues) })
      }
    }
  }
  for (const [name, route] of Object.entries(routes)) {
    const app = (await buildApp(t)).mapError(v.ValiError, (error) => ValidationErrors.fromIssues(error))
    const response = await post(app.route({ method: 'POST', url: '/', ...route }), { pin: 'hunter2' })
    t.strictSame(linesAbout(app.lines, response)[0].fields, ['pin'], name)
    t.notMatch(JSON.stringify(app.lines), /hunter2/, name)
  }
})

t.test(
  'a LogController’s defaultErrorLog is not called, as the page says',
  { skip: !Fastify.LogController },
  async (t) => {
    const calls = []
    class Controller extends Fastify.LogController {
      defaultErrorLog = (error) => calls.push(error)
    }
    const app = await buildApp(t, {}, { logController: new Controller() })
    await app.get('/', throwing(new Error('Down'))).inject('/')
    t.strictSame([calls, errorLines(app.lines).length], [[], 1])
  }
)
