import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { validatorCompiler as zodCompiler } from 'fastify-type-provider-zod'
import t from 'tap'
import * as v from 'valibot'
import { z } from 'zod'
import problemPlugin, { problemServerOptions, ValidationErrors } from 'fastify-problem-details'
import * as all from 'fastify-problem-details/locales'
import {
  bareApp,
  buildApp,
  errorLines,
  exchangeBytes,
  listen,
  parseResponse,
  problemOf,
  respond,
  throwing
} from '../support/app.js'
import { label } from '../support/label.js'
import { allRequired, errorsFor, integer, object, post, text } from '../support/validation.js'

const { de, en, ja, pt } = all
const limits = [1, 2, 5, 21]

/** Every fact that any message is told. Text is in a script that no locale uses. */
const factsWith = (n) => ({
  ...Object.fromEntries('limit min max bytes line column status'.split(' ').map((name) => [name, n])),
  ...Object.fromEntries(
    'other example text key method path mediaType charset encoding'.split(' ').map((name) => [name, 'Ω'])
  ),
  choices: ['Ω', 'Ψ'],
  titles: ['Ω', 'Ψ']
})

const sentencesOf = ({ tag, titles, ...messages }, n) => ({
  ...Object.fromEntries(
    Object.entries(messages).map(([key, words]) => [
      key,
      typeof words === 'string' ? words : words(factsWith(n), { tag })
    ])
  ),
  ...titles
})

const english =
  /\b(?:the|must|field|enter|least|most|please|not|required|characters?|entries|choose|string|array|object|null|property)\b/i

t.test('the locales are these, and the main entry loads none', async (t) => {
  const require = createRequire(import.meta.url)
  require('fastify-problem-details')
  const loaded = Object.keys(require.cache).filter((file) => /dist.cjs/.test(file))
  const holdsGerman = (file) => readFileSync(file, 'utf8').includes(all.de.titles[404])
  t.strictSame(loaded.filter(holdsGerman), [])
  t.ok(holdsGerman(require.resolve('fastify-problem-details/locales')))
  for (const entry of [all, require('fastify-problem-details/locales')])
    t.equal(Object.keys(entry).sort().join(' '), 'de en es fr it ja pl pt ru zh', label(entry))
})

for (const [name, locale] of Object.entries(all)) {
  t.test(`${name} has a whole sentence for every message and limit`, async (t) => {
    const faults = limits.flatMap((n) => {
      const [own, inEnglish] = [sentencesOf(locale, n), sentencesOf(en, n)]
      return Object.entries(inEnglish).flatMap(([key, original]) => {
        const sentence = own[key] ?? ''
        const isLabel = /^\d|^page(?:Status|More|Report)/.test(key)
        const isBroken =
          !sentence || /undefined|NaN|#|\[object|\.\./.test(sentence) || !(isLabel || /[.。]$/.test(sentence))
        // Spanish has the same word for an error.
        const isEnglish =
          name !== 'en' && key !== 'pageStatus' && (sentence === original || english.test(sentence))
        const losesLimit =
          original.includes(String(n)) && !/^\d|UTF|^phone/.test(key) && !sentence.includes(String(n))
        return isBroken || isEnglish || losesLimit ? `${key}: ${sentence}` : []
      })
    })
    t.strictSame([locale.tag, faults], [name, []])
  })
}

t.test('plurals follow the language', async (t) => {
  for (const [name, forms] of Object.entries({
    en: [0, 1, 1, 1],
    pl: [0, 1, 2, 2],
    ru: [0, 1, 1, 0],
    ja: [0, 0, 0, 0]
  })) {
    const words = limits.map((limit) => all[name].minLength({ limit }).replace(/\d+/, ''))
    // Russian's 2 and 5 differ in some cases only, so they are not compared.
    const compared = name === 'ru' ? [0, 2, 3] : [0, 1, 2, 3]
    for (const one of compared)
      for (const other of compared)
        t.equal(words[one] === words[other], forms[one] === forms[other], `${name}: ${words[one]}`)
  }
})

const list = (length) => Array.from({ length }, (_, index) => index)
const named = (length) => Object.fromEntries(list(length).map((index) => [`k${index}`, 1]))

