import Ajv2019 from 'ajv/dist/2019.js'
import Ajv2020 from 'ajv/dist/2020.js'
import ajvKeywords from 'ajv-keywords'
import t from 'tap'
import { buildApp, problemOf } from '../support/app.js'
import { label } from '../support/label.js'
import { allRequired, errorsFor, integer, object, post, text } from '../support/validation.js'

const closed = (properties) => allRequired(properties, { additionalProperties: false })
const list = (items, rest) => ({ type: 'array', items, ...rest })
const needs = (...required) => ({ required })
const payment = {
  anyOf: [closed({ number: text({ minLength: 12 }) }), closed({ cash: { type: 'boolean' } })]
}
const tagged = (kind, properties) =>
  allRequired({ kind: { const: kind }, email: text({ format: 'email' }), ...properties })

const cases = {
  'a key that a failed branch stripped was still sent': [
    payment,
    { number: '1' },
    { 'a.number': 'The number field must be at least 12 characters long.' }
  ],
  'a scalar that became a list is keyed as it was sent': [
    list(object({})),
    'x',
    { a: 'The a field must be an array.' }
  ],
  'so is an object that came in a list of one': [
    { ...allRequired({ b: text() }), nullable: true },
    [{}],
    { a: 'The a field must be an object.' }
  ],
  'a list goes by its items': [
    { anyOf: [list(text()), list(allRequired({ type: text(), text: text() }))] },
    [{ type: 'text' }],
    { 'a[0].text': 'The text field is required.' }
  ],
  'a name that is given picks its branch': [
    { oneOf: [needs('id'), needs('owner', 'repo')] },
    { owner: 1 },
    { 'a.repo': 'The repo field is required.' }
  ],
  'with none given, each way is named': [
    { oneOf: [needs('id'), needs('owner', 'repo')] },
    {},
    { a: 'The a field must include id or both owner and repo.' }
  ],
  'also through nested unions': [
    { anyOf: [{ type: 'object', anyOf: [needs('b'), needs('c')] }, needs('d')] },
    {},
    { a: 'The a field must include b, c or d.' }
  ],
  'what all ways need is required': [
    { anyOf: [needs('id', 'b'), needs('id', 'c')] },
    {},
    { 'a.id': 'The id field is required.', a: 'The a field must include b or c.' }
  ],
  'branches that differ in one property offer both': [
    { anyOf: [object({ b: integer() }), object({ b: text({ format: 'uuid' }) })] },
    { b: {} },
    { 'a.b': 'The b field must be an integer or a string.' }
  ],
  'branches that differ in their properties blame neither': [
    { anyOf: [object({ b: integer(), c: {} }), object({ b: {}, c: integer() })] },
    { b: {}, c: {} },
    { a: 'The a field does not match any of the allowed forms.' }
  ],
  'an object that is like no branch is offered the others': [
    { anyOf: [text(), allRequired({ id: text() })] },
    { other: 1 },
    { a: 'The a field must be a string or include id.' }
  ],
  'fields that exclude each other are named': [
    { oneOf: [needs('email'), needs('phone')] },
    { email: 1, phone: 1 },
    { a: 'The a field must include email or phone, and only one of them.' }
  ],
  'so is a forbidden one': [
    { not: { anyOf: [needs('phone'), needs('fax')] } },
    { phone: 1 },
    { a: 'The a field must not include phone.' }
  ],
  'and a forbidden pair': [
    { not: needs('b', 'c') },
    { b: 1, c: 1 },
    { a: 'The a field must not include b and c together.' }
  ],
  'without a tag, what is wrong in every branch is listed too': [
    { oneOf: [tagged('b', { b: text() }), tagged('c', { c: text() })] },
    { email: 'x' },
    { 'a.kind': 'The kind field is required.', 'a.email': 'The email field must be a valid email address.' }
  ],
  'what a wrong field’s condition asks for is left out': [
    allRequired({ kind: text() }, { if: object({ kind: { const: 'list' } }), then: needs('items') }),
    {},
    { 'a.kind': 'The kind field is required.' }
  ],
  'wrong items are no duplicates': [
    list(text({ minLength: 1 }), { uniqueItems: true }),
    ['', ''],
    {
      'a[0]': 'Item 1 of the a field must be at least 1 character long.',
      'a[1]': 'Item 2 of the a field must be at least 1 character long.'
    }
  ],
  'a default is not blamed, and asks for nothing': [
    object({ card: text({ default: 'x', minLength: 2 }), n: integer() }, { dependencies: { card: ['cvc'] } }),
    { n: {} },
    { 'a.n': 'The n field must be an integer.' }
  ],
  'a default and a coercion hold for the next schema too': [
    {
      allOf: [
        object({ b: text({ default: 'x' }), c: integer() }),
        object({ c: { const: 5 }, n: integer() }, needs('b'))
      ]
    },
    { c: '5', n: {} },
    { 'a.n': 'The n field must be an integer.' }
  ],
  'a name that every object inherits was not sent': [
    object({ n: integer(), toString: text() }),
    { n: {} },
    { 'a.n': 'The n field must be an integer.' }
  ],
  'a title that two fields share names neither': [
    {
      ...allRequired({
        start: { $ref: '#/properties/a/definitions/day' },
        end: { $ref: '#/properties/a/definitions/day' },
        ttl: integer({ title: 'The Ttl Schema' })
      }),
      definitions: { day: text({ title: 'IsoDate' }) }
    },
    {},
    {
      'a.start': 'The start field is required.',
      'a.end': 'The end field is required.',
      'a.ttl': 'The ttl field is required.'
    }
  ],
  'items that differ as they were sent are no duplicates': [
    list(integer(), { uniqueItems: true }),
    [1, '1'],
    { 'a[1]': 'Item 2 of the a field must be an integer.' }
  ],
  'nor are objects that removal made equal': [
    list(closed({ b: integer() }), { uniqueItems: true }),
    [{ b: 1 }, { b: 1, c: 1 }],
    { 'a[1].c': 'The c field is not allowed.' }
  ],
  'an object that removal emptied had its property': [
    object({ b: object({}, { minProperties: 1, additionalProperties: false }), n: integer() }),
    { b: { c: 1 }, n: 'x' },
    { 'a.n': 'The n field must be an integer.' }
  ],
  'an object that coercion changed was one of the choices': [
    object({ b: object({ c: text() }, { enum: [{ c: 1 }] }), n: integer() }),
    { b: { c: 1 }, n: 'x' },
    { 'a.n': 'The n field must be an integer.' }
  ]
}

