import axios from 'axios'
import { ProblemError } from 'fastify-problem-details'
import {
  defineProblem,
  ensureOk,
  fieldErrors,
  formErrors,
  problemOf,
  readProblem
} from 'fastify-problem-details/client'
import { ofetch } from 'ofetch'
import createClient from 'openapi-fetch'
import t from 'tap'
import { checkClient } from '../support/http-client.js'
import { badOrder, badOrderErrors, startOrderApi } from '../support/order-api.js'

const { app, url } = await startOrderApi(t)
const viaFetch = (method, path, body) =>
  fetch(url + path, { method, headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) })
const viaAxios = (options) => (method, path, data) =>
  axios(url + path, { method, data, proxy: false, ...options })

const clients = {
  'axios, which throws': viaAxios(),
  'axios, which returns': viaAxios({ validateStatus: null }),
  'axios with an unparsed text': viaAxios({ responseType: 'text' }),
  'axios with bytes': viaAxios({ responseType: 'arraybuffer' }),
  'ofetch, which throws': (method, path, body) => ofetch(url + path, { method, body, retry: 0 }),
  'ofetch.raw': (method, path, body) =>
    ofetch.raw(url + path, { method, body, retry: 0, ignoreResponseError: true }),
  'openapi-fetch': (method, path, body) => createClient({ baseUrl: url })[method](path, { body }),
  ensureOk: (...request) => viaFetch(...request).then(ensureOk)
}
for (const [name, send] of Object.entries(clients)) t.test(name, (t) => checkClient(t, url, send))

t.test('fastify.inject', (t) =>
  checkClient(t, url, (method, path, body) => app.inject({ method, path, body }), { hasSocket: false })
)

t.test('a parsed body is a problem only if it says so', async (t) => {
  const body = await (await viaFetch('POST', '/orders', badOrder)).json()
  t.strictSame(problemOf(body), body)
  t.strictSame(await readProblem(body), body)
  t.hasStrict(problemOf({ ...body, headers: {}, data: 1 }), { errors: badOrderErrors, data: 1 })
  t.hasStrict(problemOf({ statusCode: 403, message: 'No.' }), { status: 403, detail: 'No.' })
  t.hasStrict(problemOf({ success: false, status: 404, message: 'No.' }), { status: 404, detail: 'No.' })
  t.hasStrict(problemOf({ ModelState: { a: ['No.'] } }), { status: 400, errors: { a: ['No.'] } })
  t.hasStrict(problemOf({ type: 'https://example.com/late', title: 'Late' }), { status: 500, title: 'Late' })
  for (const record of [
    { type: 'book', title: 'Emma' },
    { title: 'Task', status: 2 },
    { message: 'Saved.' },
    []
  ])
    t.equal(problemOf(record), undefined, JSON.stringify(record))
})

t.test(
  'a body that is still a stream is awaited by readProblem, and is not mistaken for members',
  async (t) => {
    const response = await viaFetch('POST', '/orders', badOrder)
    const blank = { type: 'about:blank', title: 'Bad Request', status: 400 }
    t.strictSame(problemOf(response), blank)
    t.strictSame((await readProblem(Object.assign(new Error(), { response }))).errors, badOrderErrors)
    const streamed = await viaAxios({ responseType: 'stream' })('POST', '/orders', badOrder).catch(
      (error) => error
    )
    t.strictSame(problemOf(streamed), blank)
  }
)

t.test('an error that has only a status and a body gives that body', async (t) => {
  const body = await (await viaFetch('POST', '/orders', badOrder)).json()
  t.strictSame(problemOf({ status: 400, data: body }), body)
  t.strictSame(problemOf(Object.assign(new Error(), { status: 400, info: body })), body)
  t.hasStrict(problemOf({ status: 'PARSING_ERROR', originalStatus: 503, data: 'Back soon.' }), {
    status: 503,
    detail: 'Back soon.'
  })
  t.equal(problemOf({ status: 200, data: body }), undefined)
  t.hasStrict(
    problemOf({ status: 409, message: 'Taken.', data: { id: 1 } }),
    { detail: 'Taken.', data: { id: 1 } },
    'an envelope’s data stays an extension'
  )
})

t.test('a declared problem is recognised in the server’s ProblemError', async (t) => {
  const OutOfStock = defineProblem({ type: '/out-of-stock', title: 'Out of stock', status: 409 })
  class ShopError extends ProblemError {
    name = 'ShopError'
  }
  for (const error of [
    new ProblemError(OutOfStock()),
    new ProblemError(OutOfStock(), { headers: { 'retry-after': 5 } }),
    new ShopError(OutOfStock())
  ]) {
    t.ok(OutOfStock.is(problemOf(error)), error.name)
    t.equal(await readProblem(error), error.problem, error.name)
  }
  t.notOk(OutOfStock.is(problemOf(new ProblemError({ status: 409 }))))
})

t.test('no value makes a function throw', async (t) => {
  const { proxy, revoke } = Proxy.revocable({}, {})
  revoke()
  const values = [
    undefined,
    null,
    'text',
    7,
    Symbol(),
    () => {},
    proxy,
    new Error('Lost'),
    Object.assign(new Error('Lost'), { name: 'ProblemResponseError' }),
    { name: 'ProblemResponseError', problem: null },
    { name: 'ProblemResponseError', problem: {} },
    { name: 'ProblemError', problem: { title: 'Another library’s' } },
    { status: 200, headers: null }
  ]
  for (const [index, value] of values.entries()) {
    t.strictSame(
      [problemOf(value), fieldErrors(value), formErrors(value), (await readProblem(value)).status],
      [undefined, {}, { fields: {}, form: [] }, 500],
      `value ${index}`
    )
  }
})

t.test('formErrors gives the form whatever has no input', async (t) => {
  const errors = JSON.parse('{"":["A"],"$":["B"],"name":["C"],"id":["D"],"__proto__":["E"]}')
  t.strictSame(
    formErrors({ status: 400, errors }, (key) => key === 'name'),
    {
      fields: { name: ['C'] },
      form: ['A', 'B', 'D', 'E']
    }
  )
  t.strictSame(Object.keys(formErrors({ status: 400, errors }).fields), ['name', 'id', '__proto__'])
  t.strictSame(formErrors({ status: 400, errors }, (key) => key.no.such).form, ['A', 'B', 'C', 'D', 'E'])
  t.strictSame(formErrors({ status: 400, errors: [{ pointer: '#/a/0', detail: 'A' }] }).fields, {
    'a[0]': ['A']
  })
  t.strictSame(formErrors({ status: 409, title: 'Conflict', detail: 'Closed.' }).form, ['Closed.'])
  t.strictSame(formErrors({ status: 409, title: 'Conflict', errors: {} }).form, ['Conflict'])
})
