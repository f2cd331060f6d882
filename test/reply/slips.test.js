// A problem is sent as a problem, by whichever slip the app passes it.
import sensible from '@fastify/sensible'
import t from 'tap'
import { defineProblem, ProblemError, ValidationErrors } from 'fastify-problem-details'
import { buildApp, errorLines, problemOf, respond, throwing } from '../support/app.js'
import { label } from '../support/label.js'
import { object } from '../support/validation.js'

const Closed = defineProblem({ type: '/closed', title: 'Closed', status: 403 })

t.test('a declared problem is never a success, and counts as called if it was not', async (t) => {
  for (const value of [Closed(), Closed]) {
    for (const handler of [
      () => value,
      async () => value,
      (request, reply) => reply.send(value),
      (request, reply) => reply.ok(value),
      (request, reply) => reply.code(403).send(value),
      (request, reply) => reply.code(404).send(value),
      (request, reply) => reply.problem(value),
      (request, reply) => reply.forbidden(value),
      throwing(value),
      throwing(new ProblemError(value)),
      throwing({ code: 'MAPPED' }),
      throwing(new Error('Handled'))
    ]) {
      const app = await (await buildApp(t)).register(sensible)
      app
        .mapError('MAPPED', () => value)
        .setErrorHandler((error) => (error.message === 'Handled' ? value : throwing(error)()))
      const response = await app.get('/', { schema: { response: { 200: object({}) } } }, handler).inject('/')
      t.strictSame(
        [problemOf(t, response, 403).type, errorLines(app.lines)],
        ['/closed', []],
        label(typeof value, handler)
      )
    }
  }
})

t.test('a ValidationErrors that is returned or sent is a validation problem', async (t) => {
  const errors = new ValidationErrors().add('sku', 'Taken.')
  for (const [handler, status] of [
    [async () => errors, 400],
    [(request, reply) => reply.header('location', '/1').send(errors), 400],
    [(request, reply) => reply.code(422).send(errors), 422]
  ]) {
    const response = await respond(t, handler)
    t.strictSame(
      [problemOf(t, response, status).errors, response.headers.location],
      [{ sku: ['Taken.'] }, undefined],
      label(handler)
    )
  }
})

t.test('a problem inside a body, or a copy of one, is data', async (t) => {
  for (const body of [{ results: [Closed()] }, { ...Closed() }])
    t.equal((await respond(t, async () => body)).statusCode, 200, label(body))
})

t.test('a helper takes any caught value', async (t) => {
  for (const [caught, detail] of [
    [new Error('No'), 'No'],
    ['No', 'No'],
    [{ detail: 'No' }, 'No'],
    [null],
    [7],
    [Symbol()],
    [() => {}]
  ])
    t.equal(
      problemOf(t, await respond(t, (request, reply) => reply.badRequest(caught)), 400).detail,
      detail,
      label(caught)
    )
})

t.test('an empty ValidationErrors is data, and so is any that a success helper is given', async (t) => {
  const [none, some] = [new ValidationErrors(), new ValidationErrors().add('sku', 'Taken.')]
  for (const [handler, status, body] of [
    [async () => none, 200, {}],
    [(request, reply) => reply.code(201).send(none), 201, {}],
    [(request, reply) => reply.ok(none), 200, {}],
    [(request, reply) => reply.ok(some), 200, { sku: ['Taken.'] }],
    [(request, reply) => reply.accepted('/1', some), 202, { sku: ['Taken.'] }]
  ]) {
    const response = await respond(t, handler)
    t.strictSame([response.statusCode, response.json()], [status, body], label(handler))
  }
  t.strictSame(problemOf(t, await respond(t, (request, reply) => reply.code(422).send(none)), 422).errors, {})
})
