import swagger from '@fastify/swagger'
import { Type } from '@sinclair/typebox'
import * as zodProvider from 'fastify-type-provider-zod'
import t from 'tap'
import { Type as Type1 } from 'typebox'
import { z } from 'zod'
import problemPlugin, {
  defineProblem,
  ProblemError,
  problemResponses,
  ValidationErrors
} from 'fastify-problem-details'
import { bareApp, buildApp, errorLines, errorWith, problemOf, throwing } from '../support/app.js'
import { label } from '../support/label.js'
import { allRequired, integer, object, text } from '../support/validation.js'

const Locked = defineProblem({ type: '/locked', title: 'Locked', status: 409 })
const Taken = defineProblem({ type: '/taken', title: 'Taken', status: 409 })
const warnings = ({ lines }) => lines.filter(({ level }) => level === 40)
const success = { 200: object({}) }

/** What `'fail'` says about a route that throws this, or `undefined` if the problem goes out. */
async function reportOn(t, thrown, schema, { method = 'GET', prepare, options } = {}) {
  const app = await buildApp(t, { undeclared: 'fail', ...options })
  await prepare?.(app)
  app.route({ method, url: '/:id', schema, onRequest: throwing(thrown), handler: () => 'ok' })
  const { status, detail } = (await app.inject({ method, url: '/1' })).json()
  return status === 500 ? detail : undefined
}

t.test('fail names the route, the status and the type, wherever the problem comes from', async (t) => {
  const app = (await buildApp(t, { undeclared: 'fail' })).mapError('23505', Locked)
  for (const [name, route] of Object.entries({
    thrown: { handler: throwing(new ProblemError(Locked())) },
    mapped: { handler: throwing(errorWith({ code: '23505' })) },
    returned: { handler: () => Locked() },
    hook: { onRequest: async (request, reply) => reply.problem(Locked()), handler: () => 'ok' }
  }))
    app.get(`/${name}/:id`, { schema: { response: success }, ...route })
  for (const name of ['thrown', 'mapped', 'returned', 'hook']) {
    const { detail } = problemOf(t, await app.inject(`/${name}/7`), 500)
    t.equal(
      detail,
      `GET /${name}/:id does not declare this 409 of the type /locked. Declare the problem "Locked" with problemResponses on the route, or with declareProblems in its scope.`
    )
    t.equal(errorLines(app.lines.splice(0)).length, 1, name)
  }
})

t.test(
  'a problem is declared by its status, a range, its scope, or what the document adds unasked',
  async (t) => {
    const status = (status) => new ProblemError({ status })
    const only = { response: success }
    for (const [isDeclared, thrown, schema, setup] of [
      [true, status(404), undefined],
      [true, status(404), { params: object({ id: integer() }) }],
      [false, status(404), only],
      [true, status(404), { response: problemResponses(404) }],
      [true, status(404), { response: problemResponses({ status: 404 }) }],
      [true, status(404), { response: { 404: object({}) } }],
      [true, status(404), { response: { '4XX': object({}) } }],
      [true, status(404), { response: problemResponses('4xx') }],
      [false, status(502), { response: problemResponses('4xx') }],
      [true, status(502), { response: problemResponses('default') }],
      [true, Locked(), { response: problemResponses(409) }],
      [true, Locked(), { response: problemResponses(Taken, 409) }],
      [false, Locked(), { response: problemResponses(Taken) }],
      [false, status(409), { response: problemResponses(Taken, '4xx') }],
      [
        true,
        Locked(),
        { response: problemResponses(Taken) },
        { prepare: (app) => app.declareProblems(Locked) }
      ],
      [false, status(404), undefined, { prepare: (app) => app.declareProblems(Locked) }],
      [true, new Error('Down'), only],
      [false, status(400), only],
      [false, status(400), { ...only, params: object({ id: text() }) }],
      [true, status(400), { ...only, params: object({ id: text({ minLength: 1 }) }) }],
      [true, status(400), { ...only, headers: object({ key: text() }) }],
      [
        true,
        status(422),
        { ...only, querystring: object({ a: text() }) },
        { options: { validation: { status: 422 } } }
      ],
      [
        false,
        status(400),
        { ...only, querystring: object({ a: text() }) },
        { options: { validation: { status: 422 } } }
      ],
      [
        true,
        status(400),
        { response: problemResponses(404), querystring: z.object({ at: z.date() }) },
        { prepare: (app) => app.setValidatorCompiler(zodProvider.validatorCompiler) }
      ],
      [true, status(415), only, { method: 'DELETE' }],
      [false, status(415), only],
      [true, status(401), { ...only, security: [{ token: [] }] }],
      [false, status(401), { ...only, security: [{}] }]
    ])
      t.equal(
        (await reportOn(t, thrown, schema, setup)) === undefined,
        isDeclared,
        label(thrown, schema, setup)
      )
  }
)

