import { Type } from '@sinclair/typebox'
import t from 'tap'
import { label } from '../support/label.js'
import { allRequired, errorsFor, integer, object, text } from '../support/validation.js'

const literals = (...values) => Type.Union(values.map((value) => Type.Literal(value)))
const nullable = (schema) => Type.Union([schema, Type.Null()])
const cat = Type.Object({ kind: Type.Literal('cat'), lives: Type.Integer(), indoor: Type.Boolean() })
const dog = Type.Object({ breed: Type.String(), kind: literals('dog', 'puppy') })
const pet = Type.Union([cat, dog])
const inheriting = (base) => ({
  anyOf: ['b', 'c'].map((kind) => ({
    allOf: [allRequired({ kind: base }), allRequired({ kind: { const: kind }, [kind]: integer() })]
  }))
})
const nestedTag = (kind, rest) =>
  allRequired({ meta: object({ kind: { const: kind } }, rest), [kind]: text() })
const range = (minimum, maximum) => integer({ minimum, maximum })
const point = (length) => Type.Tuple(Array.from({ length }, () => Type.Number()))

const cases = {
  'literals list the choices': [literals('a', 'b'), 'z', { a: ['The a field must be "a" or "b".'] }],
  'so do nested ones': [
    nullable(Type.Union([literals(1, 2), Type.Literal(3)])),
    9,
    { a: ['The a field must be one of 1, 2 or 3.'] }
  ],
  'a nullable gives its other branch’s error': [
    nullable(Type.String({ minLength: 3 })),
    'x',
    { a: ['The a field must be at least 3 characters long.'] }
  ],
  'or its type': [nullable(Type.Integer()), 'x', { a: ['The a field must be an integer.'] }],
  'a tag picks a branch': [
    pet,
    { kind: 'cat', lives: 'x' },
    { 'a.lives': ['The lives field must be an integer.'], 'a.indoor': ['The indoor field is required.'] }
  ],
  'inside a nullable too': [
    nullable(pet),
    { kind: 'puppy' },
    { 'a.breed': ['The breed field is required.'] }
  ],
  'an unknown tag lists the tags': [
    pet,
    { kind: 'fish' },
    { 'a.kind': ['The kind field must be one of "cat", "dog" or "puppy".'] }
  ],
  'a tag that is an object is unknown': [
    pet,
    { kind: { toString: 1 } },
    { 'a.kind': ['The kind field must be one of "cat", "dog" or "puppy".'] }
  ],
  'a missing tag is required': [pet, {}, { 'a.kind': ['The kind field is required.'] }],
  'no object at all': [pet, 'x', { a: ['The a field must be an object.'] }],
  'types are listed': [
    { anyOf: [integer(), { type: 'boolean' }] },
    'x',
    { a: ['The a field must be an integer or true or false.'] }
  ],
  'the branch of the right type speaks': [
    { anyOf: [text(), { type: 'array', items: integer() }] },
    [1, 'x'],
    { 'a[1]': ['Item 2 of the a field must be an integer.'] }
  ],
  'equal branches are offered side by side': [
    { anyOf: [text({ format: 'email' }), text({ format: 'uuid' }), { const: 'me' }] },
    'x',
    { a: ['The a field must be a valid email address, a valid UUID or "me".'] }
  ],
  'untagged objects go by their properties': [
    { oneOf: [allRequired({ iban: text() }), allRequired({ card: text(), cvc: text(), expiry: text() })] },
    { card: '1' },
    { 'a.cvc': ['The cvc field is required.'], 'a.expiry': ['The expiry field is required.'] }
  ],
  'either of two properties': [
    { anyOf: [{ required: ['email'] }, { required: ['phone'] }] },
    {},
    { a: ['The a field must include email or phone.'] }
  ],
  'a tag that narrows an inherited property is a tag': [
    inheriting(text()),
    { kind: 'x' },
    { 'a.kind': ['The kind field must be "b" or "c".'] }
  ],
  'also where the base lists all tags': [
    inheriting({ enum: ['b', 'c'] }),
    { kind: 'c', b: 1 },
    { 'a.c': ['The c field is required.'] }
  ],
  'a tag that only the parent requires is all that is missing': [
    {
      required: ['kind'],
      oneOf: ['b', 'c'].map((kind) => object({ kind: { const: kind } }, { required: [kind] }))
    },
    { b: 1, c: 1 },
    { 'a.kind': ['The kind field is required.'] }
  ],
  'a branch that needs no tag is not the only one without it': [
    {
      anyOf: [
        object({ kind: { const: 'b' } }, { required: ['b'] }),
        allRequired({ kind: { const: 'c' }, c: {} })
      ]
    },
    { c: 1 },
    { 'a.kind': ['The kind field is required.'] }
  ],
  'a tag with a pattern is offered beside the others': [
    { anyOf: [cat, dog, allRequired({ kind: text({ pattern: '^x-' }), b: text() })] },
    { kind: 'fish' },
    { 'a.kind': ['The kind field must be one of "cat", "dog" or "puppy" or match the pattern ^x-.'] }
  ],
  'a nested tag lists the tags': [
    { anyOf: [nestedTag('b'), nestedTag('c')] },
    { meta: { kind: 'x' } },
    { 'a.meta.kind': ['The kind field must be "b" or "c".'] }
  ],
  'unless one of them is secret': [
    { anyOf: [nestedTag('b'), nestedTag('c', { writeOnly: true })] },
    { meta: { kind: 'x' } },
    { 'a.meta.kind': ['The kind field has a value that is not allowed.'] }
  ],
  'a field that branches share is no tag where other fields pick one': [
    {
      anyOf: [
        allRequired({ state: text(), city: text(), zip: text({ pattern: '^\\d+$' }) }),
        allRequired({ province: text(), zip: text({ pattern: '^[A-Z]' }) })
      ]
    },
    { state: 'CA', zip: '-' },
    { 'a.city': ['The city field is required.'], 'a.zip': ['The zip field must match the pattern ^\\d+$.'] }
  ],
  'nor is one that a branch forbids': [
    {
      anyOf: [object({ name: text(), role: { enum: ['b', 'c'] } }), object({ token: text(), role: false })]
    },
    { name: 'x', role: 'x' },
    { 'a.role': ['The role field must be "b" or "c".'] }
  ],
  'the branch that needs no tag is meant, unless another is more like the value': [
    {
      oneOf: [
        object({ kind: { const: 'b' }, name: text({ minLength: 2 }) }),
        allRequired({ kind: { const: 'c' }, name: text(), c: {} })
      ]
    },
    { name: 'x' },
    { 'a.name': ['The name field must be at least 2 characters long.'] }
  ],
  'a list that is too long keeps its branch': [
    { anyOf: [Type.Array(Type.String(), { maxItems: 1 }), Type.Array(Type.Object({}))] },
    ['x', 'y'],
    { a: ['The a field must have at most 1 item.'] }
  ],
  'a list of two points is no point': [
    Type.Union([point(2), Type.Array(point(2))]),
    [
      [1, 2],
      [3, 'x']
    ],
    { 'a[1][1]': ['Item 2 of item 2 of the a field must be a number.'] }
  ],
  'a nested tag offers only what a branch narrows its base to': [
    {
      anyOf: ['b', 'c'].map((kind) => ({
        allOf: [object({ meta: object({ kind: { enum: ['b', 'c', 'd'] } }) }), nestedTag(kind)]
      }))
    },
    { meta: { kind: 'x' } },
    { 'a.meta.kind': ['The kind field must be "b" or "c".'] }
  ],
  'a record is meant where no declared name is given': [
    { anyOf: [allRequired({ ref: text() }), { type: 'object', additionalProperties: integer() }] },
    { b: 1, c: 'x' },
    { 'a.c': ['The c field must be an integer.'] }
  ],
  'null is like no type': [
    { anyOf: [text({ format: 'uuid' }), allRequired({ id: text() })] },
    null,
    { a: ['The a field must be a valid UUID or an object.'] }
  ],
  'a tuple goes by its length': [
    Type.Union([point(2), point(3)]),
    [1, 2, 'x'],
    { 'a[2]': ['Item 3 of the a field must be a number.'] }
  ],
  'of two like limits, the looser is given': [
    { anyOf: [range(10, 20), range(1, 5)] },
    0,
    { a: ['The a field must be at least 1.'] }
  ],
  'from above too': [
    Type.Union([point(2), point(3)]),
    [1, 2, 3, 4],
    { a: ['The a field must have at most 3 items.'] }
  ],
  'between two ranges, both are': [
    { anyOf: [range(1, 5), range(10, 20)] },
    7,
    { a: ['The a field must be at most 5 or at least 10.'] }
  ],
  'a constant does not read as a second limit': [
    { anyOf: [integer({ minimum: 1 }), { const: -1 }] },
    0,
    { a: ['The a field must be -1 or at least 1.'] }
  ],
  'branches that forbid each other’s property name both': [
    { anyOf: [object({ b: text(), c: Type.Never() }), object({ b: false, c: text() })] },
    { b: '', c: '' },
    { a: ['The a field must not include b and c together.'] }
  ]
}

