// A closed object in a declared problem's schema lets only its own members through.
import { Type } from '@sinclair/typebox'
import Ajv from 'ajv'
import fc from 'fast-check'
import t from 'tap'
import { Type as Type1 } from 'typebox'
import { z } from 'zod'
import { defineProblem, ProblemError } from 'fastify-problem-details'
import { buildApp, errorLines, errorWith, problemOf, respond, throwing, without } from '../support/app.js'
import { label } from '../support/label.js'
import { integer, object, text } from '../support/validation.js'

const shut = { additionalProperties: false }
const closed = (properties, rest) => object(properties, { ...shut, ...rest })
const declare = (extensions) => defineProblem({ type: '/exists', title: 'Exists', status: 409, extensions })
const row = Object.freeze({ id: 7, hash: 'hunter2' })
const user = closed({ id: integer() })

async function sent(t, extensions, members) {
  const response = await respond(t, (request, reply) => reply.problem(declare(extensions)(members)))
  return without(problemOf(t, response, 409), 'type', 'title', 'status', 'traceId')
}

t.test('a row loses what its closed schema does not name, in every library', async (t) => {
  for (const [name, extensions] of Object.entries({
    'TypeBox 0.34': Type.Object({ existing: Type.Object({ id: Type.Integer() }, shut) }),
    'TypeBox 1': Type1.Object({ existing: Type1.Object({ id: Type1.Integer() }, shut) }),
    Zod: z.object({ existing: z.object({ id: z.int() }) }),
    'JSON Schema': object({ existing: user })
  }))
    t.strictSame(
      await sent(t, extensions, { detail: 'Taken.', existing: row }),
      { detail: 'Taken.', existing: { id: 7 } },
      name
    )
})

t.test('the row is filtered by whichever way its problem goes out, and in the log', async (t) => {
  const Exists = declare(object({ existing: user }))
  const problem = () => Exists({ existing: row })
  for (const handler of [
    () => problem(),
    throwing(problem()),
    throwing(new ProblemError(problem())),
    throwing({ code: 'MAPPED' }),
    (request, reply) => reply.conflict({ ...problem(), detail: 'A copy.' }),
    (request, reply) => reply.serviceUnavailable(new ProblemError(problem())),
    (request, reply) => [reply.toProblem(problem()), problem()]
  ]) {
    const app = (await buildApp(t)).mapError('MAPPED', problem).get('/', handler)
    const { body } = await app.inject('/')
    t.match(body, '"existing":{"id":7}', label(handler))
    t.notMatch(body + JSON.stringify(app.lines), /hunter2/, label(handler))
  }
})

t.test('an open object is sent as it is given, and a closed root keeps the standard members', async (t) => {
  const members = { existing: row, extra: 1, instance: '/7' }
  t.strictSame(await sent(t, object({ existing: object({ id: integer() }) }), members), members)
  t.strictSame(await sent(t, z.object({ existing: z.looseObject({}) }), members), without(members, 'extra'))
  t.equal(declare(closed({ existing: object({}) }))({ existing: row }).existing, row, 'it is not even copied')
})

