// The known differences, under the names of their rows in docs/from-aspnet.md. Each gives the aspects that differ as
// [ASP.NET's value, ours], by request. `any` stands for a value that is present.
export const any = Symbol('any value')
const absent = undefined

const each = (names, aspects) => Object.fromEntries(names.map((name) => [name, aspects]))
const problemType = 'application/problem+json'
const withCharset = `${problemType}; charset=utf-8`
const json = 'application/json; charset=utf-8'
const onlyOurs = (...names) => each(names, [absent, any])
const problemMembers = onlyOurs('.type', '.title', '.status', '.traceId')

const exceptions = ['exception', 'redirect-to-unknown-route']
const rareTitles = {
  402: 'Payment Required',
  418: 'Client Error',
  423: 'Locked',
  424: 'Failed Dependency',
  425: 'Too Early',
  428: 'Precondition Required',
  429: 'Too Many Requests',
  431: 'Request Header Fields Too Large',
  451: 'Unavailable For Legal Reasons',
  506: 'Variant Also Negotiates',
  507: 'Insufficient Storage',
  508: 'Loop Detected',
  509: 'Server Error',
  510: 'Not Extended',
  511: 'Network Authentication Required'
}
const rareType = (status) =>
  status === '402' ? 'https://tools.ietf.org/html/rfc9110#section-15.5.3' : 'about:blank'

/** Each side's one message by key. */
const fieldErrors = (...sides) => ({
  '.errors': sides.map((side) =>
    Object.fromEntries(Object.entries(side).map(([key, message]) => [key, [message]]))
  )
})
const noOrder = { order: 'The order field is required.' }
const noBody = { '': 'A non-empty request body is required.' }

export const differences = {
  '`Ok(null)`': { 'ok-null': { status: [204, 200], 'content-type': [absent, json], text: ['', 'null'] } },
  '`Location` of a route': {
    'created-at-route': { location: ['http://host/products/12?view=full', '/products/12?view=full'] },
    'accepted-at-route': { location: ['http://host/products/12', '/products/12'] },
    'created-at-action': { location: ['http://host/products/12', '/products/12'] },
    'created-at-route-without-values': { location: ['http://host/api/bookings', '/api/bookings'] }
  },
  'The name of a file': {
    file: {
      'content-disposition': [
        "attachment; filename=a.csv; filename*=UTF-8''a.csv",
        'attachment; filename=a.csv'
      ]
    }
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
  'A rare status, or 429': Object.fromEntries(
    Object.entries(rareTitles).map(([status, title]) => [
      `status-${status}`,
      { '.type': [absent, rareType(status)], '.title': [absent, title] }
    ])
  ),
  'A 405 that a handler sends': { 'status-405': { allow: [absent, ''] } },
  'An unknown path, a wrong method or media type': each(
    ['unknown-path', 'wrong-method', 'wrong-media-type'],
    onlyOurs('.detail')
  ),
  'Messages of field errors': {
    'invalid-model': fieldErrors(
      {
        Name: 'The Name field is required.',
        'Address.Street': 'The Street field is required.',
        'Items[1].Quantity': 'The field Quantity must be between 1 and 100.'
      },
      {
        Name: 'The name field is required.',
        'Address.Street': 'The street field is required.',
        'Items[1].Quantity': 'The quantity field must be at least 1.'
      }
    ),
    'invalid-query': fieldErrors(
      { percent: 'The field percent must be between 1 and 100.' },
      { percent: 'The percent field must be at least 1.' }
    ),
    'invalid-param': fieldErrors(
      { id: "The value 'mug' is not valid." },
      { id: 'The id field must be an integer.' }
    )
  },
  'A value of the wrong type': {
    'wrong-type': fieldErrors(
      {
        ...noOrder,
        '$.items[0].quantity':
          'The JSON value could not be converted to System.Int32. Path: $.items[0].quantity | LineNumber: 0 | BytePositionInLine: 41.'
      },
      { 'Items[0].Quantity': 'The quantity field must be an integer.' }
    )
  },
  'An empty or malformed body': {
    'empty-body': fieldErrors({ ...noBody, ...noOrder }, noBody),
    'malformed-body': fieldErrors(
      {
        ...noOrder,
        '$.name':
          'Expected depth to be zero at the end of the JSON payload. There is an open JSON object or array that should be closed. Path: $.name | LineNumber: 0 | BytePositionInLine: 8.'
      },
      { $: 'The request body is not valid JSON in UTF-8.' }
    )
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
  '`charset`': each([...exceptions, 'forbid', 'challenge', 'unknown-path', 'wrong-method'], {
    'content-type': [problemType, withCharset]
  }),
  '`Vary` with XML': each(['xml-not-found', 'xml-problem', 'xml-validation-problem', 'xml-exception'], {
    vary: [absent, 'Accept']
  }),
  'Field errors in XML': {
    'xml-validation-problem': { '.MVC-Errors': [any, absent], ...onlyOurs('.errors') }
  }
}
