// The messages for the small schemas that people write every day.
import { TypeBoxValidatorCompiler } from '@fastify/type-provider-typebox'
import { Type } from '@sinclair/typebox'
import { TypeCompiler } from '@sinclair/typebox/compiler'
import Ajv from 'ajv'
import Ajv2020 from 'ajv/dist/2020.js'
import { validatorCompiler as zodCompiler } from 'fastify-type-provider-zod'
import t from 'tap'
import * as v from 'valibot'
import * as yup from 'yup'
import { z } from 'zod'
import { ValidationErrors } from 'fastify-problem-details'
import { formErrors } from 'fastify-problem-details/client'
import * as locales from 'fastify-problem-details/locales'
import { buildApp, respond, throwing, without } from '../support/app.js'
import { allRequired, errorsFor, integer, object, post, text } from '../support/validation.js'

const { de, en, zh } = locales
const inLocale = (locale, rest) => ({ options: { locales: [locale] }, ...rest })
const byZod = { prepare: (app) => app.setValidatorCompiler(zodCompiler) }
const issuesOf = async (schema, data) => (await schema['~standard'].validate(data)).issues

t.test('a blank input is called required only where its field is required', async (t) => {
  const schema = object(
    { name: text({ minLength: 1 }), website: text({ format: 'uri' }) },
    { required: ['name'] }
  )
  const zodSchema = z.object({ name: z.string().min(1), website: z.url().optional() })
  const body = { name: '', website: '' }
  const expected = { name: [en.required], website: [en.url] }
  t.strictSame(await errorsFor(t, schema, body, inLocale(en)), expected)
  t.strictSame(await errorsFor(t, zodSchema, body, inLocale(en, byZod)), expected)
})

t.test('a URL or an empty text asks a person for a web address', async (t) => {
  const schema = object({ website: { anyOf: [text({ format: 'uri' }), { const: '' }] } })
  t.strictSame(await errorsFor(t, schema, { website: 'example.com' }, inLocale(de)), { website: [de.url] })
})

t.test('equal limits ask for an exact size, from either side', async (t) => {
  const schema = object({ zip: text({ minLength: 5, maxLength: 5 }) })
  for (const zip of ['123', '1234567'])
    t.strictSame(
      await errorsFor(t, schema, { zip }),
      { zip: ['The zip field must be exactly 5 characters long.'] },
      zip
    )
})

t.test('the title of a referenced schema or of a branch does not name a field', async (t) => {
  const prepare = (app) => app.addSchema({ $id: 'currency', title: 'Currency', type: 'number' })
  const branch = (title, kind) => allRequired({ kind: { const: kind, title } })
  const schema = object({
    amount: { $ref: 'currency#' },
    payment: { anyOf: [branch('Credit card', 'card'), branch('Bank transfer', 'bank')] }
  })
  t.strictSame(await errorsFor(t, schema, { amount: 'x', payment: {} }, { prepare }), {
    amount: ['The amount field must be a number.'],
    'payment.kind': ['The kind field is required.']
  })
})

t.test('where the field that two conditions test is missing, only that field is required', async (t) => {
  const when = (method, field) => ({
    if: object({ method: { const: method } }),
    then: { required: ['method', field] }
  })
  const schema = object({ method: text() }, { allOf: [when('card', 'number'), when('bank', 'iban')] })
  t.strictSame(await errorsFor(t, schema, {}), { method: ['The method field is required.'] })
})

t.test('a mistyped tag does not make good fields "not allowed"', async (t) => {
  const prepare = (app) =>
    app.setValidatorCompiler(({ schema }) => new Ajv2020({ allErrors: true }).compile(schema))
  const schema = object(
    { age: integer() },
    {
      oneOf: [
        allRequired({ kind: { const: 'cat' }, lives: integer() }),
        allRequired({ kind: { const: 'dog' }, breed: text() })
      ],
      unevaluatedProperties: false
    }
  )
  const errors = await errorsFor(t, schema, { kind: 'catt', lives: 9, age: 'x' }, { prepare })
  t.strictSame(Object.keys(errors).sort(), ['age', 'kind'])
})

t.test('when the budget runs out, no other branch’s tag is demanded', async (t) => {
  const branches = Array.from({ length: 80 }, (_, index) =>
    allRequired({ kind: { const: `k${index}` }, size: integer() })
  )
  const schema = { type: 'array', items: { anyOf: branches } }
  const body = Array.from({ length: 3000 }, (_, index) => ({ kind: 'k79', size: index < 2990 ? 1 : 'x' }))
  for (const allErrors of [true, false]) {
    const prepare = (app) => app.setValidatorCompiler(() => new Ajv({ allErrors }).compile(schema))
    const errors = await errorsFor(t, schema, body, { prepare })
    t.strictSame(
      Object.keys(errors).filter((key) => !/^(?:\[299\d\](?:\.size)?)?$/.test(key)),
      [],
      `allErrors: ${allErrors}`
    )
    // Without allErrors, AJV stops at the first bad item, and there is little to read.
    if (allErrors) t.match(errors[''], [/left out/], 'the note is there')
    else t.ok(errors['[2990].size'], 'the first bad item is named')
  }
})

