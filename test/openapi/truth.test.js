import Ajv from 'ajv'
import t from 'tap'
import { exampleApp } from '../support/example.js'
import { since } from '../support/versions.js'

const product = { name: 'Lamp', sku: 'LAMP-1', price: 1, stock: 1 }
const json = { 'content-type': 'application/json' }

/** Ways to make any operation fail. `crash` breaks the server's reply. */
const provocations = [
  { id: 12 },
  { id: 'x' },
  { id: '9'.repeat(200) },
  { query: '?limit=0' },
  { headers: { crash: 'yes' } },
  { payload: {} },
  { payload: '{', headers: json },
  { payload: '', headers: json },
  { payload: ' '.repeat(2 ** 20 + 1), headers: json },
  { payload: 'a', headers: { 'content-type': 'text/csv' } },
  { payload: { ...product, sku: 'KETTLE-1', quantity: 99 } },
  { payload: { ...product, sku: 'none', quantity: 1 } }
]

for (const validation of [{}, { status: 422, format: 'pointers' }]) {
  t.test(`what fails is what is documented, with validation ${JSON.stringify(validation)}`, async (t) => {
    const prepare = (app) =>
      app.addHook('onRequest', async (request) => request.headers.crash?.missing.member)
    const app = await exampleApp(t, { problems: { validation } }, prepare)
    const { paths, components } = app.swagger()
    const ajv = new Ajv({ strict: false })

    for (const [path, item] of Object.entries(paths)) {
      for (const [method, { responses, requestBody }] of Object.entries(item)) {
        for (const [status, { content }] of Object.entries(responses).filter(([key]) => key >= 400)) {
          const { schema, example } = content['application/problem+json']
          t.ok(
            example.status === Number(status) && ajv.validate({ ...schema, components }, example),
            'the example is true'
          )
        }

        const provoked = new Set()
        for (const { id = 1, query = '', payload, headers } of provocations) {
          if (payload !== undefined && method === 'get') continue
          const body = payload ?? (requestBody && { ...product, sku: `NEW-${method.length}`, quantity: 1 })
          const response = await app.inject({
            method,
            url: path.replace('{id}', id) + query,
            payload: body,
            headers
          })
          if (response.statusCode < 400) continue
          provoked.add(String(response.statusCode))
          const media =
            responses[response.statusCode]?.content[response.headers['content-type'].split(';')[0]]
          t.ok(
            media && ajv.validate({ ...media.schema, components }, response.json()),
            `${method} ${path} ${response.statusCode}`
          )
        }
        t.strictSame(
          [...provoked].sort(),
          Object.keys(responses).filter((status) => status >= 400 && (status !== '414' || since(5, 9))),
          `${method} ${path}`
        )
      }
    }
  })
}
