// `declareProblems`, described statuses, named examples and the `extensions` option, in each version of the document.
import swagger from '@fastify/swagger'
import { Validator } from '@seriousme/openapi-schema-validator'
import { Type } from '@sinclair/typebox'
import * as zodProvider from 'fastify-type-provider-zod'
import t from 'tap'
import { Type as Type1 } from 'typebox'
import { z } from 'zod'
import { defineProblem, documentProblems, problemResponses } from 'fastify-problem-details'
import { buildApp } from '../support/app.js'
import { label } from '../support/label.js'
import { allRequired, integer, object, text } from '../support/validation.js'

const info = { title: 'API', version: '1' }
const dialects = {
  3.1: { openapi: { openapi: '3.1.0', info } },
  '3.0': { openapi: { openapi: '3.0.3', info } },
  2: { swagger: { info } }
}
const problemJson = 'application/problem+json'
const declare = (name, status = 409, extensions) =>
  defineProblem({ type: `/${name.toLowerCase()}`, title: name, status, extensions })
const [Locked, Replayed] = [declare('Locked'), declare('Replayed')]
const ok = () => 'ok'

async function documentOf(t, addRoutes, { version = 3.1, options, plugin, ...swaggerOptions } = {}) {
  const app = await buildApp(t, plugin)
  const transformObject = (input) => documentProblems(input, options)
  await app.register(swagger, { ...dialects[version], transformObject, ...swaggerOptions })
  await addRoutes(app)
  await app.ready()
  const document = app.swagger()
  t.strictSame(
    await new Validator().validate(structuredClone(document)),
    { valid: true },
    `valid as ${version}`
  )
  t.notMatch(JSON.stringify(document), /x-problem-details/)
  return document
}

const responsesOf = ({ paths }, path = '/') => Object.values(paths[path])[0].responses
const titlesOf = ({ content }) =>
  (content[problemJson].schema.anyOf ?? [content[problemJson].schema]).map(
    ({ title, $ref }) => title ?? $ref.split('/').at(-1)
  )

t.test(
  'a scope’s problems are documented for its later routes and those beneath, and for no others',
  async (t) => {
    for (const version of Object.keys(dialects)) {
      const document = await documentOf(
        t,
        (app) => {
          app.register(async (scope) => {
            scope.get('/before', ok).declareProblems(403).get('/after', ok)
            scope.register(async (child) => child.declareProblems(402).get('/child', ok))
            scope.register(async (sibling) => sibling.get('/sibling', ok))
          })
          app.register(async (other) => other.get('/other', ok)).get('/root', ok)
        },
        { version }
      )
      t.strictSame(
        Object.fromEntries(
          Object.keys(document.paths).map((path) => [path, Object.keys(responsesOf(document, path)).join()])
        ),
        {
          '/root': '200,500',
          '/before': '200,500',
          '/after': '200,403,500',
          '/child': '200,402,403,500',
          '/sibling': '200,403,500',
          '/other': '200,500'
        },
        version
      )
    }
  }
)

t.test('a scope’s and a route’s problems of one status are a union, with a named example each', async (t) => {
  for (const isZod of [false, true]) {
    const addRoutes = (app) => {
      if (isZod) app.setSerializerCompiler(zodProvider.serializerCompiler)
      app
        .declareProblems(Replayed, Locked)
        .get('/', { schema: { response: problemResponses(Locked, '4xx') } }, ok)
      app.get('/range', { schema: { response: problemResponses('4xx') } }, ok)
    }
    const document = await documentOf(t, addRoutes, {
      transform: isZod ? zodProvider.jsonSchemaTransform : undefined
    })
    const conflict = responsesOf(document)[409]
    t.strictSame(
      [titlesOf(conflict), conflict.description],
      [['Locked', 'Replayed'], 'Locked; Replayed'],
      label(isZod)
    )
    t.match(conflict.content[problemJson], {
      example: undefined,
      examples: {
        Locked: { summary: 'Locked', value: { type: '/locked' } },
        Replayed: { value: { type: '/replayed' } }
      }
    })
    t.strictSame(titlesOf(responsesOf(document, '/range')[409]), ['Replayed', 'Locked'], label(isZod))
  }
})

t.test('problems with one title, or a title in another script, each keep their example', async (t) => {
  const twin = defineProblem({ type: '/twin', title: 'Locked', status: 409 })
  const response = problemResponses(Locked, twin, declare('重複'))
  const document = await documentOf(t, (app) => app.get('/', { schema: { response } }, ok))
  t.strictSame(Object.keys(responsesOf(document)[409].content[problemJson].examples), [
    'Locked',
    'Locked2',
    'Problem'
  ])
})

