import swagger from '@fastify/swagger'
import { Validator } from '@seriousme/openapi-schema-validator'
import { Type } from '@sinclair/typebox'
import * as zodProvider from 'fastify-type-provider-zod'
import t from 'tap'
import { parse } from 'yaml'
import { z } from 'zod'
import problemPlugin, {
  defineProblem,
  documentProblems,
  envelopePlugin,
  ProblemDetailsSchema,
  problemResponses
} from 'fastify-problem-details'
import { buildApp, problemOf } from '../support/app.js'
import { exampleApp } from '../support/example.js'
import { label } from '../support/label.js'

const info = { title: 'API', version: '1' }
const dialects = {
  '3.0': { openapi: { openapi: '3.0.3', info } },
  3.1: { openapi: { openapi: '3.1.0', info } },
  '2.0': { swagger: { info } }
}
const pointers = { validation: { status: 422, format: 'pointers' } }
const problemJson = 'application/problem+json'
const ref = (name) => ({ $ref: `#/components/schemas/${name}` })

const Short = defineProblem({
  type: '/short',
  title: 'Short',
  status: 409,
  extensions: Type.Object({
    left: Type.Integer({ exclusiveMinimum: 0, examples: [1] }),
    kind: Type.Literal('a'),
    until: Type.Union([Type.String(), Type.Null()]),
    by: Type.Record(Type.String(), Type.Number())
  })
})
const Locked = defineProblem({
  type: '/locked',
  title: 'Locked',
  status: 409,
  extensions: z.object({
    owner: z.string().nullable(),
    fee: z.object({ cents: z.number() }).meta({ id: 'Money' }).optional()
  })
})

