import t from 'tap'
import { buildApp } from '../support/app.js'
import { label } from '../support/label.js'
import { allRequired, errorsFor, integer, object, post, text } from '../support/validation.js'

const integers = { type: 'array', items: integer() }
const bad = (length) => Array(length).fill('x')
const leftOut = ['More errors were left out.']
const tooLarge = ['The request is too large to check in full, so more errors may have been left out.']

t.test('maxErrors counts the note', async (t) => {
  const full = await errorsFor(t, integers, bad(200))
  t.strictSame([Object.keys(full).length, full['']], [200, undefined])
  const cut = await errorsFor(t, integers, bad(201))
  t.strictSame([Object.keys(cut).length, Object.keys(cut).at(-1), cut['']], [200, '', leftOut])
})

t.test('keys are cut, and a response stays under 128 KiB', async (t) => {
  const body = Object.fromEntries(
    Array.from({ length: 500 }, (_, index) => [`${index}${'😀\u0001'.repeat(150)}`, 'x'])
  )
  for (const format of ['fields', 'pointers']) {
    const app = await buildApp(t, { validation: { format, maxErrors: 1000 } })
    app.post('/', { schema: { body: { type: 'object', additionalProperties: integer() } } }, () => 'ok')
    const response = await post(app, body)
    t.ok(response.rawPayload.length <= 128 * 1024 && response.rawPayload.length > 100_000, label(format))
    t.match(response.body, leftOut[0], label(format))
    const { errors } = response.json()
    const keys = format === 'fields' ? Object.keys(errors) : errors.map(({ pointer }) => decodeURI(pointer))
    t.ok(
      keys.every((key) => key.length <= 256 && key.isWellFormed()),
      label(format)
    )
  }
})

t.test('nothing costly runs on a value that broke its own size limit', async (t) => {
  let runs = 0
  const counted = () => ++runs > 0
  const regExp = Object.assign(() => ({ test: counted }), { code: 'counted' })
  const ajv = { customOptions: { formats: { costly: counted }, code: { regExp }, validateSchema: false } }
  const costly = { pattern: 'a', format: 'costly' }
  const schema = allRequired({
    missing: {},
    own: text({ maxLength: 1, ...costly }),
    inner: { allOf: [{ maxLength: 1 }, costly], ...costly },
    union: { allOf: [{ anyOf: [text({ maxLength: 1 }), { type: 'null' }] }, costly] },
    list: { maxItems: 1, uniqueItems: true, items: costly, contains: costly },
    record: { maxProperties: 1, patternProperties: { a: costly }, propertyNames: costly },
    names: {
      propertyNames: { maxLength: 1 },
      patternProperties: { a: costly },
      additionalProperties: costly
    },
    twice: { allOf: [object({ a: { maxLength: 1 } }), object({ a: costly })] }
  })
  const body = {
    own: 'aa',
    inner: 'aa',
    union: 'aa',
    list: ['a', 'a'],
    record: { a: 'a', b: 'a' },
    names: { aa: 'a' },
    twice: { a: 'aa' }
  }
  const errors = await errorsFor(t, schema, body, { ajv })
  t.strictSame([Object.keys(errors).length, Object.values(errors).flat().length, runs], [8, 8, 0])
})

t.test('a very large body gets the errors around its first, and a note', async (t) => {
  t.equal(
    Object.keys(await errorsFor(t, integers, [...Array(9_998).fill(1), 'x', 'x'])).join(),
    '[9998],[9999]'
  )
  t.strictSame(await errorsFor(t, integers, bad(10_001)), {
    '[0]': ['Item 1 of the request body must be an integer.'],
    '': tooLarge
  })
  const choices = { type: 'array', items: { anyOf: [{ const: 'a' }, { const: 'b' }, { type: 'null' }] } }
  t.strictSame((await errorsFor(t, choices, bad(10_001)))['[0]'], [
    'Item 1 of the request body must be "a" or "b".'
  ])
})

t.test('a union that branches at every level ends', async (t) => {
  const branch = (name) => object({ next: { $ref: '#/definitions/node' }, [name]: { not: {} } })
  const schema = allRequired(
    { missing: {}, root: { $ref: '#/definitions/node' } },
    { definitions: { node: { anyOf: [branch('a'), branch('b')] } } }
  )
  let root = 'leaf'
  for (let depth = 0; depth < 60; depth++) root = { next: root }
  t.strictSame(await errorsFor(t, schema, { root }), {
    missing: ['The missing field is required.'],
    '': tooLarge
  })
})

t.test('deep nesting gets an answer', async (t) => {
  const app = await buildApp(t)
  app.addSchema({ $id: 'list', type: 'array', items: { $ref: '#' } })
  app.post('/', { schema: { body: { $ref: 'list' } } }, () => 'ok')
  const nested = (depth) =>
    app.inject({
      method: 'POST',
      url: '/',
      headers: { 'content-type': 'application/json' },
      payload: `${'['.repeat(depth)}{}${']'.repeat(depth)}`
    })
  t.strictSame((await nested(1000)).json().errors[''], tooLarge)
  // AJV's own recursion overflows the stack, as it does without the plugin.
  t.equal((await nested(200_000)).json().status, 500)
  t.equal((await post(app, [[]])).body, 'ok')
})

t.test('the item that stops a very large body is worded in full', async (t) => {
  const address = { anyOf: [allRequired({ zip: text({ title: 'ZIP code' }) }), { type: 'null' }] }
  const schema = object({
    rows: { type: 'array', items: object({ address, age: integer({ errorMessage: 'Whole years.' }) }) }
  })
  t.strictSame(await errorsFor(t, schema, { rows: [...Array(10_000).fill({}), { address: {}, age: 'x' }] }), {
    'rows[10000].address.zip': ['The ZIP code field is required.'],
    'rows[10000].age': ['Whole years.'],
    '': tooLarge
  })
})

t.test('a pointer is cut to 256 characters, and stays a pointer', async (t) => {
  const keys = ['é'.repeat(250), `${'a'.repeat(253)}/b`, `${'a'.repeat(252)}😀`]
  const schema = { type: 'object', additionalProperties: integer() }
  const options = { validation: { format: 'pointers' } }
  const errors = await errorsFor(t, schema, Object.fromEntries(keys.map((key) => [key, 'x'])), { options })
  t.strictSame(
    errors.map(({ pointer }) => pointer),
    [`#/${'%C3%A9'.repeat(42)}`, `#/${'a'.repeat(253)}`, `#/${'a'.repeat(252)}`]
  )
})

t.test('one real error is always listed', async (t) => {
  const options = { validation: { maxErrors: 1 } }
  for (const count of [2, 10_001])
    t.strictSame(Object.keys(await errorsFor(t, integers, bad(count), { options })), ['[0]'], label(count))

  const app = (await buildApp(t)).post('/', ({ body }, reply) => reply.validationProblem(body))
  const response = await post(app, { a: '\u0001'.repeat(100_000), b: 'No.' })
  t.match(response.json().errors, { a: [/…$/], b: undefined, '': leftOut })
  t.ok(response.rawPayload.length <= 128 * 1024)
})