t.test('a scope’s declaration changes no response, and hides no schema that filters a body', async (t) => {
  const app = (await buildApp(t)).declareProblems(403, 'default')
  app.get('/', { schema: { response: { '4xx': object({ id: integer() }) } } }, (request, reply) =>
    reply.code(403).send({ id: 7, hash: 'x' })
  )
  t.equal((await app.inject('/')).body, '{"id":7}')
})

t.test('without documentProblems, nothing of a scope’s declaration is published', async (t) => {
  const document = await documentOf(t, (app) => app.declareProblems(403).get('/', ok), {
    transformObject: undefined
  })
  t.strictSame(Object.keys(responsesOf(document)), ['200'])
})

t.test('an item can give a status its description and headers', async (t) => {
  for (const [library, seconds] of Object.entries({
    plain: integer({ description: 'Seconds.' }),
    TypeBox: Type.Integer({ description: 'Seconds.' }),
    'TypeBox 1': Type1.Integer({ description: 'Seconds.' }),
    Zod: z.int().positive().describe('Seconds.')
  })) {
    const item = { status: 429, description: 'Slow down', headers: { 'retry-after': seconds } }
    for (const version of Object.keys(dialects)) {
      const addRoutes = (app) => {
        app.get('/route', { schema: { response: problemResponses(item) } }, ok)
        app.register(async (scope) => scope.declareProblems(item).get('/scope', ok))
      }
      const document = await documentOf(t, addRoutes, {
        version,
        options: { responses: [{ ...item, status: 503 }] }
      })
      const header = version === '2' ? { type: 'integer' } : { schema: { type: 'integer' } }
      const expected = {
        description: 'Slow down',
        headers: { 'retry-after': { ...header, description: 'Seconds.' } }
      }
      for (const path of ['/route', '/scope'])
        t.hasStrict(
          responsesOf(document, path),
          { 429: expected, 503: expected },
          label(library, version, path)
        )
    }
  }
})

t.test('a wrong item fails at once, with a message that names it', async (t) => {
  const app = await buildApp(t)
  for (const [item, message] of [
    [200, 'each argument must be a status'],
    [Locked(), '"type" is unknown'],
    [{ status: 200 }, '"status" must be'],
    [{ status: 429, header: {} }, '"header" is unknown'],
    [{ status: 429, description: 1 }, '"description" must be'],
    [{ status: 429, headers: { 'retry-after': 30 } }, '"headers" must have a schema']
  ]) {
    t.throws(() => app.declareProblems(item), { message: `declareProblems: ${message}` }, message)
    t.throws(() => problemResponses(item), { message: `problemResponses: ${message}` }, message)
  }
  for (const extensions of ['x', text(), object({ status: text() })])
    t.throws(() => documentProblems({ openapi: '3.1.0' }, { extensions }), /"extensions"/, label(extensions))
})

t.test('the members that customize adds are in every problem’s schema and example', async (t) => {
  for (const extensions of [
    z.object({ region: z.enum(['eu']), retries: z.int().positive().nullish() }),
    allRequired({ region: { const: 'eu' } })
  ]) {
    for (const version of Object.keys(dialects)) {
      for (const named of [false, true]) {
        const schema = { body: allRequired({ sku: text() }), response: problemResponses(404, Locked) }
        const document = await documentOf(t, (app) => app.post('/', { schema }, ok), {
          version,
          options: { extensions, named }
        })
        const shared = document.definitions ?? document.components.schemas
        for (const status of [400, 404, 409, 500]) {
          const response = responsesOf(document)[status]
          const { schema, example } = response.content?.[problemJson] ?? response
          const { properties, required } = schema.$ref ? shared[schema.$ref.split('/').at(-1)] : schema
          t.strictSame(
            ['region' in properties, required.includes('region'), version === '2' || example.region],
            [true, true, version === '2' || 'eu'],
            label(version, named, status)
          )
        }
      }
    }
  }
})

