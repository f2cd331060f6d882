// Real errors with a marker in their text, and every path by which one can reach a response.
import assert from 'node:assert/strict'
import { Readable } from 'node:stream'
import basicAuth from '@fastify/basic-auth'
import sensible from '@fastify/sensible'
import fc from 'fast-check'
import Joi from 'joi'
import { defineProblem, envelopePlugin, ProblemError, ValidationErrors } from 'fastify-problem-details'
import { buildApp, errorLines } from './app.js'

export const marker = 'zq9marker'

export async function caught(run) {
  try {
    await run()
  } catch (error) {
    return error
  }
  throw new Error(`Nothing was thrown by: ${run}`)
}

const fail = (error) => {
  throw error
}
const stamped = (error) => Object.assign(error, { statusCode: 400 })
const failing = (error) => new Readable({ read: () => {} }).destroy(error)
const Taken = defineProblem({ type: '/taken', title: 'Taken', status: 409 })
const validated = (validate, rest) => ({ schema: { body: {} }, validatorCompiler: () => validate, ...rest })
const after404 = (options) => ({ ...options, handler: (request, reply) => reply.code(404).send({}) })

/** Route options, from a function that gives the error. */
const paths = {
  thrown: (get) => ({ handler: () => fail(get()) }),
  'after a 4xx': (get) => ({ handler: async (request, reply) => reply.code(404).send(await fail(get())) }),
  sent: (get) => ({ handler: (request, reply) => reply.code(404).send(get()) }),
  stamped: (get) => ({ handler: () => fail(stamped(get())) }),
  repeated: (get) => ({
    handler: () => fail(stamped(new Error(`Failed: ${get().message}`, { cause: get() })))
  }),
  'repeated from further down': (get) => ({
    handler: () => fail(stamped(new Error(get().message, { cause: new Error('Between', { cause: get() }) })))
  }),
  'a 4xx helper': (get) => ({ handler: (request, reply) => reply.conflict(get()) }),
  'a 5xx helper': (get) => ({ handler: (request, reply) => reply.badGateway(get()) }),
  problem: (get) => ({ handler: (request, reply) => reply.problem(get()) }),
  validationProblem: (get) => ({ handler: (request, reply) => reply.validationProblem(get()) }),
  'an extension': (get) => ({ handler: (request, reply) => reply.conflict({ why: [{ error: get() }] }) }),
  ProblemError: (get) => ({ handler: () => fail(new ProblemError(get())) }),
  'a mapping’s result': () => ({ handler: () => fail({ code: 'MAPPED' }) }),
  'a mapping that throws': () => ({ handler: () => fail({ code: 'BROKEN' }) }),
  ...Object.fromEntries(
    ['onRequest', 'preParsing', 'preValidation', 'preHandler'].map((hook) => [
      hook,
      (get) => ({ [hook]: async (request, reply) => fail(get(), reply.code(401)) })
    ])
  ),
  preSerialization: (get) => after404({ preSerialization: async () => fail(get()) }),
  onSend: (get) => after404({ onSend: async () => fail(get()) }),
  serializer: (get) =>
    after404({ schema: { response: { 404: {} } }, serializerCompiler: () => () => fail(get()) }),
  'a request stream': (get) => ({ preParsing: async () => failing(get()) }),
  'a response stream': (get) => ({ handler: (request, reply) => reply.code(404).send(failing(get())) }),
  'basic-auth': (get, scope) => ({ onRequest: scope.basicAuth }),
  'an error handler': (get) => ({
    handler: () => fail(get()),
    errorHandler: (error, request, reply) => reply.code(400).send(error)
  }),
  'a validator’s result': (get) => validated(() => ({ error: get() })),
  'a validator’s list': (get) => validated(() => ({ error: [get()] })),
  'a validator that throws': (get) => validated(() => fail(get())),
  'a validator that rejects': (get) => validated(() => Promise.reject(get())),
  'a Joi rule': (get) =>
    validated((data) =>
      Joi.any()
        .custom(() => fail(get()))
        .validate(data)
    ),
  'an $async keyword': () => ({ schema: { body: { $async: true, lookup: true } } }),
  attachValidation: (get) =>
    validated(() => ({ error: get() }), {
      attachValidation: true,
      handler: (request, reply) => reply.validationProblem(ValidationErrors.from(request))
    })
}