for (const [name, [schema, value, expected]] of Object.entries(cases)) {
  t.test(name, async (t) => t.strictSame(await errorsFor(t, object({ a: schema }), { a: value }), expected))
}

t.test('a discriminator over shared schemas picks a branch', async (t) => {
  const prepare = (app) =>
    app
      .addSchema({ ...cat, $id: 'cat' })
      .addSchema(allRequired({ kind: { enum: ['dog'] }, breed: text() }, { $id: 'dog' }))
  const schema = {
    type: 'object',
    discriminator: { propertyName: 'kind' },
    oneOf: [{ $ref: 'cat#' }, { $ref: 'dog' }]
  }
  const setup = { prepare, ajv: { customOptions: { discriminator: true } } }
  t.strictSame(await errorsFor(t, schema, { kind: 'dog' }, setup), {
    breed: ['The breed field is required.']
  })
  t.strictSame(await errorsFor(t, schema, { kind: 'fish' }, setup), {
    kind: ['The kind field must be "cat" or "dog".']
  })
})

t.test('a recursive union reports only its bad leaves', async (t) => {
  const node = Type.Recursive((self) =>
    Type.Union([
      Type.Object({ op: Type.Literal('sum'), of: Type.Array(self) }),
      Type.Object({ op: Type.Literal('value'), is: Type.Number() })
    ])
  )
  const body = {
    op: 'sum',
    of: [
      { op: 'value', is: 1 },
      { op: 'sum', of: [{ op: 'value' }, { op: 'root' }] }
    ]
  }
  t.strictSame(Object.keys(await errorsFor(t, Type.Object({ node }), { node: body })), [
    'node.of[1].of[0].is',
    'node.of[1].of[1].op'
  ])
})

