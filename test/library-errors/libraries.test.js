import { createRequire } from 'node:module'
import Ajv from 'ajv'
import { type } from 'arktype'
import * as Schema from 'effect/Schema'
import t from 'tap'
import * as v from 'valibot'
import * as yup from 'yup'
import { z } from 'zod'
import { ValidationErrors } from 'fastify-problem-details'
import { bareApp, buildApp, problemOf, respond, throwing } from '../support/app.js'
import { label } from '../support/label.js'
import { allRequired, errorsFor, post, text } from '../support/validation.js'

const body = { password: 'hunter2', items: [{ price: 'free' }], size: 'x' }

const standard = {
  Valibot: v.object({
    name: v.string(),
    password: v.pipe(v.string(), v.regex(/\d\d/)),
    items: v.array(v.object({ price: v.number() })),
    size: v.picklist(['m', 's'])
  }),
  ArkType: type({
    name: 'string',
    password: /\d\d/,
    items: type({ price: 'number' }).array(),
    size: "'s' | 'm'"
  }),
  Effect: Schema.toStandardSchemaV1(
    Schema.Struct({
      name: Schema.String,
      password: Schema.String.check(Schema.isPattern(/\d\d/)),
      items: Schema.Array(Schema.Struct({ price: Schema.Number })),
      size: Schema.Literals(['m', 's'])
    })
  ),
  Zod: z.object({
    name: z.string(),
    password: z.string().regex(/\d\d/),
    items: z.array(z.object({ price: z.number() })),
    size: z.enum(['m', 's'])
  })
}

const issuesOf = (schema, data) => schema['~standard'].validate(data).issues
const withValidator = (validate) => ({
  prepare: (app) =>
    app.setValidatorCompiler(
      ({ schema }) =>
        (data) =>
          validate(schema, data)
    )
})
const byStandardSchema = withValidator((schema, data) => ({ error: issuesOf(schema, data) }))

// As Fastify's manual wires it.
const byYup = withValidator((schema, data) => {
  try {
    return { value: schema.validateSync(data, { abortEarly: false, strict: true }) }
  } catch (error) {
    return { error }
  }
})

function checkErrors(t, { password, ...rest }) {
  t.strictSame(rest, {
    name: ['The name field is required.'],
    'items[0].price': ['The price field must be a number.'],
    size: ['The size field must be "m" or "s".']
  })
  t.match(password, { length: 1, 0: /^The password field (?!.*hunter2).*\\d\\d/ })
}

for (const [name, schema] of Object.entries(standard)) {
  t.test(`${name} gives the same keys and words, as a validator and inside a handler`, async (t) => {
    checkErrors(t, await errorsFor(t, schema, body, byStandardSchema))
    checkErrors(t, ValidationErrors.fromIssues(issuesOf(schema, body)).toJSON())
  })
}

t.test('Yup gives the same keys and words as other libraries', async (t) => {
  const schema = yup.object({
    name: yup.string().required(),
    password: yup.string().matches(/\d\d/),
    items: yup.array(yup.object({ price: yup.number() })),
    size: yup.string().oneOf(['m', 's'])
  })
  checkErrors(t, await errorsFor(t, schema, body, byYup))
})

t.test('each library’s stock limits become sentences', async (t) => {
  for (const [value, predicate, ...schemas] of [
    [
      'ab',
      'must be at least 3 characters long',
      yup.string().min(3),
      v.pipe(v.string(), v.minLength(3)),
      type('string >= 3')
    ],
    [
      'ab',
      'must be exactly 3 characters long',
      yup.string().length(3),
      v.pipe(v.string(), v.length(3)),
      type('string == 3')
    ],
    [
      [],
      'must have at least 1 item',
      yup.array().min(1),
      v.pipe(v.array(v.any()), v.nonEmpty()),
      type('string[] > 0')
    ],
    [
      5,
      'must be less than 5',
      yup.number().lessThan(5),
      v.pipe(v.number(), v.ltValue(5)),
      type('number < 5')
    ],
    [
      1.5,
      'must be an integer',
      yup.number().integer(),
      v.pipe(v.number(), v.integer()),
      type('number.integer')
    ],
    [3, 'must be a multiple of 2', v.pipe(v.number(), v.multipleOf(2)), type('number % 2')],
    [
      'x',
      'must be a valid email address',
      yup.string().email(),
      v.pipe(v.string(), v.email()),
      type('string.email')
    ],
    ['x', 'must start with "a"', v.pipe(v.string(), v.startsWith('a'))],
    ['x', 'must be "a"', v.literal('a'), type("'a'")],
    [true, 'must be a number or a string', v.union([v.number(), v.string()]), type('number | string')],
    ['x', 'has a value that is not allowed', yup.string().notOneOf(['x'])],
    [
      'x',
      'is not valid',
      yup.string().test(() => false),
      v.pipe(
        v.string(),
        v.check(() => false)
      )
    ]
  ]) {
    for (const a of schemas) {
      const [schema, setup] = yup.isSchema(a)
        ? [yup.object({ a }), byYup]
        : [a.kind === 'schema' ? v.object({ a }) : type({ a }), byStandardSchema]
      t.strictSame(
        await errorsFor(t, schema, { a: value }, setup),
        { a: [`The a field ${predicate}.`] },
        label(value, a)
      )
    }
  }
  for (const [schema, setup] of [
    [yup.object({}).noUnknown(), byYup],
    [v.strictObject({}), byStandardSchema],
    [type({ '+': 'reject' }), byStandardSchema]
  ]) {
    t.strictSame(
      await errorsFor(t, schema, { extra: 1 }, setup),
      {
        extra: ['The extra field is not allowed.']
      },
      label(schema)
    )
  }
})

