const ours = (route, logger) => ({ plugin: 'ours', route, logger })
const sensible = (logger) => ({ plugin: 'sensible', route: 'notFound', logger })
const post = (body) => ({
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(body)
})

/** `faults` changes items, by their index. */
const order = (faults = {}) =>
  post({
    email: 'buyer@example.com',
    items: Array.from({ length: 20 }, (_, index) => ({
      kind: index % 2 ? 'download' : 'parcel',
      sku: `MUG-${index}`,
      quantity: 2,
      ...(index % 2 ? { licence: 'home' } : { grams: 300 }),
      ...faults[index]
    }))
  })

const invalidProduct = post({ name: 'x', price: -1, stock: 'many' })

const notFound = { status: 404, bodies: [/Product 12 not found","traceId/, /Product 12 not found/] }
const crash = { status: 500, bodies: [/"status":500,"traceId/, /database is down/] }
const success = { status: 200, bodies: [/Enamel mug/, /Enamel mug/] }

/**
 * `subjects` and `bodies` are ours first, then the peer's, and so is `status` where the two differ. The rows with
 * `isBasic` run by default, and say what an error costs.
 */
export const scenarios = [
  {
    name: 'helper',
    isBasic: true,
    path: 'reply.notFound(detail)',
    peer: '@fastify/sensible',
    subjects: [ours('notFound'), sensible()],
    ...notFound
  },
  {
    name: 'helper-success',
    isBasic: true,
    path: 'reply.notFound(detail)',
    peer: 'a 200, no plugin',
    subjects: [ours('notFound'), { route: 'get' }],
    status: [404, 200],
    bodies: [notFound.bodies[0], success.bodies[1]]
  },
  {
    name: 'limit',
    path: 'reply.notFound(detail)',
    peer: 'a constant string',
    subjects: [ours('notFound'), { route: 'constant' }],
    ...notFound
  },
  {
    name: 'thrown',
    isBasic: true,
    path: 'A thrown 4xx ProblemError',
    peer: 'http-errors',
    subjects: [ours('problemError'), { route: 'httpError' }],
    ...notFound
  },
  {
    name: 'thrown-limit',
    path: 'A thrown 4xx ProblemError',
    peer: 'a constant string',
    subjects: [ours('problemError'), { route: 'constant' }],
    ...notFound
  },
  {
    name: 'throw-alone',
    path: 'No plugin: a throw, then that string',
    peer: 'a constant string',
    subjects: [{ route: 'throwAlone' }, { route: 'constant' }],
    ...notFound
  },
  {
    name: 'invalid',
    isBasic: true,
    path: 'Three invalid fields',
    peer: 'Fastify, listing one',
    subjects: [ours('post'), { route: 'post' }],
    request: invalidProduct,
    status: 400,
    bodies: [/"name":.*"price":.*"stock":/, /body\/name/]
  },
  {
    name: 'invalid-locale',
    path: 'The same, in German of ten locales',
    peer: 'Fastify, listing one',
    subjects: [{ ...ours('post'), hasLocales: true }, { route: 'post' }],
    request: {
      ...invalidProduct,
      headers: { ...invalidProduct.headers, 'accept-language': 'de-CH, en;q=0.5' }
    },
    status: 400,
    bodies: [/"name":.*Zeichen.*"price":.*"stock":/, /body\/name/]
  },
  {
    name: 'order-refused',
    path: 'An order of 20 tagged items, two bad',
    peer: 'Fastify, listing one',
    subjects: [ours('order'), { route: 'order' }],
    request: order({ 6: { quantity: 0 }, 13: { licence: 'school' } }),
    status: 400,
    bodies: [/"items\[6\].quantity":.*"items\[13\].licence":/, /body\/items\/6/]
  },
  {
    name: 'order',
    path: 'The same order, accepted',
    peer: 'no plugin',
    subjects: [ours('order'), { route: 'order' }],
    request: order(),
    ...success
  },
  {
    name: 'json-body',
    path: 'That order through jsonBodyPlugin',
    peer: 'Fastify’s parser',
    subjects: [{ route: 'jsonBody' }, { route: 'order' }],
    request: order(),
    ...success
  },
  {
    name: 'crash',
    isBasic: true,
    path: 'An unexpected throw',
    peer: 'Fastify',
    subjects: [ours('crash'), { route: 'crash' }],
    ...crash
  },
  {
    name: 'unknown',
    isBasic: true,
    path: 'Unknown path, 1,000 routes',
    peer: 'Fastify',
    subjects: [ours('thousand'), { route: 'thousand' }],
    url: '/things/none',
    status: 404,
    bodies: [/No route matches/, /not found/]
  },
  {
    name: 'get',
    isBasic: true,
    path: 'A 200 from a GET',
    peer: 'no plugin',
    subjects: [ours('get'), { route: 'get' }],
    ...success
  },
  {
    name: 'get-no-tick',
    path: 'The same, with no tick kept alive',
    peer: 'no plugin',
    subjects: [ours('get'), { route: 'get' }].map((subject) => ({ ...subject, keepsNoTick: true })),
    ...success
  },
  {
    name: 'post',
    path: 'A 200 from a validated POST',
    peer: 'no plugin',
    subjects: [ours('post'), { route: 'post' }],
    request: post({ name: 'Mug', price: 1, stock: 2 }),
    ...success
  },
  {
    name: 'boot',
    path: 'Boot, 1,000 routes with schemas',
    peer: 'no plugin',
    subjects: [ours('thousandSchemas'), { route: 'thousandSchemas' }],
    isBoot: true
  },
  {
    name: 'helper-logged',
    path: 'reply.notFound, logger on',
    peer: '@fastify/sensible',
    subjects: [ours('notFound', true), sensible(true)],
    ...notFound
  },
  {
    name: 'crash-logged',
    isBasic: true,
    path: 'An unexpected throw, logged',
    peer: 'Fastify',
    subjects: [ours('crash', true), { route: 'crash', logger: true }],
    ...crash
  },
  {
    name: 'noise',
    path: 'Noise: a 200 with no plugin',
    peer: 'itself',
    subjects: [{ route: 'get' }, { route: 'get' }],
    ...success
  }
]