const inLists = (messages) =>
  Object.fromEntries(Object.entries(messages).map(([key, message]) => [key, [message]]))

for (const [name, [schema, a, expected]] of Object.entries(cases)) {
  t.test(name, async (t) => t.strictSame(await errorsFor(t, object({ a: schema }), { a }), inLists(expected)))
}

t.test('what a condition asks for is left out wherever the wrong field stands in it', async (t) => {
  const isUs = object({ country: { const: 'US' } })
  const known = object({ country: { enum: ['US', 'DE'] } })
  const ways = { then: needs('zip'), else: needs('postcode') }
  for (const [schema, body, key] of [
    [{ ...known, if: { anyOf: [isUs, needs('state')] }, ...ways }, { country: 'x' }, 'country'],
    [{ ...known, if: { not: isUs }, ...ways }, { country: 'x' }, 'country'],
    [{ ...known, if: isUs, else: { if: object({ b: { const: 1 } }), ...ways } }, { country: 'x' }, 'country'],
    [
      object({ to: known }, { if: object({ to: isUs, from: isUs }), ...ways }),
      { to: { country: 'x' } },
      'to.country'
    ]
  ]) {
    t.strictSame(Object.keys(await errorsFor(t, schema, body)), [key], label(schema))
  }
})

t.test('one value in a query is a list of one', async (t) => {
  const app = await buildApp(t)
  app.get('/', { schema: { querystring: object({ ids: list(integer()) }) } }, () => 'ok')
  t.strictSame((await app.inject('/?ids=x')).json().errors, { ids: ['The ids field must be an integer.'] })
})

t.test('OpenAPI’s mapping picks the branch', async (t) => {
  const definitions = {
    User: allRequired({ type: text(), name: text() }),
    Bot: allRequired({ type: text(), owner: text() })
  }
  const schema = {
    definitions,
    oneOf: [{ $ref: '#/definitions/User' }, { $ref: '#/definitions/Bot' }],
    discriminator: { propertyName: 'type', mapping: { usr: '#/components/schemas/User' } }
  }
  for (const [type, expected] of Object.entries({
    usr: { name: 'The name field is required.' },
    Bot: { owner: 'The owner field is required.' },
    cat: { type: 'The type field must be "usr" or "Bot".' }
  })) {
    t.strictSame(
      await errorsFor(t, schema, { type }, { ajv: { customOptions: { strict: false } } }),
      inLists(expected),
      label(type)
    )
  }
})

