// The requests that both apps get, by name.
import { shortcuts } from './app.js'

const get = (path, headers) => ({ method: 'GET', path, headers })
const postOrder = (body, headers) => ({
  method: 'POST',
  path: '/orders',
  headers: { 'content-type': 'application/json', ...headers },
  body
})

const range = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index)
const errorStatuses = [...range(400, 418), ...range(421, 426), 428, 429, 431, 451, ...range(500, 511)]
const invalidOrder = '{"address":{},"items":[{"quantity":1},{"quantity":0}]}'
const xml = { accept: 'application/xml' }

export const requests = {
  ...Object.fromEntries(Object.keys(shortcuts).map((name) => [name, get(`/shortcuts/${name}`)])),
  ...Object.fromEntries(errorStatuses.map((status) => [`status-${status}`, get(`/status/${status}`)])),
  'ok-text-as-json': get('/shortcuts/ok-text-as-json', { accept: 'application/json' }),
  'valid-model': postOrder('{"name":"Ada","address":{"street":"High Street"},"items":[{"quantity":1}]}'),
  'invalid-model': postOrder(invalidOrder),
  'wrong-type': postOrder('{"name":"Ada","items":[{"quantity":"many"}]}'),
  'invalid-query': { method: 'PUT', path: '/orders?percent=0' },
  'invalid-param': get('/products/mug'),
  'empty-body': postOrder(''),
  'malformed-body': postOrder('{"name":'),
  'wrong-media-type': postOrder('name,Ada', { 'content-type': 'text/csv' }),
  'unknown-path': get('/nowhere'),
  'wrong-method': get('/orders'),
  exception: get('/crash'),
  traceparent: get('/status/404', { traceparent: '00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01' }),
  'xml-not-found': get('/status/404', xml),
  'xml-problem': get('/shortcuts/problem-full', xml),
  'xml-validation-problem': get('/shortcuts/validation-problem', xml),
  'xml-exception': get('/crash', xml)
}