t.test('a query that is spelt wrongly is told how to spell it', async (t) => {
  const app = await buildApp(t)
  const querystring = object({
    from: text({ format: 'date-time' }),
    q: text(),
    sort: { enum: ['asc', 'desc'] },
    ids: { type: 'array', items: integer() }
  })
  app.get('/', { schema: { querystring } }, () => 'ok')
  for (const [query, expected] of Object.entries({
    'from=2024-03-01T10:00:00+02:00': /^The from field must have its \+ written as %2B/,
    'from=2024-03-41T10:00:00+02:00': /^The from field must be a valid date and time/,
    'q=a&q=b': /^The q field must be given only once\.$/,
    'sort=asc&sort=desc': /^The sort field must be given only once\.$/,
    'ids=1,2': /must be repeated for each value/,
    'ids=a,b': /must be an integer/
  })) {
    const messages = Object.values((await app.inject(`/?${query}`)).json().errors).flat()
    t.equal(messages.length, 1, query)
    t.match(messages[0], expected, query)
  }
})

t.test('a limit that is another field names that field, and never its value', async (t) => {
  const schema = object({
    start: text({ format: 'date' }),
    end: text({ format: 'date', formatExclusiveMinimum: { $data: '1/start' } })
  })
  const ajv = { customOptions: { $data: true } }
  const body = { start: '2030-02-01', end: '2030-01-01' }
  t.strictSame(await errorsFor(t, schema, body, { ajv }), {
    end: ['The end field must be later than the start field.']
  })
  const pointers = await errorsFor(t, schema, body, { ajv, options: { validation: { format: 'pointers' } } })
  t.notMatch(JSON.stringify(pointers), '2030-02')
  const malformedStart = await errorsFor(t, schema, { start: '31.12.2029', end: '2030-03-01' }, { ajv })
  t.strictSame(Object.keys(malformedStart), ['start'], 'a good date is not blamed for a malformed one')
})

t.test('a locale for a script is chosen for a region that uses the script', async (t) => {
  const options = { locales: [en, zh, { ...zh, tag: 'zh-Hant' }] }
  for (const [asked, expected] of Object.entries({ 'zh-TW': 'zh-Hant', 'zh-HK': 'zh-Hant', 'zh-CN': 'zh' })) {
    const headers = { 'accept-language': asked }
    const response = await respond(t, (_, reply) => reply.notFound(), options, { headers })
    t.equal(response.headers['content-language'], expected, asked)
  }
})

t.test('a limit on a date speaks of a date, and not of a time', async (t) => {
  const limit = '2026-03-01'
  t.match(de.earliest({ limit }), 'nicht vor dem 1. März 2026 liegen')
  for (const tag of ['es', 'fr', 'it', 'pt', 'ru'])
    for (const key of ['earliest', 'latest', 'after', 'before'])
      t.notMatch(locales[tag][key]({ limit }), /\b(?:hora|heure|ora|orario|horário)\b|врем/, `${tag}.${key}`)
})

t.test('Yup’s Standard Schema issues key a list’s items by index', async (t) => {
  const schema = yup.object({ items: yup.array(yup.object({ price: yup.number().min(0) })) })
  const data = { items: [{ price: -1 }] }
  const errors = ValidationErrors.fromIssues(await issuesOf(schema, data))
  t.strictSame(Object.keys(errors.toJSON()), ['items[0].price'])
})

t.test('dependencies gives validation.message the params that AJV gives', async (t) => {
  const schema = object({}, { dependencies: { card: ['expiry', 'cvc'] } })
  const validate = new Ajv({ allErrors: true }).compile(schema)
  validate({ card: 1 })
  const seen = []
  const validation = { message: ({ params }) => void seen.push(params) }
  await errorsFor(t, schema, { card: 1 }, { options: { validation } })
  t.strictSame(
    seen,
    validate.errors.map(({ params }) => params)
  )
})

t.test(
  'an unknown check keeps the library’s words in English, and gets a locale’s general message',
  async (t) => {
    const prime = {
      ...v.check(() => false),
      type: 'prime',
      '~run'(dataset, config) {
        v._addIssue(this, 'number', dataset, config, { expected: 'a prime' })
        return dataset
      }
    }
    const zodIssue = { code: 'too_odd', path: ['a'], message: 'Invalid input: expected a prime' }
    for (const [issues, words] of [
      [
        await issuesOf(v.object({ a: v.pipe(v.number(), prime) }), { a: 4444 }),
        'Invalid number: Expected a prime'
      ],
      [[zodIssue], zodIssue.message]
    ]) {
      const getErrors = async (options) =>
        (await respond(t, throwing(ValidationErrors.fromIssues(issues)), options)).json().errors
      t.strictSame(await getErrors({}), { a: [words] }, words)
      t.strictSame(await getErrors({ locales: [de] }), { a: [de.invalid] }, words)
    }
  }
)

