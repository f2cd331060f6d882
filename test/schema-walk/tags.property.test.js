// A body is not copied for a union whose branches check their tag first. These unions are such, or nearly such.
import assert from 'node:assert/strict'
import fc from 'fast-check'
import Fastify from 'fastify'
import t from 'tap'
import problemPlugin from 'fastify-problem-details'
import { allRequired, errorsFor, integer, object, post } from '../support/validation.js'

const plain = { noNullPrototype: true }
const rarely = (usual, ...others) =>
  fc.oneof({ weight: 9, arbitrary: fc.constant(usual) }, fc.constantFrom(...others))

const fields = fc.constantFrom(
  { type: 'integer', minimum: 1 },
  { type: 'string', minLength: 2 },
  { type: 'boolean' },
  { const: 1 },
  { const: '1' }
)

const branches = fc.record({
  properties: fc.record({ a: fields, b: fields }, plain),
  isTagFirst: rarely(true, false),
  isTagRequired: rarely(true, false),
  tag: rarely({}, { const: 'k0' }, { type: 'string' }, { type: undefined }),
  rest: rarely(
    {},
    { additionalProperties: false },
    { additionalProperties: { type: 'integer' } },
    { nullable: true }
  ),
  own: fc.constantFrom('c', 'd')
})

const branchSchema = ({ properties, isTagFirst, isTagRequired, tag, rest, own }, index, type) => {
  const kind = { const: `k${index}`, type, ...tag }
  const others = { ...properties, [own]: { const: 1 } }
  return {
    type: 'object',
    required: isTagRequired ? ['kind'] : [],
    properties: isTagFirst ? { kind, ...others } : { ...others, kind },
    ...rest
  }
}

const values = fc.constantFrom(0, 1, '1', 'true', 'ab', true, null, ['1'])
const bodies = fc.record(
  { kind: fc.constantFrom('k0', 'k1', 'k2', ['k1'], 1), a: values, b: values, c: values, d: values },
  { ...plain, requiredKeys: [] }
)

t.test('what AJV changed in a tagged union never shows in the answer', async (t) => {
  let blamed = 0
  const property = fc.asyncProperty(
    fc.constantFrom('anyOf', 'oneOf'),
    fc.constantFrom(undefined, 'string'),
    fc.array(branches, { minLength: 2, maxLength: 3 }),
    rarely({}, { allErrors: true }, { removeAdditional: 'all' }),
    fc.array(fc.oneof({ weight: 9, arbitrary: bodies }, fc.tuple(bodies)), { minLength: 12, maxLength: 12 }),
    async (keyword, tagType, list, customOptions, samples) => {
      const app = Fastify({ ajv: { customOptions: { strict: false, ...customOptions } } }).register(
        problemPlugin
      )
      const body = {
        type: 'object',
        properties: { x: { [keyword]: list.map((one, index) => branchSchema(one, index, tagType)) } }
      }
      const params = { type: 'object', properties: { id: { pattern: '^1$' } } }
      app.post('/:id', { schema: { params, body } }, () => ({}))

      for (const x of samples) {
        const { errors = {} } = (await post(app, { x }, '/1')).json()
        // After a bad param, Fastify's AJV has not touched the body.
        const { id, ...untouched } = (await post(app, { x }, '/2')).json().errors
        assert.ok(id)
        assert.deepEqual(errors, untouched, JSON.stringify({ x, errors, untouched }))
        blamed += Object.keys(errors).length
      }
    }
  )
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 9457),
    numRuns: Number(process.env.RUNS ?? 150)
  })
  t.ok(blamed > 500, `${blamed} fields blamed`)
})

t.test(
  'a message is not misled by what another branch removed, or coerced where no tag stopped it',
  async (t) => {
    const branch = (kind, properties) => allRequired({ kind: { const: kind }, ...properties })
    const removing = { ajv: { customOptions: { removeAdditional: 'all' } } }
    const union = { anyOf: [branch('k0', {}), branch('k1', { a: integer(), b: integer() })] }
    t.strictSame(await errorsFor(t, union, { kind: 'k1', a: 1, b: 'x' }, removing), {
      b: ['The b field must be an integer.']
    })

    const optional = (kind, a) => object({ kind: { const: kind }, a, b: integer() })
    const untagged = { anyOf: [optional('k0', integer()), optional('k1', { const: '1' })] }
    t.strictSame(await errorsFor(t, untagged, { a: '1', b: 'x' }), { b: ['The b field must be an integer.'] })
  }
)
