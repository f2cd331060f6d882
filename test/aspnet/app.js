// The Fastify app of which twin/ is the ASP.NET Core twin. It uses the recipes as the docs have them.
import { Readable } from 'node:stream'
import { ValidationErrors } from 'fastify-problem-details'
import { buildApp, throwing } from '../support/app.js'
import { importSample } from '../support/samples.js'
import { addBookings } from './bookings.js'

const mug = { id: 12, name: 'Mug' }

const ruleErrors = () =>
  new ValidationErrors()
    .add('sku', 'This SKU is taken.')
    .add('items[0].price', 'The price has changed.')
    .add('', 'The shop is closed.')

export const shortcuts = {
  ok: (reply) => reply.ok(mug),
  'ok-empty': (reply) => reply.ok(),
  'ok-null': (reply) => reply.ok(null),
  'ok-text': (reply) => reply.ok('Done'),
  created: (reply) => reply.created('/products/12', mug),
  'created-empty': (reply) => reply.created(),
  'created-at-route': (reply) => reply.createdAtRoute('getProduct', { id: 12, view: 'full' }, mug),
  accepted: (reply) => reply.accepted('/jobs/7', mug),
  'accepted-empty': (reply) => reply.accepted(),
  'accepted-at-route': (reply) => reply.acceptedAtRoute('getProduct', { id: 12 }, mug),
  'no-content': (reply) => reply.noContent(),
  'not-modified': (reply) => reply.notModified(),
  'local-redirect': (reply) => reply.localRedirect('/products/12'),
  'local-redirect-301': (reply) => reply.localRedirectPermanent('/products/12'),
  'local-redirect-307': (reply) => reply.localRedirect('/products/12', 307),
  'local-redirect-308': (reply) => reply.localRedirect('/products/12', 308),
  'local-redirect-elsewhere': (reply) => reply.localRedirect('//example.com'),
  'local-redirect-tilde': (reply) => reply.localRedirect('~/products/12'),
  'redirect-to-route': (reply) => reply.redirectToRoute('getProduct', { id: 12, view: 'a b' }),
  'redirect-to-route-301': (reply) => reply.redirectToRoute('getProduct', { id: 12 }, 301),
  'redirect-to-route-307': (reply) => reply.redirectToRoute('getProduct', { id: 12 }, 307),
  'redirect-to-route-308': (reply) => reply.redirectToRoute('getProduct', { id: 12 }, 308),
  'redirect-to-unknown-route': (reply) => reply.redirectToRoute('nowhere'),
  'bad-request': (reply) => reply.badRequest(),
  'bad-request-text': (reply) => reply.badRequest('The coupon has expired.'),
  'bad-request-errors': (reply) => reply.badRequest(ruleErrors()),
  unauthorized: (reply) => reply.unauthorized(),
  forbid: (reply) => reply.forbidden(),
  'not-found': (reply) => reply.notFound(),
  'not-found-object': (reply) => reply.notFound({ id: 12 }),
  conflict: (reply) => reply.conflict(),
  'unprocessable-entity': (reply) => reply.unprocessableEntity(),
  problem: (reply) => reply.problem(),
  'problem-detail': (reply) => reply.problem('Reports are paused.'),
  'problem-status-code': (reply) => reply.problem({ statusCode: 404 }),
  'problem-full': (reply) =>
    reply.problem({
      type: 'https://example.com/out-of-credit',
      title: 'Out of credit',
      status: 402,
      detail: 'Your balance is 30.',
      instance: '/accounts/7',
      balance: 30
    }),
  'problem-extensions': (reply) => reply.problem({ status: 409, ...{ balance: 30, currency: 'EUR' } }),
  'ok-text-as-json': (reply) => reply.type('application/json').send(JSON.stringify('abc')),
  'conflict-book': (reply) => reply.code(409).send({ title: 'Emma', type: 'novel' }),
  'created-at-route-without-values': (reply) => reply.createdAtRoute('listBookings', {}, mug),
  'created-at-action': (reply) => reply.createdAtRoute('getProduct', { id: 12 }, mug),
  file: (reply) =>
    reply
      .type('text/csv')
      .header('content-disposition', 'attachment; filename=a.csv')
      .send(Readable.from(['a,b'])),
  content: (reply) => reply.type('text/html').send('<p>Hi'),
  challenge: (reply) => reply.unauthorized(undefined, { headers: { 'www-authenticate': 'Bearer' } }),
  'validation-problem-422': (reply) => reply.validationProblem(ruleErrors(), { statusCode: 422 }),
  'validation-problem': (reply) => reply.validationProblem(ruleErrors())
}

const object = (properties, required = []) => ({ type: 'object', properties, required })
const oneToHundred = { type: 'integer', minimum: 1, maximum: 100 }
const order = object(
  {
    name: { type: 'string' },
    address: object({ street: { type: 'string' } }, ['street']),
    items: { type: 'array', items: object({ quantity: oneToHundred }) }
  },
  ['name']
)

export async function importRecipes(directory) {
  return {
    ...(await importSample(directory, 'docs/validation.md', 'Refusing null and wrong types')),
    ...(await importSample(directory, 'docs/from-aspnet.md', 'Checklist'))
  }
}

export async function buildShop(t, { routerOptions, customize, readLikeAspNet, refuseWrongTypes }, options) {
  const app = await buildApp(t, { customize, ...options }, { routerOptions })
  refuseWrongTypes(app)
  readLikeAspNet(app)
  addBookings(app)
  const accept = (request, reply) => reply.noContent()
  const params = object({ id: { type: 'integer' } })
  return app
    .get('/products/:id', { schema: { operationId: 'getProduct', params } }, (request, reply) =>
      reply.ok({ ...mug, id: request.params.id })
    )
    .get('/status/:status', (request, reply) => reply.code(Number(request.params.status)).send())
    .get('/crash', throwing(new Error('The database is down')))
    .get('/shortcuts/:name', (request, reply) => shortcuts[request.params.name](reply))
    .post('/orders', { schema: { body: order } }, accept)
    .put('/orders', { schema: { querystring: object({ percent: oneToHundred }) } }, accept)
}