/** For each keyword, a schema and a value that fails it. */
const failing = (n) => [
  [{ minimum: n }, 0],
  [{ maximum: n }, 99],
  [{ exclusiveMinimum: n }, 0],
  [{ exclusiveMaximum: n }, 99],
  [{ multipleOf: n }, 0.5],
  [{ minLength: n + 1 }, 'x'],
  [{ maxLength: n }, 'x'.repeat(99)],
  [{ pattern: '^zz$' }, 'x'],
  [{ minItems: n }, []],
  [{ maxItems: n }, list(99)],
  [{ items: list(n).map(() => ({})), additionalItems: false }, list(99)],
  [{ uniqueItems: true }, [1, 1]],
  [{ contains: { const: 'zz' } }, [1]],
  [{ minProperties: n }, {}],
  [{ maxProperties: n }, named(99)],
  [{ required: ['zz'] }, {}],
  [{ dependencies: { k0: ['zz'] } }, named(1)],
  [{ additionalProperties: false }, { zz: 1 }],
  [{ propertyNames: false }, { zz: 1 }],
  [false, 1],
  [{ not: {} }, 1],
  [{ not: { required: ['zz'] } }, { zz: 1 }],
  [{ enum: list(n) }, -1],
  [{ const: true }, false],
  [{ const: { zz: 1 } }, 1],
  [{ oneOf: [{}, {}] }, 1],
  [{ anyOf: [{ required: ['zz'] }, { required: ['yy'] }] }, {}],
  [{ oneOf: [{ required: ['zz'] }, { required: ['yy'] }] }, { zz: 1, yy: 1 }],
  [{ anyOf: [text({ format: 'email' }), text({ format: 'uuid' })] }, 'x'],
  ...['string', 'number', 'integer', 'boolean', 'array'].map((type) => [{ type }, {}]),
  ...'email uri url uuid hostname ipv4 ipv6 date time date-time iso-time iso-date-time duration regex json-pointer byte uri-template'
    .split(' ')
    .map((format) => [text({ format }), '( {']),
  ...['formatMinimum', 'formatExclusiveMinimum'].map((keyword) => [
    text({ format: 'date', [keyword]: '2030-01-31' }),
    '2020-01-01'
  ]),
  ...['formatMaximum', 'formatExclusiveMaximum'].map((keyword) => [
    text({ format: 'date-time', [keyword]: '2010-01-31T10:00:00Z' }),
    '2020-01-01T10:00:00Z'
  ])
]

t.test('every keyword gets a person’s message in every locale, through a request', async (t) => {
  const cases = limits.flatMap(failing)
  const app = await buildApp(
    t,
    { locales: Object.values(all), validation: { maxErrors: 1000 } },
    { ajv: { customOptions: { strict: false, removeAdditional: false } } }
  )
  app.post('/', { schema: { body: { items: cases.map(([schema]) => schema) } } }, () => 'ok')
  for (const name of Object.keys(all)) {
    const { errors } = (
      await post(
        app,
        cases.map(([, value]) => value),
        '/',
        { 'accept-language': name }
      )
    ).json()
    t.equal(Object.keys(errors).length, cases.length, label(name))
    const isAmiss = (message) =>
      /\b(?:zz|yy|k0)\b|undefined|\^|JSON|\b(?:string|array|object)\b/.test(message) ||
      (name !== 'en' && english.test(message))
    t.strictSame(Object.values(errors).flat().filter(isAmiss), [], name)
  }
})

const inEnglish = { options: { locales: [en] } }

t.test('a blank input gets one message, that of a missing one', async (t) => {
  const schema = allRequired({
    name: text({ minLength: 2, pattern: '^a' }),
    age: integer(),
    mail: text({ format: 'email' }),
    own: text({ minLength: 2, pattern: '^a', errorMessage: { pattern: 'Mine.' } }),
    gone: {}
  })
  const required = ['This field is required.']
  t.strictSame(await errorsFor(t, schema, { name: '', age: '', mail: '  ', own: '' }, inEnglish), {
    gone: required,
    name: required,
    age: required,
    mail: required,
    own: ['Mine.']
  })
})

t.test('examples and titles stand in for patterns, constants and names', async (t) => {
  const titled = (...titles) => ({ oneOf: titles.map((title, index) => ({ const: `id_${index}`, title })) })
  const either = { anyOf: [{ required: ['a'] }, { required: ['b'] }] }
  const schema = object({
    code: text({ pattern: '^\\d{4}$', examples: ['1234'] }),
    size: titled('Small', 'Medium', 'Large'),
    country: { enum: list(50) },
    contact: object({ a: { title: 'Email' }, b: { title: 'Phone' } }, either),
    day: text({ format: 'date', formatMinimum: '2030-01-31' }),
    price: { maximum: 12345.5 }
  })
  t.strictSame(
    await errorsFor(
      t,
      schema,
      { code: 'x', size: 'x', country: 'x', contact: {}, day: '2020-01-01', price: 1e6 },
      inEnglish
    ),
    {
      code: ['Use a format like “1234”.'],
      size: ['Choose “Small”, “Medium”, or “Large”.'],
      country: ['Choose one of the available options.'],
      contact: ['Fill in “Email” or “Phone”.'],
      day: ['Choose January 31, 2030 or later.'],
      price: ['Enter 12,345.5 or less.']
    }
  )
})

