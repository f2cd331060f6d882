import { Readable } from 'node:stream'
import swagger from '@fastify/swagger'
import Ajv from 'ajv'
import t from 'tap'
import { documentProblems, envelopePlugin, problemResponses } from 'fastify-problem-details'
import { bareApp, buildApp, errorLines, problemOf, throwing } from '../support/app.js'
import { label } from '../support/label.js'
import { allRequired, integer } from '../support/validation.js'

async function legacyApp(t, options) {
  const app = await buildApp(t, { traceId: () => 'id' })
  await app.register(swagger, { openapi: {}, transformObject: documentProblems })
  const item = allRequired({ id: integer() })
  const routes = async (scope) => {
    scope.register(envelopePlugin, options)
    scope.post(
      '/items',
      { schema: { body: item, response: { 201: item, ...problemResponses(409) } } },
      (request, reply) =>
        request.body.id === 1 ? reply.conflict('Taken') : reply.created('/2', { id: 2, password: 'secret' })
    )
    scope.get('/throw', throwing(new Error('secret')))
    scope.get('/own', (request, reply) =>
      reply.code(403).send({ message: 'No entry', errors: { role: ['No.'] } })
    )
    scope.get('/text', () => 'text').get('/none', (request, reply) => reply.noContent())
    scope.get('/stream', (request, reply) => reply.type('application/json').send(Readable.from(['[1]'])))
    scope.get('/file', (request, reply) => reply.type('application/json').send(Buffer.from('[1]')))
  }
  return app.register(routes, { prefix: '/old' }).get('/new', () => ({ id: 1 }))
}

const create = (app, payload) => app.inject({ method: 'POST', url: '/old/items', payload })

for (const alwaysOk of [false, true]) {
  t.test(`every JSON response in the scope is wrapped, with alwaysOk ${alwaysOk}`, async (t) => {
    const app = await legacyApp(t, { alwaysOk })
    const created = await create(app, { id: 2 })
    t.strictSame([created.statusCode, created.body], [201, '{"success":true,"status":201,"data":{"id":2}}'])

    for (const [response, status, message, rest] of [
      [await create(app, { id: 1 }), 409, 'Taken'],
      [
        await create(app, {}),
        400,
        'One or more validation errors occurred.',
        { errors: { id: ['The id field is required.'] } }
      ],
      [await app.inject('/old/throw'), 500, 'An error occurred while processing your request.'],
      [await app.inject('/old/own'), 403, 'No entry', { errors: { role: ['No.'] } }],
      [await app.inject('/old/missing'), 404, 'No route matches GET /old/missing.']
    ]) {
      t.strictSame(
        response.json(),
        { success: false, status, message, ...rest, traceId: 'id' },
        label(response)
      )
      t.strictSame(
        [response.statusCode, response.headers['content-type']],
        [alwaysOk ? 200 : status, 'application/json; charset=utf-8'],
        label(response)
      )
      if (alwaysOk) t.equal(response.headers['cache-control'], 'no-store', label(response))
    }
    t.equal(errorLines(app.lines).length, 1)
  })

  t.test(`OpenAPI stays true, with alwaysOk ${alwaysOk}`, async (t) => {
    const app = await legacyApp(t, { alwaysOk })
    await app.ready()
    const { responses } = app.swagger().paths['/old/items'].post
    t.strictSame(
      Object.keys(responses),
      alwaysOk ? ['200', '201'] : ['201', '400', '409', '413', '415', '500']
    )
    for (const payload of [{ id: 2 }, { id: 1 }, {}]) {
      const response = await create(app, payload)
      const validate = new Ajv().compile(responses[response.statusCode].content['application/json'].schema)
      t.strictSame([validate(response.json()), validate({ id: 2 })], [true, false], label(payload))
    }
  })
}

t.test('streams, files, text and other scopes pass untouched', async (t) => {
  const app = await legacyApp(t)
  for (const [url, body] of [
    ['/old/stream', '[1]'],
    ['/old/file', '[1]'],
    ['/old/text', 'text'],
    ['/old/none', ''],
    ['/new', '{"id":1}']
  ]) {
    t.equal((await app.inject(url)).body, body, label(url))
  }
  problemOf(t, await app.inject('/missing'), 404)
})

t.test('envelopePlugin fails at boot without problemPlugin, or with a bad option', async (t) => {
  await t.rejects(bareApp(t).register(envelopePlugin).ready(), /fastify-problem-details/)
  await t.rejects((await buildApp(t)).register(envelopePlugin, { alwaysOK: true }).ready(), /"alwaysOK"/)
})