t.test('the app’s own message is kept, even if it repeats the value', async (t) => {
  for (const message of ['Too weak.', 'hunter2 is too weak.']) {
    for (const [schema, setup] of [
      [yup.object({ a: yup.string().min(9, message) }), byYup],
      [v.object({ a: v.pipe(v.string(), v.minLength(9, message)) }), byStandardSchema],
      [type({ a: type('string >= 9').configure({ message }) }), byStandardSchema],
      [{}, withValidator(() => ({ error: [{ path: [{ key: 'a' }], message }] }))]
    ]) {
      t.equal((await errorsFor(t, schema, { a: 'hunter2' }, setup)).a[0], message, label(message, schema))
    }
  }
})

t.test('fromIssues takes a ZodError, and follows the options when it is sent', async (t) => {
  t.ok(ValidationErrors.fromIssues([]).isEmpty)
  const errors = ValidationErrors.fromIssues(
    z.object({ n: z.number().min(1) }).safeParse({ n: 0 }).error
  ).add('sku', 'Taken.')
  const validation = { format: 'pointers', message: ({ keyword, params }) => `${keyword} ${params.limit}` }
  t.strictSame(problemOf(t, await respond(t, throwing(errors), { validation }), 400).errors, [
    { detail: 'minimum 1', code: 'minimum', pointer: '#/n', limit: 1 },
    { detail: 'Taken.', code: 'custom', pointer: '#/sku' }
  ])
})

t.test('AJV’s JTD mode gets the same words', async (t) => {
  const schema = {
    properties: { a: { type: 'string' } },
    optionalProperties: { list: { elements: { type: 'uint8' } } }
  }
  for (const [data, expected] of [
    [{}, { a: ['The a field is required.'] }],
    [{ a: 'x', extra: 1 }, { extra: ['The extra field is not allowed.'] }],
    [{ a: 'x', list: 1 }, { list: ['The list field must be an array.'] }]
  ]) {
    const app = bareApp(t, { ajv: { mode: 'JTD', customOptions: { removeAdditional: false } } })
    app.register(import('fastify-problem-details')).post('/', { schema: { body: schema } }, () => 'ok')
    t.strictSame((await post(app, data)).json().errors, expected, label(data))
  }
})

t.test('a keyword that only the app’s AJV has keeps its error, in the CommonJS build too', async (t) => {
  const ajv = new Ajv({ allErrors: true }).addKeyword({
    keyword: 'loud',
    validate: () => false,
    error: { message: 'must be loud' }
  })
  const app = bareApp(t).register(createRequire(import.meta.url)('fastify-problem-details'))
  const schema = { body: allRequired({ a: text({ loud: true, minLength: 2 }) }) }
  app.post('/', { schema, validatorCompiler: (route) => ajv.compile(route.schema) }, () => 'ok')
  t.strictSame((await post(app, { a: 'x' })).json().errors, {
    a: ['The a field must be loud.', 'The a field must be at least 2 characters long.']
  })
})

t.test('a union, a bound and a constant are described truly in every library', async (t) => {
  const either = (...shapes) => z.union(shapes.map((shape) => z.object(shape)))
  const string = z.string()
  for (const [schema, value, expected] of [
    [
      either({ email: string }, { phone: string }),
      {},
      { '': 'The request body must include email or phone.' }
    ],
    [
      either({ email: string }, { phone: string }),
      { phone: 1 },
      { phone: 'The phone field must be a string.' }
    ],
    [
      either({ n: string, a: string }, { n: string, b: string }),
      {},
      { '': 'The request body must include a or b.', n: 'The n field is required.' }
    ],
    [
      either({ t: z.literal('a'), x: string }, { t: z.literal('b'), y: string }),
      { t: 'c' },
      { t: 'The t field must be "a" or "b".' }
    ],
    [
      v.object({ a: v.union([v.pipe(v.string(), v.email()), v.pipe(v.string(), v.url())]) }),
      { a: 'zzz' },
      { a: 'The a field does not match any of the allowed forms.' }
    ],
    [
      v.object({ a: v.pipe(v.string(), v.minValue('b')) }),
      { a: 'a' },
      { a: 'The a field must be at least b.' }
    ],
    [
      type({ kind: "'user'", name: 'string' }),
      { kind: 'x', name: 'user' },
      { kind: 'The kind field must be "user".' }
    ],
    [
      yup.object({ phone: yup.string().test('phone', '${path} must be a mobile number', () => false) }),
      { phone: '1' },
      { phone: 'phone must be a mobile number' }
    ]
  ]) {
    const validatorCompiler = () => (data) => {
      if (!schema.validateSync) return { error: schema['~standard'].validate(data).issues }
      try {
        return { value: schema.validateSync(data) }
      } catch (error) {
        return { error }
      }
    }
    const app = await buildApp(t)
    app.post('/', { schema: { body: {} }, validatorCompiler }, () => 'ok')
    const { errors } = problemOf(t, await post(app, value), 400)
    t.strictSame(
      errors,
      Object.fromEntries(Object.entries(expected).map(([key, one]) => [key, [one]])),
      label(schema)
    )
  }
})
