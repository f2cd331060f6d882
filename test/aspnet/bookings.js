// The port of twin/BookingsController.cs, by the tables of docs/from-aspnet.md, and the requests that both get.
import { allRequired, object, text } from '../support/validation.js'

const optional = (type, rules) => ({ type: [type, 'null'], ...rules })
const seats = { format: 'int32', minimum: 1, maximum: 9 }

const booking = object(
  {
    name: text({ pattern: '\\S', minLength: 2, maxLength: 10 }),
    seats: { type: 'integer', ...seats },
    price: optional('number', { minimum: 0.5, maximum: 99.5 }),
    email: optional('string', { pattern: '^[^@\\r\\n]+@[^@\\r\\n]+$' }),
    code: optional('string', { pattern: '^(?:[A-Z]{2}\\d)?$' }),
    place: optional('string', { enum: ['aisle', 'window', null] }),
    guests: optional('array', { maxItems: 2, items: allRequired({ name: text() }) }),
    nick: text({ default: '' }),
    tags: optional('array', { items: optional('string') }),
    paid: optional('boolean'),
    cabin: optional('integer'),
    voucher: optional('string', { format: 'uuid' }),
    day: optional('string', { format: 'date' }),
    start: optional('string', { anyOf: [{ format: 'iso-date-time' }, { format: 'date' }] })
  },
  { required: ['name', 'seats'] }
)

export function addBookings(app) {
  const one = '/api/bookings/:id(^-?\\d+$)'
  const params = object({ id: { type: 'integer' } })
  const querystring = object({
    page: { type: 'integer', minimum: 1, maximum: 99, default: 1 },
    paid: { type: 'boolean', default: false },
    city: optional('string', { minLength: 2, default: null })
  })
  app.get('/api/bookings', { schema: { operationId: 'listBookings', querystring } }, ({ query }) => ({
    bound: query
  }))
  app.get(one, { schema: { params } }, (request) => ({ bound: request.params.id }))
  app.post('/api/bookings', { schema: { body: booking } }, ({ body }, reply) => {
    const { name, seats, price = null, guests = null } = body
    if (guests?.length > seats) return reply.validationProblem({ guests: 'Each guest needs a seat.' })
    return reply.ok({ bound: { name, seats, price, guests } })
  })
  const patch = object({ seats: optional('integer', seats) })
  app.patch(one, { schema: { params, body: patch } }, ({ body }) => ({ bound: body.seats ?? null }))
  app.delete(one, (request, reply) => reply.noContent())
}

const withBody = (method, path, body, type = 'application/json') => ({
  method,
  path: `/api/bookings${path}`,
  headers: { 'content-type': type },
  body: JSON.stringify(body)
})

/** Each value is tried in an otherwise valid booking. */
const values = {
  name: [undefined, null, '', '   ', 'A', 'Al', 'ten letters', 7, true],
  seats: [undefined, null, true, 0, 1, 9, 10, 1.5, '5', '+5', '5.0', '', 'x', 2 ** 31, [1]],
  price: [null, 0, 0.5, '12.5', '1e1', 100, 'x', false],
  email: [null, '', 'a@b', 'a b@c', '@b', 'a@', 'a@b@c', 'a\n@b'],
  code: [null, '', 'AB1', 'AB12', 'xAB1'],
  place: [null, 'aisle', 'Aisle', ''],
  guests: [
    null,
    [],
    [{ name: 'Bo' }],
    [{ Name: 'Bo' }],
    [{}],
    [{ name: null }],
    [{ name: 'A' }, { name: 'B' }],
    Array(3).fill({ name: 'A' }),
    { name: 'Bo' }
  ],
  nick: [null, '', 'Al'],
  tags: [[null], ['a'], [1]],
  paid: [null, true, 'true', 'True', 1],
  cabin: [null, 1, 7, 'Business'],
  voucher: [null, '3fa85f64-5717-4562-b3fc-2c963f66afa6', 'x'],
  day: [null, '2030-01-31', '2030-02-31', '31.01.2030'],
  start: [
    null,
    '2030-01-31',
    '2030-01-31T13:45:00',
    '2030-01-31T13:45:00Z',
    '2030-01-31T13:45:00.123+01:00',
    'soon'
  ],
  unknown: [1]
}

const paths = ['/api/Bookings/1', '/api/bookings/1/', '/api/bookings/-1', '/api/bookings/abc']
const queries = [
  '',
  '?page=2',
  '?Page=2',
  '?PAGE=0',
  '?paid=True',
  '?Paid=false',
  '?paid=yes',
  '?page=x',
  '?page=2&page=0',
  '?paid=True&paid=x',
  '?city=',
  '?City=%20',
  '?city=a',
  '?city=Oslo&city=Rome'
]

export const bookingRequests = {
  ...Object.fromEntries(
    Object.entries(values).flatMap(([name, list]) =>
      list.map((value) => [
        `${name} ${JSON.stringify(value)}`,
        withBody('POST', '', { name: 'Ada', seats: 1, [name]: value })
      ])
    )
  ),
  ...Object.fromEntries(
    [...paths, ...queries.map((query) => `/api/bookings${query}`)].map((path) => [
      path,
      { method: 'GET', path }
    ])
  ),
  PascalCase: withBody('POST', '', { Name: 'Ada', SEATS: 2, Guests: [{ Name: 'Bo' }] }),
  'several wrong fields': withBody('POST', '', { Name: 'A', seats: 0, email: 'x', guests: [{}] }),
  'text/plain': withBody('POST', '', { name: 'Ada', seats: 1 }, 'text/plain'),
  'text/json': withBody('POST', '', { name: 'Ada', seats: 1 }, 'text/json'),
  PATCH: withBody('PATCH', '/1', { seats: 2 }),
  'a merge patch': withBody('PATCH', '/1', { Seats: 2 }, 'application/merge-patch+json; charset=utf-8'),
  'a merge patch with null': withBody('PATCH', '/1', { seats: null }, 'application/merge-patch+json'),
  'a wrong merge patch': withBody('PATCH', '/1', { seats: 0 }, 'application/merge-patch+json'),
  'a DELETE with a JSON type and no body': withBody('DELETE', '/1', undefined)
}
