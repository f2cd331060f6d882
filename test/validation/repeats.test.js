// A route keeps what it made of one refusal for the next. None of that may show.
import fc from 'fast-check'
import t from 'tap'
import { jsonBodyPlugin, ProblemError } from 'fastify-problem-details'
import { de } from 'fastify-problem-details/locales'
import { bareApp, buildApp, problemOf } from '../support/app.js'
import { integer, object, post, text } from '../support/validation.js'

const [count, code] = [integer({ minimum: 1 }), text({ enum: ['yes'], minLength: 3 })]
const line = object({ count, code, '"\\': count })
const body = object({
  count,
  code,
  line,
  lines: { type: 'array', items: line },
  titled: object({ count: { allOf: [count], title: 'Quantity' } }),
  secret: { ...object({ code }), writeOnly: true },
  byName: { type: 'object', additionalProperties: count }
})

const some = (members) => fc.record(members, { requiredKeys: [], noNullPrototype: true })
const [counts, codes] = [fc.constantFrom(0, 'x', 1), fc.constantFrom('no', 'nope', 'yes')]
const lines = some({ count: counts, code: codes, '"\\': counts })
const bodies = some({
  count: counts,
  code: codes,
  line: lines,
  lines: fc.array(lines, { maxLength: 2 }),
  titled: some({ count: counts }),
  secret: some({ code: codes }),
  byName: some({ count: counts, other: counts })
})

const reword = ({ message }, { headers }) => (headers.loud ? message.toUpperCase() : undefined)

for (const [name, validation] of Object.entries({
  fields: {},
  pointers: { format: 'pointers' },
  'reworded fields': { message: reword }
})) {
  t.test(`${name}: each answer is what a route gives as its first`, async (t) => {
    const requests = fc.sample(fc.tuple(bodies, fc.constantFrom({}, { loud: '1' })), {
      seed: 9457,
      numRuns: 20
    })
    const app = await buildApp(
      t,
      { validation, traceId: false },
      { ajv: { customOptions: { strict: false } } }
    )
    // A copy of the whole schema each, in which the parts are still shared.
    for (const url of ['used', ...requests.keys()])
      app.post(`/${url}`, { schema: { body: structuredClone(body) } }, () => ({}))

    const [firsts, laters] = [[], []]
    for (const [index, [sent, headers]] of requests.entries()) {
      const first = (await post(app, sent, `/${index}`, headers)).body
      for (const own of [{}, {}, headers]) laters[index] = (await post(app, sent, '/used', own)).body
      firsts.push(first)
    }
    t.strictSame(laters, firsts)
    t.match(firsts.join(), /Quantity/i)
  })
}

t.test('a locale writes each number rightly, however many it has written', async (t) => {
  const app = await buildApp(t, { locales: [de] })
  await app.register(jsonBodyPlugin)
  app.post('/', () => ({}))
  const wrong = []
  for (let column = 1; column <= 520; column++) {
    const payload = `${' '.repeat(column - 1)}!`
    const { body } = await app.inject({
      method: 'POST',
      url: '/',
      payload,
      headers: { 'content-type': 'application/json' }
    })
    if (!body.includes(`Spalte ${column}`)) wrong.push(body)
  }
  t.strictSame(wrong, [])
})

t.test('a keyword that gives the same list of errors each time is answered for each body', async (t) => {
  const errors = [{ keyword: 'refused', message: 'must not be sent' }]
  const validate = () => ((validate.errors = errors), false)
  const keywords = [{ keyword: 'refused', validate }]
  const app = await buildApp(t, {}, { ajv: { customOptions: { keywords } } })
  app.post(
    '/',
    { schema: { body: object({ a: { refused: true }, b: { type: 'array' }, count }) } },
    () => ({})
  )
  t.strictSame(Object.keys((await post(app, { a: 1, count: 0 })).json().errors), ['a', 'count'])
  t.strictSame(Object.keys((await post(app, { a: 1, count: 1 })).json().errors), ['a'])
})

t.test('the error of a refusal is Fastify’s own, but for its frames', async (t) => {
  const seen = []
  for (const app of [bareApp(t), await buildApp(t)]) {
    app.post('/', { schema: { body: object({ count }) }, attachValidation: true }, ({ validationError }) => {
      const { stack, constructor } = validationError
      seen.push([constructor, stack.split('\n')[0], Reflect.ownKeys(validationError), { ...validationError }])
      return {}
    })
    await post(app, { count: 0 })
  }
  t.equal(seen[0][1], 'Error: body/count must be >= 1')
  t.strictSame(seen[1], seen[0])
})

t.test('problems are sent where the stack limit cannot be set', async (t) => {
  const app = await buildApp(t)
  app.get('/', { schema: { querystring: object({ count }) } }, () =>
    Promise.reject(new ProblemError({ status: 409 }))
  )
  await app.ready()
  Object.defineProperty(Error, 'stackTraceLimit', { writable: false })
  const responses = [await app.inject('/?count=0'), await app.inject('/?count=1')]
  Object.defineProperty(Error, 'stackTraceLimit', { writable: true })
  t.strictSame(problemOf(t, responses[0], 400).errors, { count: ['The count field must be at least 1.'] })
  problemOf(t, responses[1], 409)
})

t.test('a keyword that gives every request one list of errors mixes up no bodies', async (t) => {
  const errors = [{ keyword: 'never', message: 'is refused', params: {} }]
  const validate = () => !(validate.errors = errors)
  const app = await buildApp(
    t,
    {},
    { ajv: { customOptions: { keywords: [{ keyword: 'never', validate }] } } }
  )
  const body = object({
    a: { never: true },
    list: { type: 'array' },
    byName: { type: 'object', additionalProperties: integer() }
  })
  let first
  const bothHaveFailed = () => new Promise((resolve) => (first ? resolve(first()) : (first = resolve)))
  app.post('/', { schema: { body }, onError: bothHaveFailed }, () => 'ok')
  const responses = await Promise.all(
    ['one', 'other'].map((name) => post(app, { a: 1, byName: { [name]: 'x' } }))
  )
  t.strictSame(
    responses.map((response) => Object.keys(response.json().errors)),
    [
      ['a', 'byName.one'],
      ['a', 'byName.other']
    ]
  )
})
