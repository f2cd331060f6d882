// A closed object in a declared problem's schema lets only its own members through.
import { Type } from '@sinclair/typebox'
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
    ['a union with anything', { anyOf: [{}, user] }, row, kept],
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