async function isValid(t, app, version) {
  await app.ready()
  const document = app.swagger()
  const validator = new Validator()
  t.strictSame(await validator.validate(structuredClone(document)), { valid: true })
  t.equal(validator.version, version)
  t.strictSame(parse(app.swagger({ yaml: true })), document)
  t.notMatch(JSON.stringify(document), /x-problem-details|"errorMessage":(?!\{"type|\["The )/)
  return document
}

async function documented(t, swaggerOptions, options) {
  const app = await buildApp(t, options)
  await app.register(swagger, { transformObject: documentProblems, ...swaggerOptions })
  return app
}

for (const [version, document] of Object.entries(dialects)) {
  t.test(`the example's document is valid as ${version}`, async (t) => {
    for (const problems of [{}, pointers])
      await isValid(t, await exampleApp(t, { document, problems }), version)
  })

  t.test(`unions, shared schemas and envelopes are valid as ${version}`, async (t) => {
    const app = await documented(t, document)
    app.addSchema(ProblemDetailsSchema)
    app.post(
      '/a',
      {
        schema: {
          body: Type.Object({}),
          response: { 404: { $ref: 'ProblemDetails#' }, ...problemResponses(400, Short, Locked) }
        }
      },
      () => ''
    )
    app.get('/b', { schema: { response: problemResponses(Short) } }, () => '')
    app.register(async (scope) =>
      scope
        .register(envelopePlugin, { alwaysOk: true })
        .get('/c', { schema: { response: { 200: Type.Object({}) } } }, () => '')
    )
    t.notMatch(JSON.stringify(await isValid(t, app, version)), /def-0/)
  })
}

for (const version of ['3.0', '3.1']) {
  t.test(`documentProblems composes with the Zod provider's transforms as ${version}`, async (t) => {
    const transformObject = (input) => documentProblems(zodProvider.jsonSchemaTransformObject(input))
    const app = await documented(
      t,
      { ...dialects[version], transform: zodProvider.jsonSchemaTransform, transformObject },
      pointers
    )
    app
      .setValidatorCompiler(zodProvider.validatorCompiler)
      .setSerializerCompiler(zodProvider.serializerCompiler)
    const response = { 201: z.object({ id: z.number() }), ...problemResponses(404, Short, Locked) }
    app.post('/', { schema: { body: z.object({ a: z.string() }), response } }, (request, reply) =>
      reply.problem(Locked({ owner: null }))
    )

    const { responses } = (await isValid(t, app, version)).paths['/'].post
    t.strictSame(Object.keys(responses), ['201', '400', '404', '409', '413', '415', '422', '500'])
    t.strictSame(responses[404].content[problemJson].schema, ref('ProblemDetails'))
    t.ok(Locked.is(problemOf(t, await app.inject({ method: 'POST', url: '/', payload: { a: '' } }), 409)))
  })
}

t.test('each operation gains the failures that it can have, and keeps its own', async (t) => {
  const app = await documented(t, dialects['3.0'])
  const own = Type.Object({ errorMessage: Type.String() }, { description: 'Mine' })
  app.addSchema(ProblemDetailsSchema)
  app.get('/plain/:id', () => '')
  app.get(
    '/query',
    {
      schema: {
        querystring: Type.Object({ q: Type.String({ errorMessage: 'No.' }) }),
        response: {
          400: own,
          403: { ...ProblemDetailsSchema, $id: undefined },
          404: { $ref: 'ProblemDetails#' }
        }
      }
    },
    () => ''
  )
  app.post(
    '/body',
    { schema: { body: own, response: problemResponses(400, Short, Locked, Short) } },
    () => ''
  )
  app.register(
    async (scope) =>
      scope
        .register(problemPlugin, pointers)
        .get('/:id', { schema: { params: Type.Object({ id: Type.Integer() }) } }, () => ''),
    { prefix: '/v2' }
  )
  const { paths, components } = await isValid(t, app, '3.0')

  t.strictSame(Object.keys(paths['/plain/{id}'].get.responses), ['200', '500'])
  const query = paths['/query'].get.responses
  t.match(query[400], {
    description: 'Mine',
    content: {
      'application/json': { schema: { properties: { errorMessage: { type: 'string' } } } },
      [problemJson]: { schema: ref('ValidationProblemDetails') }
    }
  })
  for (const status of [403, 404])
    t.match(
      query[status].content,
      {
        'application/json': undefined,
        [problemJson]: { schema: ref('ProblemDetails'), example: { status } }
      },
      label(status)
    )

  const body = paths['/body'].post.responses
  t.strictSame(Object.keys(body), ['200', '400', '409', '413', '415', '500'])
  t.strictSame(body[400].content[problemJson].schema, {
    anyOf: [ref('ProblemDetails'), ref('ValidationProblemDetails')]
  })
  t.strictSame(
    body[409].content[problemJson].schema.anyOf.map(({ properties }) => properties.type.enum),
    [['/short'], ['/locked']]
  )

  t.strictSame(
    paths['/v2/{id}'].get.responses[422].content[problemJson].schema,
    ref('PointerValidationProblemDetails')
  )
  t.equal(components.schemas.PointerValidationProblemDetails.properties.errors.type, 'array')
})

t.test('a component of the app’s keeps its name', async (t) => {
  const app = await documented(t, {
    openapi: { info, components: { schemas: { ProblemDetails: { type: 'string' } } } }
  })
  const { paths, components } = await isValid(
    t,
    app.get('/', () => ''),
    '3.0'
  )
  t.strictSame(components.schemas.ProblemDetails, { type: 'string' })
  t.strictSame(paths['/'].get.responses[500].content[problemJson].schema, ref('Rfc9457ProblemDetails'))
})

t.test('a declared problem gives a plain init, and a bad declaration says what is wrong', async (t) => {
  t.strictSame(Locked({ owner: 'a', status: 200 }), {
    type: '/locked',
    title: 'Locked',
    status: 409,
    owner: 'a'
  })
  t.strictSame([Locked.is(Short()), Locked.is(null), Short.is({ type: '/short' })], [false, false, true])
  const identity = { type: '/a', title: 'A', status: 400 }
  for (const wrong of [
    { type: '' },
    { title: 1 },
    { status: 200 },
    { description: 1 },
    { extensions: Type.String() },
    { extensions: Type.Object({ status: Type.String() }) }
  ]) {
    t.throws(
      () => defineProblem({ ...identity, ...wrong }),
      { message: `"${Object.keys(wrong)[0]}"` },
      label(wrong)
    )
  }
  t.throws(() => problemResponses(200), /problemResponses/)
})

t.test('a schema that builds on the shared one is a problem too', async (t) => {
  const app = await documented(t, dialects['3.0'])
  app.addSchema(ProblemDetailsSchema)
  const response = {
    200: { type: 'object', properties: { status: { $ref: 'ProblemDetails#/properties/status' } } },
    402: { allOf: [{ $ref: 'ProblemDetails#' }, { type: 'object' }] },
    ...problemResponses(Locked)
  }
  const { responses } = (
    await isValid(
      t,
      app.get('/', { schema: { response } }, () => ''),
      '3.0'
    )
  ).paths['/'].get
  t.strictSame(
    responses[200].content['application/json'].schema.properties.status,
    ref('ProblemDetails/properties/status')
  )
  t.strictSame(Object.keys(responses[402].content), [problemJson])
  t.match(responses[409].content[problemJson].schema.properties, {
    owner: { type: 'string', nullable: true },
    fee: { allOf: [{ required: ['cents'] }] }
  })
})

t.test('what a route declares for its errors is documented as it is sent', async (t) => {
  const own = { type: 'object', properties: { reason: { type: 'string' } } }
  const csv = { content: { 'text/csv': { schema: { type: 'string' } } } }
  async function responsesOf(response, options, isInEnvelope) {
    const app = await buildApp(t, options)
    await app.register(swagger, { ...dialects[3.1], transformObject: documentProblems })
    if (isInEnvelope) await app.register(envelopePlugin)
    await app.post('/', { schema: { body: own, response } }, () => ({})).ready()
    return app.swagger().paths['/'].post.responses
  }
  const json = 'application/json'

  for (const [response, options, isInEnvelope, status, mediaTypes] of [
    [{ default: own }, {}, false, 400, [json, problemJson]],
    [{ 404: own }, { rewriteBodies: true }, false, 404, [problemJson]],
    [{ 404: own }, { rewriteBodies: () => false }, false, 404, [json, problemJson]],
    [{ 422: csv }, {}, true, 422, [json, 'text/csv']]
  ]) {
    t.strictSame(
      Object.keys((await responsesOf(response, options, isInEnvelope))[status].content),
      mediaTypes,
      label(response)
    )
  }
  const { anyOf } = (await responsesOf({ default: own }, {}, true)).default.content[json].schema
  t.strictSame(
    anyOf.map(({ properties }) => properties.success.enum),
    [[true], [false]]
  )
})

t.test('extensions of models that all refer to each other give a small and valid document', async (t) => {
  const names = [...'abcdefg']
  const models = {}
  for (const name of names) {
    const links = names.map((other) => [other, z.lazy(() => models[other]).optional()])
    models[name] = z.object({ id: z.int(), ...Object.fromEntries(links) })
  }
  const Tangled = defineProblem({
    type: '/tangled',
    title: 'Tangled',
    status: 409,
    extensions: z.object(models)
  })
  t.ok(JSON.stringify(Tangled.extensions).length < 100_000)
  t.equal(Tangled.extensions.properties.g.properties.id.type, 'integer')
  for (const [version, dialect] of Object.entries(dialects)) {
    const app = await documented(t, dialect)
    app.get('/', { schema: { response: problemResponses(Tangled) } }, () => 'ok')
    await isValid(t, app, version)
  }
})
