// The known differences, under the names of their rows in docs/from-aspnet.md. Each gives the aspects that differ as
// [ASP.NET's value, ours], by request. `any` stands for a value that is present.
import { range } from './requests.js'

export const any = Symbol('any value')
const absent = undefined

const each = (names, aspects) => Object.fromEntries(names.map((name) => [name, aspects]))
const problemType = 'application/problem+json'
const withCharset = `${problemType}; charset=utf-8`
const json = 'application/json; charset=utf-8'
const onlyOurs = (...names) => each(names, [absent, any])
const problemMembers = onlyOurs('.type', '.title', '.status', '.traceId')

const exceptions = ['exception', 'redirect-to-unknown-route']
const statusesWithoutDefaults = [402, 418, 423, 424, 425, 428, 429, 431, 451, ...range(506, 511)]

export const differences = {
  '`Ok(null)`': { 'ok-null': { status: [204, 200], 'content-type': [absent, json], text: ['', 'null'] } },
  '`Location` of a route': {
    'created-at-route': { location: ['http://host/products/12?view=full', '/products/12?view=full'] },
    'accepted-at-route': { location: ['http://host/products/12', '/products/12'] }
  },
  'A redirect that is not local': {
    'local-redirect-elsewhere': {
      status: [500, 400],
      ...each(['.type', '.title', '.status'], [any, any]),
      ...each(['cache-control', 'expires', 'pragma'], [any, absent]),
      'content-type': [problemType, withCharset],
      '.detail': [absent, 'The URL to redirect to is not local.']
    }
  },
  'A redirect to `~/path`': {
    'local-redirect-tilde': {
      status: [302, 400],
      location: ['/products/12', absent],
      text: ['', absent],
      ...problemMembers,
      ...onlyOurs('content-type', '.detail')
    }
  },
  'An error shortcut with an argument': {
    'bad-request-text': {
      'content-type': ['text/plain; charset=utf-8', withCharset],
      text: ['The coupon has expired.', absent],
      '.detail': [absent, 'The coupon has expired.'],
      ...problemMembers
    },
    'bad-request-errors': {
      'content-type': [json, withCharset],
      ...each(['.', '.sku', '.items[0].price'], [any, absent]),
      ...onlyOurs('.errors'),
      ...problemMembers
    },
    'not-found-object': { 'content-type': [json, withCharset], ...problemMembers }
  },
  'A rare status, or 429': each(
    statusesWithoutDefaults.map((status) => `status-${status}`),
    onlyOurs('.type', '.title')
  ),
  'A 405 that a handler sends': { 'status-405': { allow: [absent, ''] } },
  'An unknown path, a wrong method or media type': each(
    ['unknown-path', 'wrong-method', 'wrong-media-type'],
    onlyOurs('.detail')
  ),
  'Keys and messages of field errors': {
    'invalid-model': {
      '.errors': [
        ['Name', 'Address.Street', 'Items[1].Quantity'],
        ['name', 'address.street', 'items[1].quantity']
      ]
    },
    'invalid-query': { '.errors': [['percent'], ['percent']] },
    'invalid-param': { '.errors': [['id'], ['id']] }
  },
  'A value of the wrong type': {
    'wrong-type': { '.errors': [['order', '$.items[0].quantity'], ['items[0].quantity']] }
  },
  'An empty or malformed body': {
    'empty-body': { '.errors': [['', 'order'], ['']] },
    'malformed-body': { '.errors': [['order', '$.name'], ['$']] }
  },
  'Caching of an exception': each([...exceptions, 'xml-exception'], {
    'cache-control': ['no-cache,no-store', 'no-store'],
    expires: ['-1', absent],
    pragma: ['no-cache', absent]
  }),
  'Caching of a refused request': each(
    [
      ...['invalid-model', 'invalid-query', 'invalid-param', 'wrong-type'],
      ...['empty-body', 'malformed-body', 'wrong-media-type']
    ],
    { 'cache-control': [absent, 'no-store'] }
  ),
  '`charset`': each([...exceptions, 'forbid', 'unknown-path', 'wrong-method'], {
    'content-type': [problemType, withCharset]
  }),
  '`Vary` with XML': each(['xml-not-found', 'xml-problem', 'xml-validation-problem', 'xml-exception'], {
    vary: [absent, 'Accept']
  }),
  'Field errors in XML': {
    'xml-validation-problem': { '.MVC-Errors': [any, absent], ...onlyOurs('.errors') }
  }
}
