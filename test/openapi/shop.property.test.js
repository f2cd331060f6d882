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

const skus = fc.constantFrom('MUG', 'SHORT', 'LOCKED', 'TAKEN', 'TODAY', 'NONE', 'MORE', 'WRONG', 'ASK')
const orders = fc.record({
  sku: skus,
  quantity: fc.constantFrom(1, 1, 1, 0)
})
const requests = fc.record({
  id: fc.constantFrom('1', '1', '2', '0', 'x'),
  query: rarely('?page=2', '?page=0', '?page=a&page=b'),
  authorization: rarely('', 'Bearer a.b.c', 'Bearer a b'),
  flag: rarely('x-hurry', 'x-maintenance', 'x-crash', 'x-stranger'),
  sku: skus,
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

const runs = Number(process.env.RUNS ?? 700)

/** The app's operations, and a function that says why a response is not in its document, or `undefined`. */
function readDocument(app) {
  const { paths, components } = toJsonSchema(app.swagger())
  const ajv = addFormats(new Ajv({ strict: false }))
  const validators = new Map()
  const findMisfit = (schema, value) => {
    if (!validators.has(schema)) validators.set(schema, ajv.compile({ ...schema, components }))
    return validators.get(schema)(value) ? undefined : ajv.errorsText(validators.get(schema).errors)
  }
  const findGap = ({ responses }, { statusCode, headers, body }) => {
    const documented = responses[statusCode] ?? responses[`${String(statusCode)[0]}XX`] ?? responses.default
    if (!documented) return 'no such status'
    if (body === '') return documented.content && 'no body'
    const media = documented.content[headers['content-type'].split(';')[0]]
    return media ? findMisfit(media.schema, JSON.parse(body)) : 'no such media type'
  }
  const operations = Object.entries(paths).flatMap(([path, item]) =>
    Object.entries(item).map(([method, { responses }]) => ({ path, method, responses }))
  )
  return { operations, findMisfit, findGap }
}

function send(app, { path, method }, given) {
  const { id, sku, query = '', flag, contentType = 'application/json', payload } = given
  const { authorization = `Bearer ${app.jwt.sign({})}` } = given
  const headers = { authorization, 'content-type': contentType, 'x-sku': sku, ...(flag && { [flag]: '1' }) }
  const url = path.replace('{id}', id) + query
  return app.inject({ method, url, headers, payload: method === 'get' ? undefined : payload })
}

const shops = [
  { library: 'TypeBox', version: '3.0.3', named: false },
  { library: 'TypeBox', version: '3.1.0', validation: { status: 422, format: 'pointers' } },
  { library: 'Zod', version: '3.0.3' },
  { library: 'Zod', version: '3.1.0', named: false, validation: { status: 422 } }
]

for (const settings of shops) {
  t.test(
    `every response of a realistic app is in its document, with ${JSON.stringify(settings)}`,
    async (t) => {
      const app = await buildShop(t, settings)
      t.strictSame(await new Validator().validate(structuredClone(app.swagger())), { valid: true })
      const { operations, findMisfit, findGap } = readDocument(app)
      const statuses = new Set()

      const property = fc.asyncProperty(
        fc.constantFrom(...operations),
        requests,
        async (operation, given) => {
          const response = await send(app, operation, given)
          statuses.add(String(response.statusCode))
          assert.equal(findGap(operation, response), undefined, `${operation.path} ${response.body}`)
        }
      )
      await t.resolves(fc.assert(property, { seed: 9457, numRuns: runs }))
      const expected = [
        '200',
        '201',
        '400',
        '401',
        '403',
        '404',
        '409',
        '410',
        '413',
        '415',
        '429',
        '500',
        '503'
      ]
      t.strictSame(
        expected.filter((status) => !statuses.has(status)),
        [],
        'the requests reach every kind of response'
      )

      const examples = operations
        .flatMap(({ responses }) =>
          Object.values(responses).flatMap(({ content }) => content?.['application/problem+json'] ?? [])
        )
        .flatMap(({ schema, example, examples = example ? [{ value: example }] : [] }) =>
          Object.values(examples).map(({ value }) => ({ schema, value }))
        )
      t.strictSame(
        examples.filter(({ schema, value }) => findMisfit(schema, value)),
        [],
        'the examples fit their schemas'
      )
      t.ok(
        examples.some(({ value }) => value.warehouse),
        'a declared problem’s is among them'
      )
    }
  )

  t.test(`undeclared and the document agree, with ${JSON.stringify(settings)}`, async (t) => {
    // One app sends each problem as it is, and its twin says whether the check reports it.
    const [app, twin] = await Promise.all(
      ['warn', 'fail'].map((undeclared) => buildShop(t, { ...settings, undeclared }))
    )
    const { operations, findGap } = readDocument(app)
    const seen = new Set()

    const property = fc.asyncProperty(fc.constantFrom(...operations), requests, async (operation, given) => {
      const [response, checked] = [await send(app, operation, given), await send(twin, operation, given)]
      if (response.statusCode < 400) return assert.equal(checked.statusCode, response.statusCode)
      const report = checked.statusCode === 500 ? checked.json().detail : undefined
      const [gap, isUnnamed] = [findGap(operation, response), 'unnamed' in response.json()]
      const where = `${operation.method} ${operation.path} ${response.body}: ${gap}, ${report}`
      assert.equal(report !== undefined, gap !== undefined || isUnnamed, where)
      seen.add(/Declare the \w+|is not in its|breaks/.exec(report)?.[0] ?? 'fits')
    })
    await t.resolves(fc.assert(property, { seed: 9457, numRuns: runs }))
    t.strictSame([...seen].sort(), [
      'Declare the problem',
      'Declare the status',
      'breaks',
      'fits',
      'is not in its'
    ])
  })
}