t.test('a declared problem’s members must be named and must fit, in every library', async (t) => {
  for (const [library, extensions] of Object.entries({
    TypeBox: Type.Object({
      user: Type.Object({ id: Type.Integer() }),
      tags: Type.Optional(Type.Record(Type.String(), Type.Integer()))
    }),
    'TypeBox 1': Type1.Object({
      user: Type1.Object({ id: Type1.Integer() }),
      tags: Type1.Optional(Type1.Record(Type1.String(), Type1.Integer()))
    }),
    Zod: z.looseObject({
      user: z.looseObject({ id: z.int() }),
      tags: z.record(z.string(), z.int()).optional()
    }),
    'JSON Schema': object(
      { user: allRequired({ id: integer() }), tags: { type: 'object' } },
      { required: ['user'] }
    )
  })) {
    const Exists = defineProblem({ type: '/exists', title: 'Exists', status: 409, extensions })
    for (const [members, expected] of [
      [{ detail: 'Taken.', user: { id: 7 }, tags: { any: 1 } }, /^undefined$/],
      [{ user: { id: 7 }, hash: 'hunter2' }, 'The member hash is not in its extensions'],
      [{ user: { id: 7, hash: 'hunter2' } }, 'The member user.hash is not in its extensions'],
      [{ user: { id: 'hunter2' } }, 'The member user.id breaks the rule "type"'],
      [{}, 'The member user breaks the rule "required"']
    ]) {
      for (const item of [Exists, 409]) {
        const report = String(
          await reportOn(t, new ProblemError(Exists(members)), { response: problemResponses(item) })
        )
        t.match(report, expected, label(library, members))
        t.notMatch(report, /hunter2/, label(library, members))
      }
    }
  }
  t.match(
    await reportOn(
      t,
      { ...Locked(), code: 'COPY' },
      { response: problemResponses(Locked) },
      {
        prepare: (app) => app.mapError('COPY', (copy) => copy)
      }
    ),
    'The member code is not in its extensions'
  )
})

t.test(
  'what customize or exposeErrors adds is not checked, but a status that customize sets is',
  async (t) => {
    const schema = { response: problemResponses(Locked) }
    const options = { exposeErrors: true, customize: (problem) => void (problem.region = 'eu') }
    t.equal(await reportOn(t, new ProblemError(Locked()), schema, { options }), undefined)
    const customize = (problem) => void (problem.status === 409 && (problem.status = 423))
    t.match(await reportOn(t, Locked(), schema, { options: { customize } }), 'this 423')
  }
)

t.test('warn sends the problem, and logs once for each route and kind', async (t) => {
  const app = (await buildApp(t, { undeclared: 'warn' })).declareProblems(401)
  const handler = (request, reply) =>
    reply.problem({ status: Number(request.query.status), type: request.query.type })
  app.get('/one', handler).get('/two', handler)
  for (const url of [
    '/one?status=404',
    '/one?status=404',
    '/one?status=401',
    '/one?status=410',
    '/two?status=404',
    '/one?status=404&type=/a'
  ])
    t.equal((await app.inject(url)).statusCode, Number(/\d+/.exec(url)[0]), url)
  t.strictSame(
    warnings(app).map(({ route, msg }) => `${route.url} ${/Declare the status \d+/.exec(msg)}`),
    [
      '/one Declare the status 404',
      '/one Declare the status 410',
      '/two Declare the status 404',
      '/one Declare the status 404'
    ]
  )
  for (let type = 0; type < 120; type++) await app.inject(`/two?status=404&type=/${type}`)
  t.equal(warnings(app).length, 103, 'a client cannot make one route warn without end')
})

t.test('an unknown path, a wrong method and an item of a bulk response are not checked', async (t) => {
  const app = (await buildApp(t, { undeclared: 'fail' })).declareProblems(401)
  app.get('/', (request, reply) => reply.toProblem(new ValidationErrors().add('a', 'No.')))
  problemOf(t, await app.inject('/nowhere'), 404)
  problemOf(t, await app.inject({ method: 'PUT', url: '/' }), 405)
  t.equal((await app.inject('/')).json().status, 400)
})

t.test('the check still knows the declarations after a document without them has been made', async (t) => {
  const app = await (await buildApp(t, { undeclared: 'fail' })).register(swagger, { openapi: {} })
  app.setSerializerCompiler(zodProvider.serializerCompiler).declareProblems(403)
  app.get('/:status', { schema: { response: problemResponses(404) } }, ({ params }, reply) =>
    reply.code(Number(params.status)).send()
  )
  await app.ready()
  app.swagger()
  for (const [given, status] of [
    [403, 403],
    [404, 404],
    [410, 500]
  ])
    problemOf(t, await app.inject(`/${given}`), status)
})

t.test('the option is off by default, and a wrong value fails the boot', async (t) => {
  const app = (await buildApp(t)).get('/', { schema: { response: success } }, () => Locked())
  t.strictSame([(await app.inject('/')).statusCode, warnings(app)], [409, []])
  await t.rejects(bareApp(t).register(problemPlugin, { undeclared: true }).ready(), {
    message: `"undeclared" must be false, 'warn' or 'fail'`
  })
})

t.test('a declared problem whose type customize changes is not said to be undeclared', async (t) => {
  const customize = (problem) => void (problem.type = `https://example.com${problem.type}`)
  const report = await reportOn(
    t,
    Locked(),
    { response: problemResponses(Locked) },
    { options: { customize } }
  )
  t.match(report, 'The problem "Locked" was given another type.')
})