t.test('the keywords of drafts 2019-09 and 2020-12 get their messages', async (t) => {
  const pet = (kind) => allRequired({ kind: { const: kind }, age: integer() })
  for (const [Ajv, schema, body, expected] of [
    [
      Ajv2020,
      { prefixItems: [{ maximum: 9 }], items: false },
      [10],
      { '[0]': 'Item 1 of the request body must be at most 9.' }
    ],
    [
      Ajv2020,
      { prefixItems: [{}], unevaluatedItems: false },
      [1, 2],
      { '': 'The request body must have at most 1 item.' }
    ],
    [
      Ajv2020,
      { oneOf: [pet('cat'), pet('dog')], unevaluatedProperties: false },
      { kind: 'cat', age: 'x' },
      { age: 'The age field must be an integer.' }
    ],
    [
      Ajv2019,
      { if: needs('a'), then: object({ a: {} }), unevaluatedProperties: false },
      { a: 1, b: 1 },
      { b: 'The b field is not allowed.' }
    ],
    [
      Ajv2019,
      { dependentRequired: { a: ['b'] } },
      { a: 1 },
      { b: 'The b field is required when a is given.' }
    ],
    [
      Ajv2019,
      { contains: integer(), maxContains: 1 },
      [1, 2, 'x'],
      { '': 'The request body must have from 1 to 1 item of the required kind.' }
    ],
    [
      Ajv2019,
      { $recursiveAnchor: true, anyOf: [integer(), list({ $recursiveRef: '#' })] },
      [1, [true]],
      { '[1][0]': 'Item 1 of item 2 of the request body must be an integer or an array.' }
    ],
    [
      Ajv2020,
      { $defs: { a: { $anchor: 'n', ...integer() } }, anyOf: [list({ $ref: '#n' }), text()] },
      [true],
      { '[0]': 'Item 1 of the request body must be an integer.' }
    ]
  ]) {
    for (const allErrors of [false, true]) {
      const prepare = (app) =>
        app.setValidatorCompiler(() => new Ajv({ strict: false, allErrors }).compile(schema))
      t.strictSame(await errorsFor(t, schema, body, { prepare }), inLists(expected), label(Ajv, allErrors))
    }
  }
})

t.test('a keyword that Fastify’s AJV ignores is ignored', async (t) => {
  const schema = object({ n: integer(), list: { prefixItems: [false] } }, { unevaluatedProperties: false })
  const errors = await errorsFor(
    t,
    schema,
    { n: {}, list: [1], extra: 1 },
    { ajv: { customOptions: { strict: false } } }
  )
  t.strictSame(Object.keys(errors), ['n'])
})

t.test(
  'where Fastify’s own changes refuse a valid body, no field is blamed, and each route warns once',
  async (t) => {
    for (const [schema, a, setting] of [
      [{ oneOf: [text(), list(text())] }, 'x', 'coerceTypes'],
      [
        { anyOf: [closed({ kind: { const: 1 } }), closed({ kind: { const: 2 }, b: {} })] },
        { kind: 2, b: 1 },
        'removeAdditional'
      ],
      [object({ b: text({ default: '', minLength: 1 }) }), {}, 'useDefaults'],
      [list(object({ b: integer({ default: 1 }) }), { uniqueItems: true }), [{ b: 1 }, {}], 'useDefaults'],
      [
        closed({ coerced: integer(), filled: integer({ default: 1 }), b: { oneOf: [text(), list(text())] } }),
        { coerced: '1', removed: 1, b: 'x' },
        'coerceTypes'
      ]
    ]) {
      const app = await buildApp(t)
      for (const url of ['/one', '/two'])
        app.post(url, { schema: { body: object({ a: schema }) } }, () => 'ok')
      for (const url of ['/one', '/one', '/two']) {
        t.strictSame(
          problemOf(t, await post(app, { a }, url), 400).errors,
          {
            '': ['The request body could not be accepted as it was sent.']
          },
          label(schema, url)
        )
      }
      t.strictSame(
        app.lines
          .filter(({ level }) => level >= 40)
          .map((line) => [line.route.url, line.msg.includes(setting)]),
        [
          ['/one', true],
          ['/two', true]
        ],
        label(schema)
      )
    }
  }
)