t.test('a locale without a newer message says its own older one', async (t) => {
  const schema = object({ zip: text({ minLength: 5, maxLength: 5 }), tags: { type: 'object' } })
  const words = { tag: 'nl', minLength: ({ limit }) => `Minstens ${limit}.`, type: 'Ongeldig.' }
  // Entries leave out the symbol that marks a built-in locale.
  const older = without(de, 'exactLength', 'object')
  for (const [name, locale] of Object.entries({
    'written in full': { ...older, ...words },
    'spread from a built-in one': { ...de, ...words }
  }))
    t.strictSame(
      await errorsFor(t, schema, { zip: '1', tags: 1 }, inLocale(locale)),
      { zip: ['Minstens 5.'], tags: ['Ongeldig.'] },
      name
    )
})

t.test('the pointer format has a business rule’s code, and a keyword’s limit', async (t) => {
  const app = await buildApp(t, { validation: { format: 'pointers' } })
  const body = object({ name: text({ maxLength: 2 }) })
  app.post('/', { schema: { body }, attachValidation: true }, (request, reply) =>
    reply.validationProblem(ValidationErrors.from(request).add('sku', 'Taken.', 'taken'))
  )
  t.strictSame((await post(app, { name: 'abc' })).json().errors, [
    {
      detail: 'The name field must be at most 2 characters long.',
      code: 'maxLength',
      pointer: '#/name',
      limit: 2
    },
    { detail: 'Taken.', code: 'taken', pointer: '#/sku' }
  ])
})

t.test('a hint about a list is keyed by its parameter, under the TypeBox provider too', async (t) => {
  const app = (await buildApp(t)).setValidatorCompiler(TypeBoxValidatorCompiler)
  app.get('/', { schema: { querystring: Type.Object({ ids: Type.Array(Type.Integer()) }) } }, () => 'ok')
  t.strictSame((await app.inject('/?ids=1,2')).json().errors, {
    ids: ['The ids field must be repeated for each value, and not joined with commas.']
  })
})

t.test('the errors of TypeBox’s compiler keep their fields without the type provider', async (t) => {
  const prepare = (app) =>
    app.setValidatorCompiler(({ schema }) => {
      const compiled = TypeCompiler.Compile(schema)
      return (value) => (compiled.Check(value) ? { value } : { error: [...compiled.Errors(value)] })
    })
  const schema = Type.Object({ name: Type.String(), age: Type.Integer({ minimum: 18 }) })
  t.strictSame(await errorsFor(t, schema, { age: 3 }, inLocale(de, { prepare })), {
    name: [de.required],
    age: [de.minimum({ limit: 18 })]
  })
})

t.test('an app’s Zod message is kept, even where it looks like one of Zod’s', async (t) => {
  const schema = z.object({ email: z.email('Invalid email'), day: z.iso.date('Invalid date') })
  t.strictSame(await errorsFor(t, schema, { email: 'x', day: 'x' }, byZod), {
    email: ['Invalid email'],
    day: ['Invalid date']
  })
})

t.test('a pattern keeps its flags, and Yup’s isTrue says what it needs', async (t) => {
  for (const [schema, value, expected] of [
    [v.object({ a: v.pipe(v.string(), v.regex(/^[a-z]+$/i)) }), '1', 'must match the pattern /^[a-z]+$/i'],
    [yup.object({ a: yup.string().matches(/^[a-z]+$/i) }), '1', 'must match the pattern /^[a-z]+$/i'],
    [yup.object({ a: yup.boolean().isTrue() }), false, 'must be true'],
    [yup.object({ a: yup.boolean().isFalse() }), true, 'must be false']
  ]) {
    const issues = schema.validate
      ? await schema.validate({ a: value }, { abortEarly: false }).catch(({ inner }) => inner)
      : await issuesOf(schema, { a: value })
    t.strictSame(ValidationErrors.fromIssues(issues).toJSON(), { a: [`The a field ${expected}.`] }, expected)
  }
})

t.test('every locale shows how a date is written', async (t) => {
  for (const locale of Object.values(locales)) t.match(locale.date, '2030-01-31', locale.tag)
})

t.test('a form is not told the same thing twice', async (t) => {
  const errors = { one: [en.required], two: [en.required] }
  t.strictSame(formErrors({ status: 400, errors }, () => false).form, [en.required])
})