t.test('a closed object filters at any depth', async (t) => {
  const kept = { id: 7 }
  const tagged = (kind, properties) => closed({ kind: { const: kind }, ...properties })
  const tree = z.object({ id: z.int(), children: z.array(z.lazy(() => tree)) })
  const grow = (node, depth) => ({ ...node, children: depth ? [grow(node, depth - 1)] : [] })
  const circle = { ...row }
  circle.next = circle
  class Model {
    dataValues = row
    toJSON = () => this.dataValues
  }
  for (const [name, schema, given, expected] of [
    ['a list', { type: 'array', items: user }, [row, row], [kept, kept]],
    ['a tuple', { items: [user], additionalItems: closed({}) }, [row, row], [kept, {}]],
    ['a tuple of 2020', { prefixItems: [{}], items: user }, [row, row], [row, kept]],
    ['a record', z.record(z.string(), z.object({ id: z.int() })), { a: row }, { a: kept }],
    ['a pattern', { patternProperties: { '^\\p{Ll}$': user }, ...shut }, { a: row, B: row }, { a: kept }],
    ['a nullable', z.object({ id: z.int() }).nullable(), row, kept],
    ['null', z.object({ id: z.int() }).nullable(), null, null],
    [
      'a tagged union',
      { oneOf: [tagged('a', { id: {}, hash: {} }), tagged('b', { id: {} })] },
      { ...row, kind: 'b' },
      { ...kept, kind: 'b' }
    ],
    [
      'a union by what is required',
      { anyOf: [closed({ id: {}, hash: {} }, { required: ['role'] }), user] },
      row,
      kept
    ],
    ['a union by type', { anyOf: [closed({ id: text(), hash: {} }), user] }, row, kept],
    [
      'a union that loses least',
      { anyOf: [user, closed({ id: {}, name: {} })] },
      { ...row, name: 'a' },
      { id: 7, name: 'a' }
    ],
    ['a union with anything', { anyOf: [user, {}] }, row, row],
    [
      'a tag that is a union of constants',
      Type.Union([
        Type.Object(
          { role: Type.Union([Type.Literal('admin'), Type.Literal('staff')]), hash: Type.String() },
          shut
        ),
        Type.Object({ role: Type.Literal('customer') }, shut)
      ]),
      { role: 'customer', hash: 'hunter2' },
      { role: 'customer' }
    ],
    [
      'a tag behind a reference',
      z.discriminatedUnion('role', [
        z.object({ role: z.enum(['admin', 'staff']).meta({ id: 'Role' }), hash: z.string() }),
        z.object({ role: z.literal('customer') })
      ]),
      { role: 'customer', hash: 'hunter2' },
      { role: 'customer' }
    ],
    [
      'a union that differs further down',
      { anyOf: [closed({ of: closed({ hash: {} }, { required: ['sku'] }) }), closed({ of: user })] },
      { of: row },
      { of: kept }
    ],
    [
      'a value that fits no branch',
      { anyOf: [tagged('a', { id: {}, hash: {} }), tagged('b', { id: text() })] },
      { ...row, kind: 'b' },
      { ...kept, kind: 'b' }
    ],
    [
      'unevaluatedProperties over two branches that fit',
      {
        anyOf: [object({ id: {} }), object({ name: {} }), tagged('a', { hash: {} })],
        unevaluatedProperties: false
      },
      { ...row, name: 'a', kind: 'b' },
      { ...kept, name: 'a' }
    ],
    ['a circle that the schema ends', closed({ next: user }), circle, { next: kept }],
    ['a union of lists', { anyOf: [{ items: closed({ sku: {} }) }, { items: user }] }, [row], [kept]],
    [
      'an intersection',
      z.intersection(z.object({ id: z.int() }), z.object({ name: z.string() })),
      { ...row, name: 'a' },
      { id: 7, name: 'a' }
    ],
    ['unevaluatedProperties', { allOf: [object({ id: {} })], unevaluatedProperties: false }, row, kept],
    ['recursion in Zod', tree, grow(row, 20), grow(kept, 20)],
    [
      'recursion in TypeBox',
      Type.Recursive((self) => Type.Object({ id: Type.Integer(), children: Type.Array(self) }, shut)),
      grow(row, 3),
      grow(kept, 3)
    ],
    [
      'recursion in TypeBox 1',
      Type1.Cyclic(
        { Node: Type1.Object({ id: Type1.Integer(), children: Type1.Array(Type1.Ref('Node')) }, shut) },
        'Node'
      ),
      grow(row, 3),
      grow(kept, 3)
    ],
    ['an ORM’s model', user, new Model(), kept],
    ['a date', closed({ at: text() }), { ...row, at: new Date(0) }, { at: '1970-01-01T00:00:00.000Z' }],
    ['a member named __proto__', user, JSON.parse('{"id":7,"__proto__":{"hash":1},"constructor":1}'), kept]
  ]) {
    const extensions = schema._zod ? z.object({ value: schema }) : object({ value: schema })
    t.strictSame((await sent(t, extensions, { value: given })).value, expected, name)
  }
})