t.test('a rule on a whole object does not hide its fields’ errors', async (t) => {
  const either = [{ required: ['email'] }, { required: ['phone'] }]
  for (const rule of [{ anyOf: either }, { oneOf: either }, { not: { required: ['age'] } }]) {
    const errors = await errorsFor(t, allRequired({ name: text(), age: integer() }, rule), { age: 'x' })
    t.strictSame(Object.keys(errors), ['', 'name', 'age'], label(rule))
  }
  const both = Type.Intersect([
    Type.Union([Type.Object({ a: Type.Number(), b: Type.Number() }), Type.Object({ c: Type.Number() })]),
    Type.Object({ name: Type.String() })
  ])
  t.strictSame(Object.keys(await errorsFor(t, both, { a: 1 })), ['b', 'name'])
})

t.test('a literal’s title does not name the field', async (t) => {
  const errors = await errorsFor(t, object({ state: nullable(Type.Literal('a', { title: 'Active' })) }), {
    state: 'x'
  })
  t.strictSame(errors, { state: ['The state field must be "a".'] })
})

t.test('a value that fits two branches of an inner oneOf is blamed', async (t) => {
  const a = { oneOf: [{ oneOf: [{ type: 'string' }, { const: '' }] }, { type: 'object' }] }
  t.strictSame(await errorsFor(t, { properties: { a } }, { a: '' }).then(Object.keys), ['a'])
})
