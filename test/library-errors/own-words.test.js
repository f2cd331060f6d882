// A message that the app wrote is sent as it is, and only a library's stock message is reworded.
import Ajv from 'ajv'
import { type } from 'arktype'
import * as Schema from 'effect/Schema'
import fc from 'fast-check'
import Joi from 'joi'
import t from 'tap'
import * as v from 'valibot'
import * as yup from 'yup'
import { z } from 'zod'
import { z as z3 } from 'zod-3'
import { ValidationErrors } from 'fastify-problem-details'
import { de } from 'fastify-problem-details/locales'
import { buildApp } from '../support/app.js'
import { compilers, using } from '../support/compilers.js'
import { label } from '../support/label.js'
import { errorsFor, object, post, text } from '../support/validation.js'

const never = () => false
const nothing = /^$/

const zodChecks = (z) => [
  (message) => z.string().min(99, message),
  (message) => z.string().email(message),
  (message) => z.string().regex(nothing, message),
  (message) => z.number({ message }),
  (message) => z.enum(['$'], { message }),
  (message) => z.string().refine(never, message)
]

/** For each library: its compiler, its object schema, and checks that no generated input passes. */
const libraries = {
  'Zod 4': [compilers.zodProvider, z.object, zodChecks(z)],
  'Zod 3': [compilers.zod3Provider, z3.object, zodChecks(z3)],
  Valibot: [
    compilers.standard,
    v.object,
    [
      (message) => v.pipe(v.string(), v.minLength(99, message)),
      (message) => v.pipe(v.string(), v.email(message)),
      (message) => v.pipe(v.string(), v.check(never, message)),
      (message) => v.number(message),
      (message) => v.picklist(['$'], message),
      (message) => v.custom(never, message)
    ]
  ],
  Yup: [
    compilers.yup,
    yup.object,
    [
      (message) => yup.string().min(99, message),
      (message) => yup.string().matches(nothing, message),
      (message) => yup.string().oneOf(['$'], message),
      (message) => yup.number().typeError(message),
      ...['mine', 'matches', 'length', 'min', 'required', 'oneOf', 'noUnknown', 'is-value'].map(
        (name) => (message) => yup.string().test(name, message, never)
      )
    ]
  ],
  Joi: [
    compilers.joi,
    (shape) => Joi.object(shape),
    [
      (message) => Joi.string().min(99).message(message),
      (message) => Joi.string().pattern(nothing).message(message),
      (message) => Joi.any().custom((value, helpers) => helpers.message(message))
    ]
  ],
  ArkType: [
    compilers.standard,
    type,
    [
      (message) => type('string >= 99').configure({ message }),
      (message) => type('string').narrow((value, context) => context.reject({ message, expected: 'a date' }))
    ]
  ],
  Effect: [
    compilers.standard,
    (shape) => Schema.toStandardSchemaV1(Schema.Struct(shape)),
    [(message) => Schema.String.check(Schema.isMinLength(99, { message }))]
  ],
  'a validator with TypeBox’s form': [
    ({ schema }) =>
      () => ({ error: [{ instancePath: '/a', message: schema.get('a') }] }),
    (shape) => new Map(Object.entries(shape)),
    [(message) => message]
  ]
}

