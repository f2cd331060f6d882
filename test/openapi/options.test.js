import swagger from '@fastify/swagger'
import { Validator } from '@seriousme/openapi-schema-validator'
import Ajv from 'ajv'
import addFormats from 'ajv-formats'
import t from 'tap'
import { z } from 'zod'
import { defineProblem, documentProblems, envelopePlugin, problemResponses } from 'fastify-problem-details'
import { buildApp } from '../support/app.js'
import { label } from '../support/label.js'
import { allRequired, integer, object, text } from '../support/validation.js'

const info = { title: 'API', version: '1' }
const problemJson = 'application/problem+json'
const dialects = {
  '3.0': { openapi: { info } },
  3.1: { openapi: { openapi: '3.1.0', info } },
  '2.0': { swagger: { info } }
}
const declare = (type, title, status = 409, extensions) => defineProblem({ type, title, status, extensions })

/** The valid document of an app with these schemas, by "METHOD /path". */
async function documentOf(t, routes, { version = '3.1', options, root, prepare } = {}) {
  const app = await buildApp(t)
  const [[kind, base]] = Object.entries(dialects[version])
  await app.register(swagger, {
    [kind]: { ...base, ...root },
    transformObject: (input) => documentProblems(input, options)
  })
  await prepare?.(app)
  for (const [route, schema] of Object.entries(routes)) {
    const [method, url] = route.split(' ')
    app.route({ method, url, schema, handler: () => '' })
  }
  await app.ready()
  t.strictSame(
    await new Validator().validate(structuredClone(app.swagger())),
    { valid: true },
    `valid as ${version}`
  )
  return app.swagger()
}

const apiKey = { type: 'apiKey', in: 'header', name: 'key' }
const schemes = { token: apiKey, other: apiKey }

const keysOf = (operation) => Object.keys(operation.responses).join(' ')
function namesOf(response) {
  const schema = response.schema ?? response.content[problemJson].schema
  return (schema.anyOf ?? [schema]).map(({ $ref }) => $ref.split('/').at(-1))
}

for (const version of Object.keys(dialects)) {
  t.test(
    `a method that can have a body gains 400, 413 and 415 without a body schema, in ${version}`,
    async (t) => {
      const methods = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS']
      const { paths } = await documentOf(
        t,
        Object.fromEntries(methods.map((method) => [`${method} /`, {}])),
        { version }
      )
      t.strictSame(
        methods.map((method) => keysOf(paths['/'][method.toLowerCase()])),
        ['200 500', ...Array(5).fill('200 400 413 415 500')]
      )
    }
  )

  t.test(`an operation that needs security gains 401, in ${version}`, async (t) => {
    const routes = {
      'GET /inherits': {},
      'GET /own': { security: [{ other: [] }] },
      'GET /open': { security: [] },
      'GET /anyone': { security: [{}] }
    }
    const { paths } = await documentOf(t, routes, {
      version,
      root: {
        security: [{ token: [] }],
        ...(version === '2.0'
          ? { securityDefinitions: schemes }
          : { components: { securitySchemes: schemes } })
      }
    })
    t.strictSame(
      Object.values(paths).map(({ get }) => 401 in get.responses),
      [true, true, false, false]
    )
  })

  t.test(`a route that declares only problems keeps its 200, in ${version}`, async (t) => {
    const routes = {
      'GET /status': { response: problemResponses(401) },
      'GET /default': { response: problemResponses('default') },
      'GET /ranges': { response: problemResponses('4xx', '5xx') },
      'GET /created': { response: { 201: object({}), ...problemResponses(401) } },
      'GET /own': { response: { default: object({}) } }
    }
    const { paths } = await documentOf(t, routes, { version })
    const ranges = version === '2.0' ? '200 400 500 default' : '200 500 4XX 5XX'
    t.strictSame(
      Object.values(paths).map(({ get }) => keysOf(get)),
      ['200 401 500', '200 500 default', ranges, '201 401 500', '500 default']
    )
  })

  t.test(
    `responses adds to every operation, and named gives each problem a component, in ${version}`,
    async (t) => {
      const [Short, Maintenance] = [
        declare('/short', 'Out of stock'),
        declare('/maintenance', 'Maintenance', 503)
      ]
      const routes = { 'POST /': { response: problemResponses(400, 404, Short) }, 'GET /': {} }
      const { paths, components, definitions } = await documentOf(t, routes, {
        version,
        options: { responses: [429, '5xx', Maintenance], named: true }
      })
      const schemas = definitions ?? components.schemas
      const { responses } = paths['/'].post
      t.strictSame(
        [400, 404, 409, 429, 500, 503].map((status) => [
          ...namesOf(responses[status]),
          ...schemas[namesOf(responses[status])[0]].properties.status.enum
        ]),
        [
          ['ValidationProblem', 400],
          ['NotFoundProblem', 404],
          ['OutOfStockProblem', 409],
          ['TooManyRequestsProblem', 429],
          ['InternalServerErrorProblem', 500],
          ['MaintenanceProblem', 503]
        ]
      )
      t.strictSame(schemas.OutOfStockProblem.properties.type.enum, ['/short'])
      t.equal(keysOf(paths['/'].get), `200 429 500 503 ${version === '2.0' ? 'default' : '5XX'}`)
    }
  )

  t.test(`a nullable extension is valid and allows null, in ${version}`, async (t) => {
    const members = {
      count: z.int().nullable(),
      size: z.enum(['s', 'm']).nullable(),
      kind: z.literal('a').nullable(),
      either: z.union([z.int(), z.string()]).nullable(),
      nothing: z.null(),
      pair: z.tuple([z.int(), z.int()]).nullable()
    }
    const routes = { 'GET /': { response: problemResponses(declare('/a', 'A', 409, z.object(members))) } }
    const response = (await documentOf(t, routes, { version })).paths['/'].get.responses[409]
    const { properties } = response.schema ?? response.content[problemJson].schema
    // AJV refuses `nullable` without `type`, as Redocly does.
    for (const name of Object.keys(members))
      t.ok(new Ajv({ strict: false }).validate(properties[name], null), name)
  })
}