t.test('extensions with keywords that an older version lacks still give a valid document', async (t) => {
  const Modern = declare(
    'Modern',
    409,
    object({
      old: text({
        $comment: 'Going.',
        deprecated: true,
        writeOnly: false,
        externalDocs: { url: 'https://example.org/' }
      }),
      inner: object(
        { any: true },
        { unevaluatedProperties: false, required: [], dependentRequired: {}, if: {}, then: {} }
      ),
      list: { type: 'array', minContains: 1 },
      empty: { type: 'array', items: true },
      tree: Type.Recursive((self) => Type.Object({ children: Type.Array(self) })),
      user: { $ref: 'User#' }
    })
  )
  for (const version of Object.keys(dialects)) {
    const addRoutes = (app) => {
      app.addSchema({ $id: 'User', ...object({ id: integer() }) })
      app.register(async (scope) => scope.declareProblems(Modern).get('/scope', ok))
      if (version !== '3.1') app.get('/', { schema: { response: problemResponses(Modern) } }, ok)
    }
    const response = responsesOf(await documentOf(t, addRoutes, { version }), '/scope')[409]
    const { old, user } = (response.content?.[problemJson] ?? response).schema.properties
    t.match(
      [old.deprecated, old.externalDocs.url, user.$ref],
      [version === '2' ? undefined : true, /example/, /^#.*def-0$/],
      version
    )
  }
})

t.test(
  'a default response that is a reference is copied for a new status, and not referred to',
  async (t) => {
    const body = object({ message: text() })
    const operation = (prefix, name) => ({ get: { responses: { default: { $ref: `${prefix}${name}` } } } })
    const paths = (prefix) => ({ '/': operation(prefix, 'Failure'), '/twice': operation(prefix, 'Again') })
    const shared = (prefix, content) => ({
      Failure: { description: 'Failed', ...content },
      Again: { $ref: `${prefix}Failure` }
    })
    const prefix = '#/components/responses/'
    const responses = shared(prefix, { content: { 'application/json': { schema: body } } })
    const modern = documentProblems({
      openapi: '3.0.3',
      info,
      paths: paths(prefix),
      components: { responses }
    })
    t.strictSame(Object.keys(responsesOf(modern)[500].content), ['application/json', problemJson])
    const { Failure } = shared('', { schema: body })
    const old = documentProblems({
      swagger: '2.0',
      info,
      paths: { '/': operation('#/responses/', 'Failure') },
      responses: { Failure }
    })
    for (const document of [modern, old])
      t.strictSame(await new Validator().validate(document), { valid: true })
  }
)

t.test('the example of a validation problem names a field that the operation has, or none', async (t) => {
  const addRoutes = (app) => {
    app.addSchema({ $id: 'Order', ...allRequired({ sku: text({ title: 'SKU' }) }) })
    app.post('/body', { schema: { body: { $ref: 'Order#' } } }, ok)
    app.get('/query', { schema: { querystring: allRequired({ page: integer() }) } }, ok)
    app.post('/none', { schema: { body: object({}) } }, ok)
  }
  for (const format of ['fields', 'pointers']) {
    const app = await buildApp(t, { validation: { format } })
    addRoutes(app)
    const document = await documentOf(t, addRoutes, { plugin: { validation: { format } } })
    const errorsOf = (path) => responsesOf(document, path)[400].content[problemJson].example.errors
    t.strictSame(
      errorsOf('/body'),
      (await app.inject({ method: 'POST', url: '/body', payload: {} })).json().errors,
      format
    )
    t.strictSame(errorsOf('/query'), (await app.inject('/query')).json().errors, format)
    t.equal(errorsOf('/none'), undefined, format)
  }
})

for (const version of Object.keys(dialects)) {
  t.test(
    `a scope’s recursive problem and headers of any schema give a valid document of ${version}`,
    async (t) => {
      const tree = Type.Recursive((self) => Type.Object({ children: Type.Array(self) }))
      const Nested = declare('Nested', 409, Type.Object({ tree, user: Type.Object({}, { $id: 'User' }) }))
      const headers = {
        'x-window': Type.Union([Type.Literal('hour'), Type.Literal('day')]),
        'x-reason': z.string().nullable(),
        'x-plan': { $ref: 'Plan#' }
      }
      const addRoutes = (app) => {
        app.addSchema({ $id: 'Plan', type: 'string' })
        app.get('/own', { schema: { response: problemResponses({ status: 429, headers }) } }, ok)
        app.declareProblems(Nested, { status: 402, headers })
        app.get('/', ok).get('/other', ok)
      }
      const document = await documentOf(t, addRoutes, { version })
      t.strictSame(Object.keys(responsesOf(document)[402].headers), Object.keys(headers))
    }
  )
}
