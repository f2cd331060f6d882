import { Type, TypeBoxValidatorCompiler } from '@fastify/type-provider-typebox'
import Ajv from 'ajv'
import ajvErrors from 'ajv-errors'
import { validatorCompiler as zodCompiler } from 'fastify-type-provider-zod'
import Joi from 'joi'
import t from 'tap'
import * as typebox1 from 'typebox-provider-6'
import { z } from 'zod'
import problemPlugin from 'fastify-problem-details'
import { bareApp, buildApp, errorLines, errorWith, problemOf } from '../support/app.js'
import { label } from '../support/label.js'
import { allRequired, errorsFor, integer, object, post, text } from '../support/validation.js'

const typeboxSchemas = (T) => ({
  body: T.Object(
    {
      name: T.String(),
      items: T.Array(T.Object({ price: T.Number({ minimum: 0 }) })),
      size: T.Union([T.Literal('s'), T.Literal('m')])
    },
    { additionalProperties: false }
  ),
  querystring: T.Object({ page: T.Integer({ minimum: 1 }) })
})

const sentences = {
  name: ['The name field is required.'],
  'items[0].price': ['The price field must be at least 0.'],
  size: ['The size field must be "s" or "m".'],
  extra: ['The extra field is not allowed.'],
  page: ['The page field must be at least 1.']
}

const ownAjv = new Ajv({ allErrors: true, coerceTypes: true })

const validators = {
  Zod: [
    zodCompiler,
    {
      body: z.strictObject({
        name: z.string(),
        items: z.array(z.object({ price: z.number().min(0) })),
        size: z.enum(['s', 'm'])
      }),
      querystring: z.object({ page: z.coerce.number().min(1) })
    }
  ],
  '@sinclair/typebox': [TypeBoxValidatorCompiler, typeboxSchemas(Type)],
  'typebox 1.x': [typebox1.TypeBoxValidatorCompiler, typeboxSchemas(typebox1.Type)],
  'an AJV of the app’s': [({ schema }) => ownAjv.compile(schema), typeboxSchemas(Type)],
  Joi: [
    ({ schema }) =>
      (data) =>
        schema.validate(data, { abortEarly: false }),
    {
      body: Joi.object({
        name: Joi.string().required(),
        items: Joi.array().items(Joi.object({ price: Joi.number().min(0) })),
        size: Joi.valid('s', 'm')
      }),
      querystring: Joi.object({ page: Joi.number().min(1) })
    }
  ]
}

const factory = (compiler) => ({ compilersFactory: { buildValidator: () => compiler } })

const means = {
  'set before': (t, compiler) => [bareApp(t).setValidatorCompiler(compiler).register(problemPlugin)],
  'set after': async (t, compiler) => [(await buildApp(t)).setValidatorCompiler(compiler)],
  'in a server option': (t, compiler) => [
    bareApp(t, { schemaController: factory(compiler) }).register(problemPlugin)
  ],
  'in a controller set before': (t, compiler) => [
    bareApp(t).setSchemaController(factory(compiler)).register(problemPlugin)
  ],
  'in a controller set after': async (t, compiler) => [
    (await buildApp(t)).setSchemaController(factory(compiler))
  ],
  'on the route': (t, validatorCompiler) => [bareApp(t).register(problemPlugin), { validatorCompiler }]
}

for (const [name, [compiler, schema]] of Object.entries(validators)) {
  for (const [how, arrange] of Object.entries(means)) {
    t.test(`${name}, ${how}, stays in charge and gives the same keys`, async (t) => {
      const [app, routeOptions] = await arrange(t, compiler)
      await app.after()
      app.addSchema({ $id: 'unrelated' }).post('/', { schema, ...routeOptions }, () => 'ok')
      const { errors } = problemOf(
        t,
        await post(app, { items: [{ price: -1 }], size: 'x', extra: 1 }, '/?page=0'),
        400
      )
      if (name === 'Joi') t.strictSame(Object.keys(errors).sort(), Object.keys(sentences).sort())
      else t.strictSame(errors, sentences)
      t.equal((await post(app, { name: 'a', items: [], size: 's' }, '/?page=1')).body, 'ok')
      t.strictSame(errorLines(app.lines), [])
    })
  }
}

const withCompiler = (compiler) => ({ prepare: (app) => app.setValidatorCompiler(compiler) })