t.test('without options, the components are the two that there always were', async (t) => {
  const { components } = await documentOf(t, {
    'POST /': { response: problemResponses(404, declare('/a', 'A')) }
  })
  t.strictSame(Object.keys(components.schemas), ['ProblemDetails', 'ValidationProblemDetails'])
})

t.test('under named, default stands for exactly the statuses that its operation does not list', async (t) => {
  const routes = { 'GET /a': { response: problemResponses(404) }, 'GET /b': {} }
  const { paths, components } = await documentOf(t, routes, {
    options: { responses: ['default'], named: true }
  })
  for (const { get } of Object.values(paths)) {
    const covered = namesOf(get.responses.default).flatMap(
      (name) => components.schemas[name].properties.status.enum
    )
    const listed = Object.keys(get.responses)
      .map(Number)
      .filter((status) => status >= 400)
    t.strictSame(
      [...covered, ...listed].sort(),
      Array.from({ length: 200 }, (_, index) => 400 + index),
      keysOf(get)
    )
  }
})

t.test('under named, no component takes another’s name', async (t) => {
  const problems = [
    declare('/a/first', 'Taken'),
    declare('/a/second', 'Taken'),
    declare('/b/second', 'Taken'),
    declare('/sold-out', '売り切れ'),
    declare('/no-user', 'Not found'),
    declare('/fee', 'Gebühr fällig problem'),
    declare('/1', '1')
  ]
  const root = { components: { schemas: { NotFoundProblem: { type: 'string' } } } }
  const { paths, components } = await documentOf(
    t,
    { 'GET /': { response: problemResponses(404, ...problems) } },
    { root, options: { named: true } }
  )
  const { responses } = paths['/'].get
  t.strictSame(namesOf(responses[409]), [
    'TakenProblem',
    'SecondProblem',
    'TakenProblem2',
    'SoldOutProblem',
    'NoUserProblem',
    'GebuhrFalligProblem',
    'DeclaredProblem'
  ])
  t.strictSame(
    [namesOf(responses[404]), components.schemas.NotFoundProblem],
    [['Rfc9457NotFoundProblem'], { type: 'string' }]
  )
})

t.test('in an envelope’s scope, the added responses are envelopes too', async (t) => {
  const prepare = (app) => app.register(envelopePlugin)
  const { paths } = await documentOf(
    t,
    { 'GET /': {} },
    { prepare, options: { responses: [429, 'default'], named: true } }
  )
  for (const key of [429, 'default'])
    t.match(
      paths['/'].get.responses[key].content,
      {
        [problemJson]: undefined,
        'application/json': { schema: { properties: { success: { enum: [false] } } } }
      },
      String(key)
    )
})

t.test('a generated example is valid against its own schema, or is left out', async (t) => {
  const formats =
    'date time date-time duration email hostname ipv4 ipv6 uri uri-reference url uuid byte'.split(' ')
  const exampleOf = async (extensions) => {
    const routes = { 'GET /': { response: problemResponses(declare('/a', 'A', 409, extensions)) } }
    return (await documentOf(t, routes)).paths['/'].get.responses[409].content[problemJson]
  }
  const members = [
    ...formats.map((format) => text({ format })),
    text({ minLength: 9 }),
    text({ maxLength: 2 }),
    integer({ exclusiveMinimum: 0 }),
    integer({ maximum: -3 }),
    integer({ minimum: 7, multipleOf: 5 }),
    { type: 'number', exclusiveMinimum: 0, exclusiveMaximum: 1 },
    { type: 'array', minItems: 2, items: integer({ minimum: 1 }) },
    { type: 'array', maxItems: 0 },
    { allOf: [text(), { format: 'date' }] }
  ]
  const { schema, example } = await exampleOf(allRequired({ ...members }))
  const ajv = addFormats(new Ajv({ strict: false }))
  t.ok(ajv.validate(schema, example), ajv.errorsText())

  const code = text({ pattern: '^[A-Z]{3}$' })
  t.strictSame(Object.keys((await exampleOf(object({ code }))).example), [
    'type',
    'title',
    'status',
    'traceId'
  ])
  t.equal((await exampleOf(allRequired({ code }))).example, undefined)
  t.equal((await exampleOf(allRequired({ code: { ...code, examples: ['EUR'] } }))).example.code, 'EUR')
})

t.test('a wrong option of documentProblems fails with its name', async (t) => {
  for (const [options, message] of [
    [{ name: true }, '"name" is unknown'],
    [{ named: 'yes' }, '"named" must be a boolean'],
    [{ responses: 429 }, '"responses" must be an array'],
    [{ responses: [200] }, '"responses" must be an array'],
    [{ responses: ['2xx'] }, '"responses" must be an array'],
    [[429], 'the options must be an object']
  ]) {
    t.throws(() => documentProblems({ openapi: '3.1.0' }, options), { message }, label(options))
  }
})

t.test('a range from problemResponses leaves a route’s own bodies as they are', async (t) => {
  const app = await buildApp(t)
  app.get('/:status', { schema: { response: problemResponses('4xx', 'default') } }, (request, reply) =>
    reply.code(Number(request.params.status)).send({ id: 1 })
  )
  for (const url of ['/200', '/404']) t.equal((await app.inject(url)).body, '{"id":1}', url)
})
