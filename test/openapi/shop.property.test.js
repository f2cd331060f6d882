import { Validator } from '@seriousme/openapi-schema-validator'
import assert from 'node:assert/strict'
import Ajv from 'ajv'
import addFormats from 'ajv-formats'
import fc from 'fast-check'
import t from 'tap'
import { buildShop } from '../support/shop.js'

const rarely = (...values) =>
  fc.oneof(
    { weight: 5, arbitrary: fc.constant(undefined) },
    { weight: 1, arbitrary: fc.constantFrom(...values) }
  )

const orders = fc.record({
  sku: fc.constantFrom('MUG', 'SHORT', 'LOCKED', 'TAKEN', 'TODAY', 'NONE'),
  quantity: fc.constantFrom(1, 1, 1, 0)
})
const requests = fc.record({
  id: fc.constantFrom('1', '1', '2', '0', 'x'),
  query: rarely('?page=2', '?page=0', '?page=a&page=b'),
  authorization: rarely('', 'Bearer a.b.c', 'Bearer a b'),
  flag: rarely('x-hurry', 'x-maintenance', 'x-crash'),
  contentType: rarely('application/x-www-form-urlencoded', 'text/plain'),
  payload: fc.oneof(
    { weight: 4, arbitrary: orders.map(JSON.stringify) },
    { weight: 1, arbitrary: fc.json({ maxDepth: 1 }) },
    { weight: 2, arbitrary: fc.constantFrom('', '{', ' '.repeat(1001)) }
  )
})

/** OpenAPI 3.0 says an exclusive limit with a boolean, and JSON Schema with a number. */
const toJsonSchema = (document) =>
  JSON.parse(JSON.stringify(document), (name, value) =>
    value?.exclusiveMinimum === true ? { ...value, exclusiveMinimum: value.minimum } : value
  )

for (const settings of [
  { library: 'TypeBox', version: '3.0.3', named: false },
  { library: 'TypeBox', version: '3.1.0', validation: { status: 422, format: 'pointers' } },
  { library: 'Zod', version: '3.0.3' },
  { library: 'Zod', version: '3.1.0', named: false, validation: { status: 422 } }
]) {
  t.test(
    `every response of a realistic app is in its document, with ${JSON.stringify(settings)}`,
    async (t) => {
      const app = await buildShop(t, settings)
      t.strictSame(await new Validator().validate(structuredClone(app.swagger())), { valid: true })
      const { paths, components } = toJsonSchema(app.swagger())
      const ajv = addFormats(new Ajv({ strict: false }))
      const validators = new Map()
      const assertFits = (schema, value, where) => {
        if (!validators.has(schema)) validators.set(schema, ajv.compile({ ...schema, components }))
        assert.ok(validators.get(schema)(value), `${where}: ${ajv.errorsText(validators.get(schema).errors)}`)
      }
      const operations = Object.entries(paths).flatMap(([path, item]) =>
        Object.entries(item).map(([method, { responses }]) => ({ path, method, responses }))
      )
      const token = `Bearer ${app.jwt.sign({})}`
      const statuses = new Set()

      const property = fc.asyncProperty(
        fc.constantFrom(...operations),
        requests,
        async ({ path, method, responses }, given) => {
          const {
            id,
            query = '',
            authorization = token,
            flag,
            contentType = 'application/json',
            payload
          } = given
          const headers = { authorization, 'content-type': contentType, ...(flag && { [flag]: '1' }) }
          const response = await app.inject({
            method,
            url: path.replace('{id}', id) + query,
            headers,
            payload: method === 'get' ? undefined : payload
          })
          const status = String(response.statusCode)
          const where = `${method} ${path} ${status} ${response.body}`
          statuses.add(status)
          const documented = responses[status] ?? responses[`${status[0]}XX`] ?? responses.default
          assert.ok(documented, where)
          if (response.body === '') return assert.equal(documented.content, undefined, where)
          const media = documented.content[response.headers['content-type'].split(';')[0]]
          assert.ok(media, where)
          assertFits(media.schema, response.json(), where)
        }
      )
      await t.resolves(fc.assert(property, { seed: 9457, numRuns: Number(process.env.RUNS ?? 700) }))
      const expected = ['200', '201', '400', '401', '404', '409', '410', '413', '415', '429', '500', '503']
      t.strictSame(
        expected.filter((status) => !statuses.has(status)),
        [],
        'the requests reach every kind of response'
      )

      const examples = operations
        .flatMap(({ responses }) =>
          Object.values(responses).flatMap(({ content }) => content?.['application/problem+json'] ?? [])
        )
        .filter(({ example }) => example)
      for (const { schema, example } of examples) assertFits(schema, example, JSON.stringify(example))
      t.ok(
        examples.some(({ example }) => example.warehouse),
        'the examples, a declared problem’s among them, fit their schemas'
      )
    }
  )
}
