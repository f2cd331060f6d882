// Builds each generated app twice, with the plugin and without, and compares how far requests get.
import assert from 'node:assert/strict'
import { tracingChannel } from 'node:diagnostics_channel'
import fc from 'fast-check'
import Fastify from 'fastify'
import fastifyPlugin from 'fastify-plugin'
import t from 'tap'
import problemPlugin from 'fastify-problem-details'
import { errorWith, problemType, without } from '../support/app.js'

const refused = () => errorWith({ statusCode: 401 }, 'No token')
const fail = (value) => {
  throw value
}

/** Each takes a function that says whether to refuse, and notes that the hook ran. */
const guards = {
  'async, throws': (refuses) => async (request) => refuses(request) && fail(refused()),
  'async, throws an object': (refuses) => async (request) => refuses(request) && fail({ statusCode: 403 }),
  'async, returns': (refuses) => async (request, reply) => refuses(request) && reply.send(refused()),
  'async, only sends': (refuses) => async (request, reply) =>
    void (refuses(request) && reply.send(refused())),
  'async, only sends a status': (refuses) => async (request, reply) =>
    void (refuses(request) && reply.code(401).send()),
  'async, only sends a body': (refuses) => async (request, reply) =>
    void (refuses(request) && reply.code(401).send({ message: 'No token' })),
  'callback, passes': (refuses) => (request, reply, done) => done(refuses(request) ? refused() : undefined),
  'callback, throws': (refuses) => (request, reply, done) => (refuses(request) ? fail(refused()) : done()),
  'callback, sends': (refuses) => (request, reply, done) =>
    void (refuses(request) ? reply.send(refused()) : done()),
  'callback, sends and goes on': (refuses) => (request, reply, done) => {
    if (refuses(request)) reply.send(refused())
    done()
  },
  'callback, redirects': (refuses) => (request, reply, done) =>
    void (refuses(request) ? reply.redirect('/login') : done())
}

const errorHandlers = {
  answers: (error, request, reply) => void reply.code(418).send({ id: 0, own: true }),
  'answers later': async (error, request, reply) => reply.code(await 418).send({ own: true }),
  recovers: (error, request, reply) => void reply.code(200).send({ id: 0, passwordHash: 'x' }),
  redirects: (error, request, reply) => void reply.redirect('/sorry', 302),
  'redirects later': async (error, request, reply) => reply.redirect('/sorry', await 303),
  // Fastify alone would send a rethrown non-error as a success, which is the guarantee's one exception.
  rethrows: (error) => fail(error instanceof Error ? error : new Error('Wrapped')),
  rejects: (error) => Promise.reject(error instanceof Error ? error : new Error('Wrapped'))
}

const compilers = {
  'a serializer': (scope) => scope.setSerializerCompiler(() => JSON.stringify),
  'a validator': (scope) =>
    scope.setValidatorCompiler(() => (data) => (data?.id === 2 ? { error: new Error('Not 2') } : true)),
  'a schema': (scope, name) => scope.addSchema({ $id: name, type: 'object' })
}

const keyOf = (table) => fc.constantFrom(...Object.keys(table))

const { steps: apps } = fc.letrec((tie) => ({
  steps: fc.array(tie('step'), { minLength: 3, maxLength: 7 }),
  step: fc.oneof(
    { maxDepth: 2, withCrossShrink: true },
    { weight: 4, arbitrary: fc.record({ routes: fc.option(keyOf(errorHandlers), { freq: 2 }) }) },
    {
      weight: 3,
      arbitrary: fc.record({ plugin: fc.constantFrom({}, { rewriteBodies: true }), waits: fc.boolean() })
    },
    {
      weight: 2,
      arbitrary: fc.record({
        guard: keyOf(guards),
        hook: fc.constantFrom('onRequest', 'preValidation', 'preHandler')
      })
    },
    fc.record({ errorHandler: keyOf(errorHandlers) }),
    { weight: 2, arbitrary: fc.record({ compiler: keyOf(compilers) }) },
    { weight: 3, arbitrary: fc.record({ scope: tie('steps'), hasPrefix: fc.boolean(), waits: fc.boolean() }) }
  )
}))

const item = { type: 'object', required: ['id'], properties: { id: { type: 'integer' } } }
const headers = { type: 'object', properties: { 'X-Level': { enum: ['1'] } } }