t.test('an internal error or a circle among the members is still left out, and logged', async (t) => {
  const circle = { ...row }
  circle.next = circle
  const extensions = object({ value: closed({ code: {}, next: { $ref: '#/properties/value' } }) })
  for (const value of [errorWith({ code: 'ENOENT', syscall: 'open' }), circle]) {
    const response = await respond(t, () => declare(extensions)({ value }))
    t.strictSame(
      [problemOf(t, response, 409).value, errorLines(response.lines).length],
      [undefined, 1],
      label(value)
    )
  }
  t.strictSame(await sent(t, extensions, { value: errorWith({ code: 'SOLD', shelf: 7 }) }), {
    value: { code: 'SOLD' }
  })
})

t.test(
  'a value that its schema allows loses nothing, and one with a stray member loses only that',
  async (t) => {
    const names = fc.constantFrom('a', 'b', 'c')
    const { schema } = fc.letrec((tie) => ({
      schema: fc.oneof(
        { maxDepth: 3, depthIdentifier: 'schema' },
        fc.constantFrom(integer(), text(), { const: 1 }, { enum: [2, 'x'] }),
        fc
          .tuple(fc.dictionary(names, tie('schema'), { noNullPrototype: true }), fc.uniqueArray(names))
          .map(([properties, required]) =>
            closed(properties, { required: required.filter((name) => name in properties) })
          ),
        tie('schema').map((items) => ({ type: 'array', items })),
        fc.array(tie('schema'), { minLength: 2, maxLength: 3 }).map((anyOf) => ({ anyOf }))
      )
    }))
    const valuesOf = ({ anyOf, properties, required, items, ...rules }) => {
      if (anyOf) return fc.oneof(...anyOf.map(valuesOf))
      if (items) return fc.array(valuesOf(items), { maxLength: 3 })
      if (!properties)
        return fc.constantFrom(...(rules.enum ?? (rules.type === 'string' ? ['x'] : [rules.const ?? 3])))
      const members = Object.entries(properties).map(([name, member]) => [name, valuesOf(member)])
      return fc.record(Object.fromEntries(members), { requiredKeys: required, noNullPrototype: true })
    }
    const addStrays = (value) =>
      JSON.parse(JSON.stringify(value), (name, one) =>
        one?.constructor === Object ? { ...one, hash: 1 } : one
      )

    const ajv = new Ajv({ strict: false })
    const faults = []
    for (const one of fc.sample(fc.array(schema, { minLength: 2, maxLength: 3 }), {
      seed: 9457,
      numRuns: 200
    })) {
      const extensions = closed({ value: { anyOf: one } })
      const Exists = declare(extensions)
      for (const value of fc.sample(valuesOf({ anyOf: one }), { seed: 9457, numRuns: 8 })) {
        const results = [value, addStrays(value)].map((given) =>
          JSON.stringify(Exists({ value: given }).value)
        )
        if (!ajv.validate(extensions, { value }) || results.some((json) => json !== JSON.stringify(value)))
          faults.push(JSON.stringify({ one, value, results }))
      }
    }
    t.strictSame(faults.slice(0, 2), [])
  }
)

t.test('a union inside itself is read once for each value', async (t) => {
  const branch = (name) => closed({ next: { $ref: '#/properties/value' }, [name]: {} })
  const Exists = declare(object({ value: { anyOf: [branch('a'), branch('b')] } }))
  let reads = 0
  const grow = (depth) => ({ toJSON: () => (reads++, depth ? { next: grow(depth - 1), hash: 1 } : {}) })
  const problem = Exists({ value: grow(12) })
  t.equal(reads, 13)
  t.notMatch(JSON.stringify(problem), /hash/)
})