t.test('Zod keeps the messages that the app wrote', async (t) => {
  const schema = z.object({ 'a/b': z.string().min(2, 'Invalid SKU'), mail: z.email(), n: z.int().positive() })
  t.strictSame(await errorsFor(t, schema, { 'a/b': '', mail: 'x', n: 0 }, withCompiler(zodCompiler)), {
    'a/b': ['Invalid SKU'],
    mail: ['The mail field must be a valid email address.'],
    n: ['The n field must be greater than 0.']
  })
  t.strictSame(await errorsFor(t, schema, [], withCompiler(zodCompiler)), {
    '': ['The request body must be an object.']
  })
})

t.test('Joi’s message loses the submitted value', async (t) => {
  const errors = await errorsFor(
    t,
    Joi.object({ pin: Joi.string().pattern(/^\d+$/) }),
    { pin: 'secret' },
    withCompiler(validators.Joi[0])
  )
  t.strictSame(errors, { pin: ['"pin" fails to match the required pattern: /^\\d+$/'] })
})

t.test('a hand-made validator’s message is about the whole part', async (t) => {
  for (const error of [new Error('Not today.'), 'Not today.']) {
    t.strictSame(
      await errorsFor(
        t,
        {},
        {},
        withCompiler(() => () => ({ error }))
      ),
      { '': ['Not today.'] },
      label(error)
    )
  }
})

t.test('an $async schema lists every field, and its keywords run once', async (t) => {
  let runs = 0
  const validate = async (_, name) => (
    runs++,
    name === 'down' ? Promise.reject(new Error('secret')) : name !== 'taken'
  )
  const app = await buildApp(
    t,
    {},
    { ajv: { onCreate: (ajv) => ajv.addKeyword({ keyword: 'free', async: true, validate }) } }
  )
  const body = allRequired(
    { name: text({ free: true }), age: integer(), other: { not: { free: true } } },
    { $async: true }
  )
  app.post('/', { schema: { body, querystring: object({ page: integer() }) } }, () => 'ok')

  t.strictSame(
    problemOf(t, await post(app, { name: 'taken', age: 'x', other: 'taken' }, '/?page=x'), 400).errors,
    {
      name: ['The name field is not valid.'],
      age: ['The age field must be an integer.'],
      page: ['The page field must be an integer.']
    }
  )
  t.equal(runs, 1)
  t.notMatch(problemOf(t, await post(app, { name: 'down', age: 1, other: 1 }), 500), { detail: String })
  t.match(errorLines(app.lines), [{ err: { message: 'secret' } }])
})

t.test('a validator that turns out to return a promise is not asked ahead of Fastify again', async (t) => {
  const app = await buildApp(t)
  let runs = 0
  const validatorCompiler = ({ httpPart }) =>
    httpPart === 'body' ? () => ({ error: new Error('No.') }) : () => Promise.resolve(++runs)
  app.post('/', { schema: { body: {}, querystring: {} }, validatorCompiler }, () => 'ok')
  for (let count = 0; count < 3; count++) problemOf(t, await post(app, {}), 400)
  t.equal(runs, 1)
})

t.test(
  'a validation error that the app raises is not taken for Fastify’s refusal of a valid body',
  async (t) => {
    const app = await buildApp(t)
    const validation = [{ instancePath: '/email', keyword: 'unique', params: {}, message: 'is taken' }]
    app.post('/', { schema: { body: object({ email: text(), tags: { type: 'array' } }) } }, () => {
      throw errorWith({ statusCode: 400, code: 'FST_ERR_VALIDATION', validationContext: 'body', validation })
    })
    t.strictSame((await post(app, { email: 'a' })).json().errors, { email: ['The email field is taken.'] })
  }
)

t.test('a validator that breaks is an unexpected error', async (t) => {
  for (const validate of [
    () => JSON.parse('secret'),
    async () => null.secret,
    () => Promise.reject(errorWith({ code: 'ECONNREFUSED' }))
  ]) {
    const app = await buildApp(t)
    app.post('/', { schema: { body: {} }, validatorCompiler: () => validate }, () => 'ok')
    t.notMatch(JSON.stringify(problemOf(t, await post(app, {}), 500)), /secret/, label(validate))
    t.equal(errorLines(app.lines).length, 1, label(validate))
  }
})