t.test(
  'a valid query that Fastify refuses gets one message and a warning, though its other values are coerced',
  async (t) => {
    const app = await buildApp(t)
    const querystring = object({ page: integer(), tags: { oneOf: [text(), list(text())] } })
    app.get('/', { schema: { querystring } }, () => 'ok')
    t.strictSame((await app.inject('/?page=1&tags=x')).json().errors, {
      '': ['The query string could not be accepted as it was sent.']
    })
    t.match(app.lines, [{ msg: /incoming/ }, { level: 40, setting: 'coerceTypes' }])
  }
)

t.test('a route whose schema cannot change a body gets AJV’s own validator', async (t) => {
  const app = await buildApp(t)
  const isAjvs = (request) =>
    request.getValidationFunction('body') === request.getValidationFunction('body').schemaEnv.validate
  app.post('/flat', { schema: { body: closed({ a: integer(), b: object({ c: text() }) }) } }, isAjvs)
  app.post('/union', { schema: { body: { anyOf: [object({})] } } }, isAjvs)
  t.strictSame(
    [(await post(app, { a: 1, b: {} }, '/flat')).json(), (await post(app, {}, '/union')).json()],
    [true, false]
  )
})

t.test(
  'a keyword of the app’s that modifies, reads its schema or trusts a sibling blames no valid field',
  async (t) => {
    const keywords = [
      {
        keyword: 'split',
        modifying: true,
        validate: (_, value, schema, { parentData, parentDataProperty }) =>
          Boolean((parentData[parentDataProperty] = value.split(',')))
      },
      {
        keyword: 'onlyKnown',
        validate: (_, value, { properties = {} }) => Object.keys(value).every((key) => key in properties)
      },
      {
        keyword: 'after',
        validate: (other, value, schema, { parentData }) => value > parentData[other].trim()
      }
    ]
    const given = { ajv: { customOptions: { keywords } } }
    for (const [a, value] of [
      [text({ split: true }), 'x,y'],
      [object({ x: text() }, { onlyKnown: true }), { x: '1' }]
    ]) {
      t.strictSame(
        await errorsFor(t, object({ a, n: integer() }), { a: value, n: 'x' }, given),
        {
          n: ['The n field must be an integer.']
        },
        label(a)
      )
    }
    const period = allRequired({ start: text(), end: text({ after: 'start' }), n: integer() })
    t.strictSame(Object.keys(await errorsFor(t, period, { end: 'b' }, given)), ['start', 'n'])
  }
)

t.test('a scalar that became a list is keyed as it was sent in a body too large to walk', async (t) => {
  const body = { padding: Array(10_001).fill(0), hosts: 'a' }
  t.strictSame(Object.keys(await errorsFor(t, object({ hosts: list(object({})) }), body)), ['hosts', ''])
})

t.test('an error handler that translates AJV’s list brings no detail of Fastify’s', async (t) => {
  const prepare = (app) =>
    app.setErrorHandler((error) => {
      for (const entry of error.validation) entry.message = 'fehlt'
      throw error
    })
  const app = prepare(await buildApp(t)).post(
    '/',
    { schema: { body: allRequired({ a: text() }) } },
    () => 'ok'
  )
  t.equal(problemOf(t, await post(app, {}), 400).detail, undefined)
})

// Following every path through them would take hours.
t.test('schemas that all refer to each other are prepared once each', async (t) => {
  const names = Array.from({ length: 40 }, (_, index) => `M${index}`)
  const model = () => object(Object.fromEntries(names.map((name) => [name, { $ref: `${name}#` }])))
  const prepare = (app) => names.forEach(($id) => app.addSchema({ $id, ...model() }))
  t.strictSame(Object.keys(await errorsFor(t, model(), { M3: { M5: 1 } }, { prepare })), ['M3.M5'])
})

t.test(
  'unevaluated properties and items are held to their schema, less what a dependency declares',
  async (t) => {
    const prepare = (app) =>
      app.setValidatorCompiler(({ schema }) =>
        new Ajv2020({ strict: false, allErrors: true }).compile(schema)
      )
    const schema = object(
      { card: text(), pair: { prefixItems: [text()], unevaluatedItems: integer() } },
      { dependentSchemas: { card: object({ code: text() }) }, unevaluatedProperties: integer() }
    )
    t.strictSame(
      await errorsFor(t, schema, { card: 'a', code: 'b', other: 'c', pair: ['d', 'e'] }, { prepare }),
      {
        'pair[1]': ['Item 2 of the pair field must be an integer.'],
        other: ['The other field must be an integer.']
      }
    )
  }
)