t.test('Zod’s stock messages are translated, also from a handler, and the app’s own text wins', async (t) => {
  const schema = z.object({
    a: z.email(),
    b: z.string().min(3, 'Mine.'),
    c: z.string().lowercase(),
    d: z.string().endsWith('!'),
    e: z.string()
  })
  const body = { a: 'x', b: 'x', c: 'X', d: 'x' }
  const expected = {
    a: [de.email],
    b: ['Mine.'],
    c: [de.lowercase],
    d: [de.endsWith({ text: '!' })],
    e: [de.required]
  }
  const options = { locales: [de] }
  t.strictSame(
    await errorsFor(t, schema, body, { options, prepare: (app) => app.setValidatorCompiler(zodCompiler) }),
    expected
  )
  const errors = ValidationErrors.fromIssues(schema.safeParse(body).error)
  t.strictSame((await respond(t, throwing(errors), options)).json().errors, expected)

  const validation = { message: ({ message }) => `${message}!` }
  t.strictSame(await errorsFor(t, allRequired({ a: {} }), {}, { options: { ...options, validation } }), {
    a: [`${de.required}!`]
  })
})

t.test('Accept-Language picks the locale, unless the language option names one', async (t) => {
  const locales = [en, de, ja, { ...pt, tag: 'pt-BR' }]
  const app = await buildApp(t, { locales, language: (request) => request.query.lang })
  app.addHook('onRequest', async (request, reply) => void reply.header('vary', 'Origin'))
  for (const [header, expected, query = ''] of [
    ['', 'en'],
    ['fr', 'en'],
    ['DE', 'de'],
    ['de-CH, en', 'de'],
    ['en;q=0.5, ja', 'ja'],
    ['fr, de;q=0.1', 'de'],
    ['de;q=0', 'en'],
    ['en;q=0, *', 'de'],
    ['pt-PT', 'pt-BR'],
    [';;,=', 'en'],
    [`ja,${'x-y,'.repeat(3000)}`, 'ja'],
    [`${'x-y,'.repeat(3000)}ja`, 'en'],
    ['de', 'ja', '?lang=ja-JP'],
    ['de', 'de', '?lang=xx']
  ]) {
    const { headers } = await app.inject({ url: `/${query}`, headers: { 'accept-language': header } })
    t.strictSame(
      [headers['content-language'], headers.vary],
      [expected, 'Origin, Accept-Language'],
      header.slice(0, 20)
    )
  }
})

t.test(
  'default titles and the plugin’s own details are translated, and the log stays in English',
  async (t) => {
    const seen = []
    for (const customize of [
      undefined,
      (problem) => void (seen.push(problem.title), problem.status === 403 && (problem.status = 410))
    ]) {
      const app = await buildApp(t, { locales: [de], customize }, problemServerOptions())
      app.get('/own', (request, reply) => reply.conflict({ title: 'Sold out', detail: 'None left' }))
      app
        .get('/odd', (request, reply) => reply.imateapot())
        .get('/moved', (request, reply) => reply.forbidden())
      await listen(app.post('/', { schema: { body: allRequired({ a: {} }) } }, () => 'ok'))

      const missing = problemOf(t, await app.inject('/nowhere'), 404)
      t.strictSame(
        [missing.title, missing.detail],
        [de.titles[404], de.noRoute({ path: '/nowhere', method: 'GET' })],
        label(customize)
      )
      t.match(
        app.lines.find(({ traceId }) => traceId === missing.traceId).problem,
        {
          title: 'Not Found',
          detail: 'No route matches GET /nowhere.'
        },
        label(customize)
      )
      t.match((await app.inject('/own')).json(), { title: 'Sold out', detail: 'None left' }, label(customize))
      t.equal((await app.inject('/odd')).json().title, de.titles['4xx'], label(customize))
      t.equal((await app.inject('/moved')).json().title, de.titles[customize ? 410 : 403], label(customize))
      t.equal((await post(app, {})).json().title, de.validationTitle, label(customize))
      t.strictSame((await post(app, undefined)).json().errors, { '': [de.emptyBody] }, label(customize))
      const { body, headers } = parseResponse(await exchangeBytes(app, 'NOT HTTP\r\n\r\n'))
      t.strictSame(
        [JSON.parse(body).detail, headers['content-language']],
        [de.malformedHttp, 'de'],
        label(customize)
      )
    }
    t.equal(seen[0], de.titles[404])
  }
)