/** With these the app has said what the error means, so it is logged as a refusal's cause. */
const explained = {
  'a declared problem': (get) => ({ handler: (request, reply) => reply.problem(Taken(get())) }),
  'a cause': (get) => ({ handler: () => fail(new ProblemError({ status: 409 }, { cause: get() })) })
}

const forms = [
  ['', 'application/json'],
  ['', 'application/xml'],
  ['', 'text/html'],
  ['/envelope', 'application/json'],
  ['/pointers', 'application/json'],
  ['/sensible', 'application/json']
]

/** Validators stamp the error that they are given, so each request gets one as it was made. */
function unstamped(error) {
  const own = Object.getOwnPropertyDescriptors(error)
  return () => {
    for (const name of Reflect.ownKeys(error)) if (!(name in own)) delete error[name]
    return Object.defineProperties(error, own)
  }
}

/** Sends each error down each path, in a seeded choice of representation. */
export async function assertDiscreet(t, errors) {
  let current
  const get = () => current
  const lookup = { keyword: 'lookup', async: true, validate: () => Promise.reject(get()) }
  const options = { html: true, xml: true, reasonPhrase: true }
  const app = await buildApp(t, options, { ajv: { customOptions: { keywords: [lookup] } } })
  await app.register(basicAuth, { validate: async () => fail(get()) })
  app.mapError('MAPPED', get).mapError('BROKEN', () => fail(get()))

  const all = Object.entries({ ...paths, ...explained })
  const routes = (plugin, pluginOptions) => async (scope) => {
    if (plugin) await scope.register(plugin, pluginOptions)
    for (const [index, [, route]] of all.entries())
      scope.route({ method: 'POST', url: `/${index}`, handler: () => 'ok', ...route(get, scope) })
  }
  app.register(routes())
  app.register(routes(envelopePlugin), { prefix: '/envelope' })
  app.register(routes(sensible), { prefix: '/sensible' })
  app.register(routes(import('fastify-problem-details'), { validation: { format: 'pointers' } }), {
    prefix: '/pointers'
  })

  for (const [kind, error] of Object.entries(errors)) {
    assert.match(error.message, new RegExp(marker, 'i'), kind)
    const restore = unstamped(error)
    const choices = fc.array(fc.constantFrom(...forms), { minLength: all.length, maxLength: all.length })
    const property = fc.asyncProperty(choices, async (chosen) => {
      for (const [index, [prefix, accept]] of chosen.entries()) {
        const [path] = all[index]
        current = restore()
        app.lines.length = 0
        const headers = { accept, authorization: `Basic ${btoa('a:b')}` }
        const response = await app.inject({ method: 'POST', url: `${prefix}/${index}`, headers, payload: {} })
        const sent = JSON.stringify([response.statusMessage, response.headers, response.body])
        const where = `${kind}, ${path}, ${prefix}: ${sent.slice(-400)}`
        assert.ok(response.statusCode >= 400, where)
        assert.doesNotMatch(sent, new RegExp(`${marker}|"code\\\\":`, 'i'), where)
        const lines = path in explained ? app.lines : errorLines(app.lines).filter(({ err }) => err?.stack)
        assert.match(JSON.stringify(lines.filter(({ traceId }) => traceId)), new RegExp(marker, 'i'), where)
      }
    })
    // fast-check's own error names only its input, so the assertion that failed is shown in its place.
    const run = await fc.check(property, { seed: 9457 + kind.length, numRuns: 2, endOnFailure: true })
    t.notOk(run.failed, kind, { failure: String(run.errorInstance?.stack) })
  }
}
