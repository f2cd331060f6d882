// A small API whose failures the tests of clients and forms read.
import Fastify from 'fastify'
import problemPlugin, { ValidationErrors } from 'fastify-problem-details'

const object = (properties) => ({ type: 'object', required: Object.keys(properties), properties })
const body = object({
  address: object({ city: { type: 'string', minLength: 2 } }),
  items: { type: 'array', items: object({ price: { type: 'number', minimum: 0 } }) }
})

export const goodOrder = { address: { city: 'Oslo' }, items: [{ price: 1 }] }
export const badOrder = { address: { city: 'O' }, items: [{ price: -1 }] }
export const badOrderErrors = {
  'address.city': ['The City field must be at least 2 characters long.'],
  'items[0].price': ['The Price field must be at least 0.']
}
body.properties.address.properties.city.title = 'City'
body.properties.items.items.properties.price.title = 'Price'

/** Answers that are not this plugin's, by name: status, media type and body. */
export const foreignAnswers = {
  webApi: [400, 'application/json', '{"Message":"Invalid.","ModelState":{"name":["Too short."]}}'],
  fastify: [403, 'application/json', '{"statusCode":403,"error":"Forbidden","message":"Keep out."}'],
  text: [503, 'text/plain', 'Back soon.'],
  html: [502, 'text/html', '<h1>Bad gateway</h1>'],
  empty: [404, 'text/plain', '']
}

/** Gives the API's address, and the app. */
export async function startOrderApi(t) {
  const app = Fastify({ forceCloseConnections: true })
  t.teardown(() => app.close())
  await app.register(problemPlugin)
  app.post('/orders', { schema: { body } }, (request, reply) => {
    const { city } = request.body.address
    if (city === 'Closed') return reply.conflict('The shop is closed.')
    if (city !== 'Rules') return { saved: true }
    throw new ValidationErrors().add('', 'Too late.').add('coupon', 'Expired.').add('items', 'Too few.')
  })
  app.get('/foreign/:name', (request, reply) => {
    const [status, type, text] = foreignAnswers[request.params.name]
    reply.hijack().raw.writeHead(status, { 'content-type': type }).end(text)
  })
  app.get('/lost', (request) => void request.socket.destroy())
  return { app, url: await app.listen({ host: '127.0.0.1', port: 0 }) }
}
