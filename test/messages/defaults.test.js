import ajvErrors from 'ajv-errors'
import ajvKeywords from 'ajv-keywords'
import t from 'tap'
import { label } from '../support/label.js'
import { allRequired, errorsFor, integer, object, text } from '../support/validation.js'

const keepUnknown = { customOptions: { removeAdditional: false } }

t.test('every keyword has a sentence', async (t) => {
  for (const [schema, value, predicate] of [
    [integer(), 'x', 'must be an integer'],
    [{ type: 'boolean' }, 'x', 'must be true or false'],
    [{ type: ['object', 'null'] }, 'x', 'must be an object'],
    [{ const: 'a' }, 'x', 'must be "a"'],
    [{ enum: [1, 2, 'c'] }, 'x', 'must be one of 1, 2 or "c"'],
    [{ minimum: 0 }, -1, 'must be at least 0'],
    [{ maximum: 0 }, 1, 'must be at most 0'],
    [{ exclusiveMinimum: 0 }, 0, 'must be greater than 0'],
    [{ exclusiveMaximum: 0 }, 0, 'must be less than 0'],
    [{ multipleOf: 5 }, 1, 'must be a multiple of 5'],
    [{ minLength: 1 }, '', 'must be at least 1 character long'],
    [{ maxLength: 2 }, 'xxx', 'must be at most 2 characters long'],
    [{ pattern: '^a$' }, 'x', 'must match the pattern ^a$'],
    [text({ format: 'email' }), 'x', 'must be a valid email address'],
    [text({ format: 'date' }), 'x', 'must be a valid date, such as 2030-01-31'],
    [text({ format: 'date', formatMinimum: '2020-01-01' }), '2019-01-01', 'must be 2020-01-01 or later'],
    [
      text({ format: 'date', formatExclusiveMaximum: '2020-01-01' }),
      '2020-01-01',
      'must be earlier than 2020-01-01'
    ],
    [{ minItems: 1 }, [], 'must have at least 1 item'],
    [{ maxItems: 2 }, [1, 2, 3], 'must have at most 2 items'],
    [{ items: [{}], additionalItems: false }, [1, 2], 'must have at most 1 item'],
    [{ uniqueItems: true }, [{}, {}], 'must not have duplicate items'],
    [{ contains: { const: 1 } }, [2], 'must have at least 1 item of the required kind'],
    [{ minProperties: 2 }, {}, 'must have at least 2 properties'],
    [{ maxProperties: 1 }, { a: 1, b: 1 }, 'must have at most 1 property'],
    [{ not: { const: 1 } }, 1, 'has a value that is not allowed'],
    [{ oneOf: [{ minimum: 1 }, { minimum: 2 }] }, 3, 'matches more than one of the allowed forms'],
    [false, 1, 'is not allowed']
  ]) {
    t.strictSame(
      await errorsFor(t, object({ a: schema }), { a: value }),
      {
        a: [`The a field ${predicate}.`]
      },
      label(schema)
    )
  }
})

t.test('a missing or unknown property is keyed by itself', async (t) => {
  const address = object(
    { street: text({ title: 'Street' }), card: {} },
    { required: ['street'], dependencies: { card: ['cvc'] }, additionalProperties: false }
  )
  const schema = object({ address, meta: { propertyNames: { maxLength: 2 } } })
  t.strictSame(
    await errorsFor(t, schema, { address: { card: 1, extra: 1 }, meta: { long: 1 } }, { ajv: keepUnknown }),
    {
      'address.street': ['The Street field is required.'],
      'address.extra': ['The extra field is not allowed.'],
      'address.cvc': ['The cvc field is required when card is given.'],
      'meta.long': ['The long field has a name that is not allowed.']
    }
  )
})

t.test('keys read back to one place', async (t) => {
  const record = { type: 'object', additionalProperties: integer() }
  const meta = { 'a.b': 'x', 'q"': 'x', '': 'x', 0: 'x', 'a/b~': 'x', constructor: 'x', toString: 'x' }
  t.strictSame(Object.keys(await errorsFor(t, object({ meta: record }), { meta })), [
    'meta.0',
    'meta["a.b"]',
    'meta["q\\""]',
    'meta[""]',
    'meta.a/b~',
    'meta.constructor',
    'meta.toString'
  ])
  t.strictSame(Object.entries(await errorsFor(t, record, { constructor: 'x', toString: 'x' })), [
    ['constructor', ['The constructor field must be an integer.']],
    ['toString', ['The toString field must be an integer.']]
  ])
  t.strictSame(await errorsFor(t, { type: 'array', items: allRequired({ name: text() }) }, [{}, 1]), {
    '[0].name': ['The name field is required.'],
    '[1]': ['Item 2 of the request body must be an object.']
  })
  t.strictSame(await errorsFor(t, object({}, { title: 'Product' }), []), {
    '': ['The request body must be an object.']
  })
  t.strictSame(
    await errorsFor(t, object({ at: { items: [integer(), text({ title: 'Unit' })] } }), { at: ['x', {}] }),
    {
      'at[0]': ['Item 1 of the at field must be an integer.'],
      'at[1]': ['The Unit field must be a string.']
    }
  )
})