// The openings are those of stock messages. The input is one of the message's own words, or any text.
const openings = [
  '',
  'Expected',
  'Invalid',
  'Invalid input:',
  'Invalid input: expected',
  'Too small: expected',
  'Required',
  'a must be',
  'a must be at least',
  'must be',
  'Invalid length:',
  'Unexpected key',
  'Missing key'
]
const words = [
  'password',
  'company',
  'a date',
  'after the start',
  'is too common',
  'größer',
  '日本語',
  'string',
  '12345',
  '<b>',
  'it’s',
  '"password"'
]
const cases = fc
  .record({
    opening: fc.constantFrom(...openings),
    chosen: fc.array(fc.constantFrom(...words), { minLength: 1, maxLength: 4 }),
    ending: fc.constantFrom('.', '!', ', please'),
    typed: fc.option(fc.stringMatching(/^[\w "]{1,20}$/))
  })
  .map(({ opening, chosen, ending, typed }) => ({
    message: `${opening} ${chosen.join(' ')}${ending}`.trim(),
    input: typed ?? chosen[0].replaceAll('"', '')
  }))

for (const [name, [compiler, toObject, checks]] of Object.entries(libraries)) {
  t.test(`under ${name}, any message of the app’s is sent unchanged, whatever was typed`, async (t) => {
    let schema
    const app = await buildApp(t, { locales: [de] })
    const validatorCompiler = () => (data) => compiler({ schema })(data)
    app.post('/', { schema: { body: new Map() }, validatorCompiler }, () => 'ok')
    const faults = []
    for (const [index, check] of checks.entries()) {
      for (const { message, input } of fc.sample(cases, { seed: 9457 + index, numRuns: 40 })) {
        schema = toObject({ a: check(message) })
        const { errors } = (await post(app, { a: `${input.trim() || 'x'}` })).json()
        if (errors?.a?.join() !== message) faults.push({ check: String(check), message, input, errors })
      }
    }
    t.strictSame(faults.slice(0, 3), [])
  })
}

t.test('the app’s message stays, though it has a word that the user typed', async (t) => {
  const common = yup.object({ a: yup.string().notOneOf(['password'], 'This password is too common.') })
  t.strictSame(await errorsFor(t, common, { a: 'password' }, using(compilers.yup)), {
    a: ['This password is too common.']
  })
  const company = v.pipe(
    v.object({ kind: v.string(), vat: v.optional(v.string()) }),
    v.forward(v.check(never, 'A company needs a VAT number.'), ['vat'])
  )
  t.strictSame(await errorsFor(t, company, { kind: 'company' }, using(compilers.standard)), {
    vat: ['A company needs a VAT number.']
  })
})

t.test(
  'the app’s message stays, though it names the choices of a header or of a missing field',
  async (t) => {
    const app = (await buildApp(t)).setValidatorCompiler(compilers.zodProvider)
    const headers = z.looseObject({ format: z.literal('json', 'Only json is supported.') })
    const body = z.object({ size: z.enum(['small', 'large'], 'Pick "small" or "large".') })
    app.post('/', { schema: { headers, body } }, () => 'ok')
    t.strictSame((await post(app, {}, '/', { format: 'xml' })).json().errors, {
      size: ['Pick "small" or "large".'],
      format: ['Only json is supported.']
    })
  }
)

t.test('a sentence that the app puts on one of AJV’s errors stays', async (t) => {
  const compiler = ({ schema }) => {
    const validate = new Ajv().compile(schema)
    return (data) => validate(data) || { error: [{ ...validate.errors[0], message: 'Give a longer name.' }] }
  }
  t.strictSame(await errorsFor(t, object({ a: text({ minLength: 2 }) }), { a: 'x' }, using(compiler)), {
    a: ['Give a longer name.']
  })
})

t.test('a message of unknown origin is withheld only if it quotes the value as a library does', async (t) => {
  const general = 'The a field is not valid.'
  for (const [message, expected = message, value = 'hunter2'] of [
    ['Expected a date after the start.'],
    ['Expected a name, got none'],
    ['"hunter2" is taken.'],
    ['Invalid email: Received "hunter2"', general],
    ['a must be strong (was "hunter2")', general],
    ["Invalid enum value. Expected 'x', received 'hunter2'", general],
    ['Invalid data {"pin":1}', general, { pin: 1 }],
    ['Expected exactly one member to match the input "hunter2"', general],
    ['Expected a PIN, actual "hunter2"', 'The a field is not valid: expected a PIN.'],
    ['Expected a PIN, actual "hunter2"', 'The a field is not valid: expected a PIN.', ' Hunter2 '],
    ['Expected a PIN, actual 4111', 'The a field is not valid: expected a PIN.', '4111'],
    ['Unable to decode "hunter2" into a number', general],
    [`Unexpected token 'h', "hunter2" is not valid JSON`, general],
    ['Expected string, got 1234', 'The a field must be a string.', 1234],
    ['Unexpected key with value "hunter2"', 'The a field is not allowed.'],
    ['a must be a `number` type, but the final value was: `"hunter2"`.', 'a must be a `number` type.']
  ]) {
    const issues = [{ path: ['a'], message }]
    const compiler = () => () => ({ error: issues })
    t.strictSame(await errorsFor(t, {}, { a: value }, using(compiler)), { a: [expected] }, message)
    t.strictSame(ValidationErrors.fromIssues(issues).toJSON(), { a: [expected] }, message)
  }
})

t.test('a library’s translation that quotes the value is reworded', async (t) => {
  const inGerman = { lang: 'de', message: ({ received }) => `Ungültige E-Mail: ${received} erhalten` }
  const { issues } = v.safeParse(v.object({ a: v.pipe(v.string(), v.email()) }), { a: 'hunter2' }, inGerman)
  t.strictSame(ValidationErrors.fromIssues(issues).toJSON(), {
    a: ['The a field must be a valid email address.']
  })

  const inFrench = ({ value }) => `doit être un nombre, mais la valeur finale était : \`"${value}"\``
  const schema = yup.object({ a: yup.number().typeError(inFrench) })
  t.strictSame(await errorsFor(t, schema, { a: 'hunter2' }, using(compilers.yup)), {
    a: ['The a field must be a number.']
  })
})

t.test('each stock message of Yup becomes a true sentence', async (t) => {
  const day = new Date('2030-01-31')
  for (const [a, value, predicate] of [
    [yup.string().lowercase(), 'X', 'must be in lower case'],
    [yup.string().uppercase(), 'x', 'must be in upper case'],
    [yup.string().trim(), ' x', 'must not start or end with a space'],
    [
      yup.string().datetime({ allowOffset: true }),
      'x',
      'must be a valid date and time with a time zone, such as 2030-01-31T13:45:00Z'
    ],
    [yup.string().datetime(), '2030-01-31T13:45:00+01:00', 'must end with "Z"'],
    [
      yup.string().datetime({ precision: 3 }),
      '2030-01-31T13:45:00Z',
      'is not valid: expected 3 decimal places in the seconds'
    ],
    [yup.string().required(), null, 'is required'],
    [yup.string(), null, 'has a value that is not allowed'],
    [yup.string().defined(), undefined, 'is required'],
    [yup.string().max(1), 'xy', 'must be at most 1 character long'],
    [yup.string().url(), 'x', 'must be a valid URL'],
    [yup.string().uuid(), 'x', 'must be a valid UUID'],
    [yup.string().matches(/a/, { name: 'letter' }), 'x', 'is not valid'],
    [yup.string().test({ name: 'matches', test: never }), 'x', 'is not valid'],
    [yup.string().test({ name: 'trim', test: never }), 'x', 'is not valid'],
    [yup.string().test({ name: 'min', test: never }), 'x', 'is not valid'],
    [yup.number().positive(), 0, 'must be greater than 0'],
    [yup.number().negative(), 0, 'must be less than 0'],
    [yup.number().moreThan(1), 0, 'must be greater than 1'],
    [yup.number().min(1), 0, 'must be at least 1'],
    [yup.number().max(1), 2, 'must be at most 1'],
    [yup.array().max(1), [1, 2], 'must have at most 1 item'],
    [yup.array().length(2), [], 'must have exactly 2 items'],
    [yup.tuple([yup.mixed(), yup.mixed()]), ['hunter2'], 'must have exactly 2 items'],
    [yup.mixed(never), 'hunter2', 'is not valid']
  ]) {
    const errors = await errorsFor(t, yup.object({ a }), { a: value }, using(compilers.yup))
    t.strictSame(errors, { a: [`The a field ${predicate}.`] }, label(value, predicate))
  }
  const dates = yup.object({ a: yup.date().min(day), b: yup.date().max(day) })
  const refusal = await dates
    .validate({ a: '2020-01-01', b: '2040-01-01' }, { abortEarly: false })
    .catch((error) => error)
  t.strictSame(ValidationErrors.fromIssues(refusal.inner).toJSON(), {
    a: ['The a field must be 2030-01-31T00:00:00.000Z or later.'],
    b: ['The b field must be 2030-01-31T00:00:00.000Z or earlier.']
  })
})

t.test(
  'Valibot’s custom check, a record’s bad key and choices with odd signs get true sentences',
  async (t) => {
    const schema = v.object({
      custom: v.custom(never),
      either: v.union([v.custom(never), v.number()]),
      record: v.record(v.pipe(v.string(), v.minLength(3)), v.any()),
      inches: v.picklist(['13"', '15"']),
      folder: v.picklist(['C:\\new', 'a | b'])
    })
    const body = { custom: 'x', either: 'x', record: { k: 'long enough' }, inches: 'x', folder: 'x' }
    t.strictSame(await errorsFor(t, schema, body, using(compilers.standard)), {
      custom: ['The custom field is not valid.'],
      either: ['The either field does not match any of the allowed forms.'],
      'record.k': ['The k field has a name that is not allowed.'],
      inches: ['The inches field must be "13\\"" or "15\\"".'],
      folder: ['The folder field must be "C:\\\\new" or "a | b".']
    })
  }
)

t.test('a header’s choices stay secret, however a library lists them', async (t) => {
  const keys = ['sk_live/abcdefgh', 'sk_live/ijklmnop']
  const joi = (key, errors) => [compilers.joi, Joi.object({ key }).unknown().prefs({ errors })]
  for (const [name, [compiler, schema]] of Object.entries({
    'escaped for HTML': joi(Joi.valid(...keys), { escapeHtml: true }),
    'in round brackets': joi(Joi.valid(null, ...keys), { wrap: { array: '()' } }),
    'beside a reference': joi(Joi.valid(null, keys[0], Joi.ref('host')), {}),
    translated: [compilers.yup, yup.object({ key: yup.string().oneOf(keys, '必须是：${values}。') })],
    'short and translated': [
      compilers.yup,
      yup.object({ key: yup.string().oneOf(['sk_a', 'sk_b'], '(${values})') })
    ],
    'with a quote': [
      compilers.standard,
      Schema.toStandardSchemaV1(Schema.Struct({ key: Schema.Literals(['sk_"a', 'sk_b']) }))
    ]
  })) {
    const app = await buildApp(t)
    app.get('/', { schema: { headers: {} }, validatorCompiler: () => compiler({ schema }) }, () => 'ok')
    const { statusCode, body } = await app.inject({ url: '/', headers: { key: 'x' } })
    t.strictSame([statusCode, /sk_|abcdefgh/.test(body)], [400, false], name)
  }
})

t.test('the text of an error that an ArkType morph throws is not sent', async (t) => {
  const morph = type('string').pipe.try(() => {
    throw new Error('Cannot open /private/keys.json')
  })
  for (const a of [morph, type('string.json'), type('string.json.parse')]) {
    const errors = await errorsFor(t, type({ a }), { a: 'hunter2' }, using(compilers.standard))
    t.strictSame(Object.keys(errors), ['a'])
    t.notMatch(errors.a.join(), /private|hunter2|Error/)
  }
})

t.test('the app’s message stays, though it has a number as a translation would', async (t) => {
  const [hint, example] = ['Hinweis: mindestens 10 Stück.', 'Enter a number, such as `42`.']
  const { issues } = v.safeParse(
    v.object({ a: v.pipe(v.number(), v.check(never, hint)) }),
    { a: 1 },
    { lang: 'de' }
  )
  t.strictSame(ValidationErrors.fromIssues(issues).toJSON(), { a: [hint] })
  const schema = yup.object({ a: yup.number().typeError(example), b: yup.boolean() })
  t.strictSame(await errorsFor(t, schema, { a: 'x', b: 4111 }, using(compilers.yup)), {
    a: [example],
    b: ['The b field must be true or false.']
  })
})

t.test('a choice can be the word "undefined"', async (t) => {
  const schema = z.object({ a: z.enum(['set', 'undefined']) })
  t.match((await errorsFor(t, schema, { a: 'x' }, using(compilers.zodProvider))).a[0], /set.*undefined/)
})