t.test('a keyword that cannot be compiled without its siblings is still reported', async (t) => {
  const compile = (count, { properties }) => {
    const names = Object.keys(properties)
    return (value) => names.filter((name) => name in value).length >= count
  }
  const ajv = { customOptions: { keywords: [{ keyword: 'atLeast', compile }] } }
  t.strictSame(await errorsFor(t, object({ a: object({ b: text() }, { atLeast: 1 }) }), { a: {} }, { ajv }), {
    a: ['The a field is not valid.']
  })
})

t.test('a required key that removal takes was still sent', async (t) => {
  const schema = object({ a: { const: 0 } }, { required: ['b'], additionalProperties: false })
  t.strictSame(await errorsFor(t, schema, { a: 1, b: 1 }), { a: ['The a field must be 0.'] })
})

t.test('a scalar that only coercion makes fail is not blamed', async (t) => {
  for (const [a, value] of [
    [{ anyOf: [{ if: { type: 'array' }, then: false, else: { const: null } }, { type: 'object' }] }, null],
    [{ if: integer(), then: integer({ minimum: 3 }), else: { const: '2' } }, '2']
  ]) {
    t.strictSame(
      Object.keys(await errorsFor(t, allRequired({ a, b: text() }), { a: value })),
      ['b'],
      label(a)
    )
  }
})

t.test('items that a keyword of the app’s makes equal are duplicates', async (t) => {
  const schema = object({
    tags: list(text({ transform: ['toLowerCase'] }), { uniqueItems: true }),
    n: integer()
  })
  t.strictSame(
    await errorsFor(t, schema, { tags: ['A', 'a'], n: 'x' }, { ajv: { plugins: [ajvKeywords] } }),
    {
      tags: ['The tags field must not have duplicate items.'],
      n: ['The n field must be an integer.']
    }
  )
})

t.test(
  'a length in one schema guards the format in the next, in a branch that was not meant too',
  async (t) => {
    let runs = 0
    const ajv = { customOptions: { formats: { slow: () => ++runs < 0 } } }
    const guarded = {
      allOf: [object({ code: text({ maxLength: 1 }) }), object({ code: text({ format: 'slow' }) })]
    }
    const errors = await errorsFor(
      t,
      { anyOf: [object({ code: text({ pattern: '^a' }) }), guarded] },
      { code: 'xx' },
      { ajv }
    )
    t.strictSame([Object.keys(errors), runs], [['code'], 0])
  }
)

t.test('a branch that only removal makes fail, through its condition, still fits', async (t) => {
  const fitting = { if: object({}, { additionalProperties: false }), then: text() }
  const schema = allRequired({ a: { oneOf: [fitting, needs('b', 'c')] }, d: text() })
  t.strictSame(Object.keys(await errorsFor(t, schema, { a: { b: 1 } })), ['d'])
})

t.test('the branch of a condition that only removal chose leaves no trace on the other', async (t) => {
  const closed = object({}, { additionalProperties: false })
  const refusing = { if: closed, then: object({ a: integer() }), else: object({ a: allRequired({ b: {} }) }) }
  t.strictSame(await errorsFor(t, object({ x: refusing }, { required: ['y'] }), { x: { a: {} } }), {
    y: ['The y field is required.'],
    'x.a.b': ['The b field is required.']
  })
  const filling = {
    if: closed,
    then: object({ kind: { default: 1 }, a: integer() }),
    else: { anyOf: [object({ kind: { const: 0 } }), object({ kind: { const: 1 } }, { required: ['b'] })] }
  }
  t.strictSame(await errorsFor(t, object({ x: filling }, { required: ['y'] }), { x: { a: {} } }), {
    y: ['The y field is required.']
  })
})

t.test('a value that a condition’s branch refuses decides no other condition', async (t) => {
  const allOf = [
    { if: object({ kind: { const: 'person' } }), then: object({ age: integer() }) },
    { if: allRequired({ age: { maximum: 17 } }), then: { required: ['guardian'] } }
  ]
  t.strictSame(await errorsFor(t, { allOf }, { kind: 'person', age: 'forty' }), {
    age: ['The age field must be an integer.']
  })
})