function addRoutes(scope, name, errorHandler, { ran, urls }) {
  const handler = (request) => {
    ran.push(`handler ${name}`)
    if (request.body.id === 3) fail(new Error('Down'))
    return request.body.id === 4 ? Promise.reject() : { ...request.body, passwordHash: 'x' }
  }
  const options = () => ({ schema: { body: item, headers, response: { 200: item } }, errorHandler })
  scope.post(`/${name}/sync`, options(), handler)
  scope.post(`/${name}/async`, options(), async (request) => handler(request))
  // With no body to wait for, a handler follows its hooks at once.
  scope.get(`/${name}/sync`, { errorHandler }, () => ran.push(`handler ${name}`) > 0)
  urls.push(...['sync', 'async', 'none'].map((kind) => `${scope.prefix}/${name}/${kind}`))
}

async function arrange(scope, steps, path, run) {
  const noted = (kind, name) =>
    kind &&
    ((...given) => {
      run.ran.push(`error handler ${name}`)
      return errorHandlers[kind](...given)
    })
  const isFirst = (step, key) => steps.find((other) => key in other) === step

  for (const [index, step] of steps.entries()) {
    const name = `${path}-${index}`
    const refuses = (request) => run.ran.push(`guard ${name}`) && !request.headers.authorization
    if ('routes' in step) addRoutes(scope, name, noted(step.routes, name) ?? undefined, run)
    if (step.guard) scope.addHook(step.hook, guards[step.guard](refuses))
    if (isFirst(step, 'errorHandler')) scope.setErrorHandler(noted(step.errorHandler, name))
    if (step.compiler) compilers[step.compiler](scope, name)
    if (isFirst(step, 'plugin')) scope.register(run.plugin, step.plugin)
    if (step.scope)
      scope.register((child) => arrange(child, step.scope, name, run), { prefix: step.hasPrefix ? name : '' })
    if (step.waits) await scope.after()
  }
}

const requests = [
  ...[1, 2, 3, 4, 'x'].map((id) => ({ payload: { id }, headers: { authorization: 'yes' } })),
  { payload: { id: 1 } },
  { method: 'GET' },
  { method: 'GET', headers: { authorization: 'yes' } },
  { payload: { id: 1 }, headers: { authorization: 'yes', 'x-level': '2' } }
]

async function outcomes(steps, plugin, seen) {
  // Compiling the meta-schema would be most of the time that each app takes.
  const app = Fastify({ ajv: { customOptions: { validateSchema: false } } })
  const run = { plugin, ran: [], urls: [] }
  await arrange(app, steps, 's', run)
  await app.ready()
  const results = []
  for (const url of run.urls.slice(0, 12)) {
    for (const request of requests) {
      const { statusCode, headers, body } = await app.inject({ method: 'POST', url, ...request })
      const success = statusCode < 400 && { statusCode, headers: without(headers, 'date'), body }
      results.push({ url, request, success, ran: run.ran.splice(0) })
      if (seen) seen[headers['content-type'] === problemType ? 'problems' : `${statusCode}`[0]]++
    }
  }
  return results
}

// It loads when the real one would, so that the app around it is built in the same order.
const nothing = fastifyPlugin(async () => {})

const routes = { routes: null }
const plugin = { plugin: {}, waits: true }
const examples = [
  [[{ scope: [plugin], hasPrefix: true }, { guard: 'async, only sends', hook: 'onRequest' }, routes]],
  [[plugin, { scope: [routes], waits: true }, { compiler: 'a serializer' }]]
]

for (const isTraced of [false, true]) {
  t.test(
    `the same handlers run and the same successes go out, ${isTraced ? 'with' : 'without'} a tracer`,
    async (t) => {
      const subscriber = { start() {}, error() {} }
      if (isTraced) tracingChannel('fastify.request.handler').subscribe(subscriber)
      t.teardown(() => tracingChannel('fastify.request.handler').unsubscribe(subscriber))

      const seen = { problems: 0, 2: 0, 3: 0, 4: 0, 5: 0 }
      const property = fc.asyncProperty(apps, async (steps) => {
        const [ours, plain] = [await outcomes(steps, problemPlugin, seen), await outcomes(steps, nothing)]
        ours.forEach((outcome, index) => assert.deepEqual(outcome, plain[index]))
      })
      await fc.assert(property, { seed: 9457 + isTraced, numRuns: Number(process.env.RUNS ?? 40), examples })
      t.ok(
        Object.values(seen).every((count) => count > 5),
        JSON.stringify(seen)
      )
    }
  )
}