t.test('the friendly page is in the language, and names the fields that its messages do not', async (t) => {
  const app = await buildApp(t, { locales: [en, ja], html: true })
  app
    .get('/crash', throwing(new Error()))
    .post('/', { schema: { body: allRequired({ sku: {} }) } }, () => 'ok')
  const headers = { accept: 'text/html', 'accept-language': 'ja' }
  const crash = await app.inject({ url: '/crash', headers })
  for (const part of ['<html lang="ja">', ja.titles[500], ja.pageOurFault, ja.pageReport])
    t.match(crash.body, part, label(part))
  t.equal(crash.headers.vary, 'Accept-Language, Accept')
  t.match((await post(app, {}, '/', headers)).body, `<code>sku</code> ${ja.required}`)
})

t.test('an app can change a locale or write its own, and the default words fill in', async (t) => {
  const locales = [
    { tag: 'nl', titles: {}, required: 'Vul dit veld in.', minimum: () => JSON.parse('secret') }
  ]
  const app = await buildApp(t, { locales })
  app.post(
    '/',
    { schema: { body: allRequired({ a: {}, b: integer({ minimum: 1 }), c: integer() }) } },
    () => 'ok'
  )
  t.strictSame((await post(app, { b: 0, c: 'x' })).json().errors, {
    a: ['Vul dit veld in.'],
    b: ['The b field must be at least 1.'],
    c: ['The c field must be an integer.']
  })
  t.equal(errorLines(app.lines).length, 1)

  for (const [options, name] of [
    [{ locales: [] }, 'locales'],
    [{ locales: [{ ...de, tag: 'de\r\n' }] }, 'locales[0].tag'],
    [{ locales: [en, { ...de, requierd: 'x' }] }, 'locales[1].requierd'],
    [{ locales: [{ ...de, required: 1 }] }, 'locales[0].required'],
    [{ locales: [{ tag: 'nl' }] }, 'locales[0].titles'],
    [{ language: () => 'de' }, 'language']
  ]) {
    await t.rejects(
      bareApp(t).register(problemPlugin, options).ready(),
      { message: `"${name}"` },
      label(options)
    )
  }
})

t.test('a message of the app’s own gets each field’s whole path', async (t) => {
  const locales = [{ ...en, required: (facts, { path }) => `Fill in ${path.join(' ')}.` }]
  const address = allRequired({ street: text() })
  const schema = object({ billing: address, shipping: address })
  t.strictSame(await errorsFor(t, schema, { billing: {}, shipping: {} }, { options: { locales } }), {
    'billing.street': ['Fill in billing street.'],
    'shipping.street': ['Fill in shipping street.']
  })
})

t.test('a blank input gets the errorMessage of a missing one', async (t) => {
  const errorMessage = { required: { name: 'Tell us your name.' } }
  const schema = allRequired({ name: text({ minLength: 1 }) }, { errorMessage })
  for (const body of [{}, { name: '' }])
    t.strictSame(
      await errorsFor(t, schema, body, { options: { locales: [en] } }),
      {
        name: ['Tell us your name.']
      },
      label(body)
    )
})

t.test('a bound on a date is worded as one, whichever library checks it', async (t) => {
  const day = new Date('2030-01-01')
  const issuesOf = (schema, value) => schema['~standard'].validate(value)
  const sources = [
    issuesOf(z.object({ day: z.coerce.date().min(day) }), { day: '2020-01-01' }),
    issuesOf(v.object({ day: v.pipe(v.date(), v.minValue(day)) }), { day: new Date(0) })
  ]
  for (const source of sources) {
    const errors = ValidationErrors.fromIssues(source)
    t.strictSame(
      errors.toJSON(),
      { day: ['The day field must be 2030-01-01T00:00:00.000Z or later.'] },
      label(source)
    )
    const response = await respond(t, throwing(errors), { locales: [en] })
    t.strictSame(response.json().errors, { day: ['Choose January 1, 2030 or later.'] }, label(source))
  }
})