t.test('Zod’s unions and formats give one useful answer, with the provider or without', async (t) => {
  const schema = z.object({
    choice: z.union([z.literal('a'), z.literal('b'), z.literal('c')]),
    text: z.union([z.string(), z.null()]),
    inner: z.union([z.object({ x: z.string() }), z.null()]),
    tagged: z.discriminatedUnion('kind', [
      z.object({ kind: z.literal('a') }),
      z.object({ kind: z.literal('b') })
    ]),
    day: z.iso.date(),
    code: z.string().startsWith('a'),
    parsed: z.preprocess(JSON.parse, z.object({ x: z.number().min(5) }))
  })
  const body = {
    choice: 'x',
    text: 1,
    inner: {},
    tagged: { kind: 'x' },
    day: 'x',
    code: 'x',
    parsed: '{"x":1}'
  }
  for (const compiler of [zodCompiler, () => (data) => schema.safeParse(data)]) {
    t.strictSame(
      await errorsFor(t, schema, body, withCompiler(compiler)),
      {
        choice: ['The choice field must be one of "a", "b" or "c".'],
        text: ['The text field must be a string.'],
        'inner.x': ['The x field is required.'],
        'tagged.kind': ['The kind field must be "a" or "b".'],
        day: ['The day field must be a valid ISO date.'],
        code: ['The code field must start with "a".'],
        'parsed.x': ['The x field must be at least 5.']
      },
      label(compiler)
    )
  }
})

t.test('TypeBox’s compilers list every field, and no branch that the tag rules out', async (t) => {
  const names = [...'abcdefghijkl']
  for (const { Type: T, TypeBoxValidatorCompiler: compiler } of [
    { Type, TypeBoxValidatorCompiler },
    typebox1
  ]) {
    const union = T.Union(names.map((name) => T.Object({ kind: T.Literal(name), [name]: T.String() })))
    t.strictSame(
      await errorsFor(t, union, { kind: 'l' }, withCompiler(compiler)),
      {
        l: ['The l field is required.']
      },
      label(T)
    )
    const many = T.Intersect(names.map((name) => T.Object({ [name]: T.String() })))
    t.strictSame(Object.keys(await errorsFor(t, many, {}, withCompiler(compiler))), names, label(T))
  }
})

t.test('a $data rule in a schema that only the app’s AJV has does not repeat the password', async (t) => {
  const ajv = new Ajv({ $data: true }).addSchema(
    object({ again: { const: { $data: '1/password' } } }),
    'signUp'
  )
  const errors = await errorsFor(
    t,
    { $ref: 'signUp' },
    { password: 'secret', again: 'x' },
    withCompiler(({ schema }) => ajv.compile(schema))
  )
  t.strictSame(errors, { again: ['The again field must match the password field.'] })
})

t.test('Zod’s other stock messages become sentences, and a refinement keeps its own', async (t) => {
  const schema = z.object({
    step: z.number().multipleOf(5),
    name: z.string().max(2),
    tags: z.record(z.string().min(2), z.number()),
    even: z.number().refine((value) => value % 2 === 0, 'Give an even number.')
  })
  const prepare = (app) => app.setValidatorCompiler(zodCompiler)
  t.match(await errorsFor(t, schema, { step: 1, name: 'abc', tags: { a: 1 }, even: 1 }, { prepare }), {
    step: ['The step field must be a multiple of 5.'],
    name: ['The name field must be at most 2 characters long.'],
    'tags.a': [/name/],
    even: ['Give an even number.']
  })
})

t.test('an AJV of the app’s with ajv-errors keeps its messages and each field’s key', async (t) => {
  const ajv = ajvErrors(new Ajv({ allErrors: true }))
  const prepare = (app) => app.setValidatorCompiler(({ schema }) => ajv.compile(schema))
  const schema = allRequired({ a: text(), b: text() }, { errorMessage: { required: 'Fill it in.' } })
  t.strictSame(await errorsFor(t, schema, {}, { prepare }), { a: ['Fill it in.'], b: ['Fill it in.'] })
})

t.test('a schema that only the app’s validator understands keeps that validator’s words', async (t) => {
  const validate = () => ({ error: [{ path: ['a'], message: 'Not a word.' }] })
  const prepare = (app) => app.setValidatorCompiler(() => validate)
  const schema = object({ a: text({ pattern: '(?P<word>x)' }) })
  t.strictSame(await errorsFor(t, schema, { a: 'y' }, { prepare }), { a: ['Not a word.'] })
})