t.test('a field gets each of its messages once, and none that follow from a wrong type', async (t) => {
  const password = text({ minLength: 8, pattern: '\\d', allOf: [{ pattern: '[A-Z]' }, { minLength: 8 }] })
  t.strictSame((await errorsFor(t, object({ password }), { password: 'x' })).password.length, 3)
  t.strictSame(await errorsFor(t, object({ a: integer({ enum: [1], allOf: [{ const: 1 }] }) }), { a: {} }), {
    a: ['The a field must be an integer.']
  })
})

t.test('what Fastify coerces, fills in or removes is no error', async (t) => {
  const schema = allRequired(
    {
      bad: integer(),
      count: integer(),
      tags: { type: 'array', items: text() },
      role: text({ default: 'user' })
    },
    { additionalProperties: false }
  )
  t.strictSame(
    Object.keys(
      await errorsFor(t, object({ first: integer(), schema }), {
        first: 'x',
        schema: { bad: 'x', count: '5', tags: 'a', extra: 1 }
      })
    ),
    ['first', 'schema.bad']
  )
})

t.test('conditions, references and recursion add no noise', async (t) => {
  const conditional = object(
    { country: text(), zip: text({ title: 'ZIP code' }) },
    {
      if: allRequired({ country: { const: 'US' } }),
      then: { required: ['zip'] },
      else: { required: ['postcode'] }
    }
  )
  t.strictSame(await errorsFor(t, conditional, { country: 'US' }), {
    zip: ['The ZIP code field is required.']
  })
  t.strictSame(Object.keys(await errorsFor(t, conditional, { country: 'FR' })), ['postcode'])

  const tree = allRequired(
    {
      name: { $ref: 'shared#/definitions/name' },
      children: { type: 'array', items: { $ref: '#' } }
    },
    { $id: 'tree' }
  )
  const prepare = (app) =>
    app
      .addSchema(tree)
      .addSchema({ $id: 'shared', definitions: { name: text({ title: 'Name', minLength: 2 }) } })
  t.strictSame(
    await errorsFor(
      t,
      { $ref: 'tree' },
      { name: 'x', children: [{ children: [{ name: 'ok' }] }] },
      { prepare }
    ),
    {
      name: ['The name field must be at least 2 characters long.'],
      'children[0].name': ['The name field is required.'],
      'children[0].children[0].children': ['The children field is required.']
    }
  )
})

t.test('errorMessage replaces a message, with or without ajv-errors', async (t) => {
  const schema = object(
    {
      a: text({ minLength: 2, pattern: '^a', errorMessage: 'Not an a.' }),
      b: integer({ minimum: 5, multipleOf: 2, errorMessage: { minimum: 'Too small: ${0}.' } }),
      c: integer(),
      d: { anyOf: [integer(), { const: 'all' }], errorMessage: { anyOf: 'A number or all.' } },
      e: { minItems: 3, items: [integer()], errorMessage: { items: ['First.'], _: 'Other.' } }
    },
    {
      required: ['f', 'g'],
      errorMessage: { required: { f: 'Give an f.' }, properties: { a: 'Outer.', c: 'Not a c.' } }
    }
  )
  for (const ajv of [undefined, { customOptions: { allErrors: true }, plugins: [ajvErrors] }]) {
    t.strictSame(
      await errorsFor(t, schema, { a: 'x', b: 1, c: 'x', d: 'x', e: ['x'] }, { ajv }),
      {
        a: ['Not an a.'],
        b: ['Too small: 1.', 'The b field must be a multiple of 2.'],
        c: ['Not a c.'],
        d: ['A number or all.'],
        e: ['Other.'],
        'e[0]': ['First.'],
        f: ['Give an f.'],
        g: ['The g field is required.']
      },
      label(ajv)
    )
  }
})

t.test('the app’s own keywords and formats are checked too', async (t) => {
  function ordered(_, { from, to }, __, { instancePath }) {
    ordered.errors = [
      { keyword: 'ordered', instancePath: `${instancePath}/to`, message: 'must come after from' }
    ]
    return from.length <= to.length
  }
  const ajv = {
    plugins: [[ajvKeywords, ['transform']]],
    customOptions: { $data: true, formats: { shout: /^[A-Z]+$/ } },
    onCreate: (created) =>
      created
        .addKeyword({ keyword: 'even', validate: (_, value) => value % 2 === 0 })
        .addKeyword({ keyword: 'ordered', type: 'object', validate: ordered })
  }
  const range = allRequired({ from: text(), to: text() }, { ordered: true })
  const schema = object({
    n: integer({ even: true }),
    s: text({ format: 'shout' }),
    trimmed: text({ transform: ['trim'], maxLength: 1 }),
    password: text(),
    again: { const: { $data: '1/password' } },
    range,
    half: range
  })
  const body = {
    n: 1,
    s: 'x',
    trimmed: ' a ',
    password: 'secret',
    again: 'x',
    range: { from: 'bb', to: 'a' },
    half: { to: 'a' }
  }
  t.strictSame(await errorsFor(t, schema, body, { ajv }), {
    n: ['The n field is not valid.'],
    s: ['The s field must be a valid shout.'],
    again: ['The again field must match the password field.'],
    'range.to': ['The to field must come after from.'],
    'half.from': ['The from field is required.']
  })
})
