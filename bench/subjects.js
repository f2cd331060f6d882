// The servers that are measured. Each imports only what it uses, so that memory and boot time are its own.
import { openSync, writeSync } from 'node:fs'
import { devNull } from 'node:os'
import { PassThrough, Readable } from 'node:stream'
import { setTimeout as sleep } from 'node:timers/promises'
import Fastify from 'fastify'
import { hostileSchemas } from './hostile-bodies.js'

const plugins = {
  ours: () => import('fastify-problem-details'),
  sensible: () => import('@fastify/sensible')
}

const locales = async () => Object.values(await import('fastify-problem-details/locales'))

const detail = 'Product 12 not found'
const product = { id: 12, name: 'Enamel mug', price: 12.5 }
const constantProblem = JSON.stringify({
  type: 'https://tools.ietf.org/html/rfc9110#section-15.5.5',
  title: 'Not Found',
  status: 404,
  detail,
  traceId: '00-4bf92f3577b34da6a3ce929d0e0e4736-00f067aa0ba902b7-00'
})

const sendConstant = (reply) =>
  reply.code(404).type('application/problem+json; charset=utf-8').send(constantProblem)

const productSchema = () => ({
  type: 'object',
  required: ['name', 'price', 'stock'],
  properties: {
    name: { type: 'string', minLength: 2 },
    price: { type: 'number', minimum: 0 },
    stock: { type: 'integer', minimum: 0 }
  }
})

const line = (kind, properties) => ({
  type: 'object',
  required: ['kind', 'sku', 'quantity', ...Object.keys(properties)],
  properties: {
    kind: { const: kind },
    sku: { type: 'string', maxLength: 20 },
    quantity: { type: 'integer', minimum: 1 },
    ...properties
  }
})

const orderSchema = {
  type: 'object',
  required: ['email', 'items'],
  properties: {
    email: { type: 'string', format: 'email' },
    items: {
      type: 'array',
      maxItems: 100,
      items: {
        anyOf: [
          line('parcel', { grams: { type: 'integer', minimum: 1 } }),
          line('download', { licence: { enum: ['home', 'office'] } })
        ]
      }
    }
  }
}

const routes = {
  notFound: (app) => app.get('/', async (request, reply) => reply.notFound(detail)),
  constant: (app) => app.get('/', async (request, reply) => sendConstant(reply)),
  // The least that any thrown error can cost: none is made, and no body is written.
  throwAlone(app) {
    const error = new Error(detail)
    app.setErrorHandler(
      (_error, request, reply) => void sendConstant(reply.header('cache-control', 'no-store'))
    )
    app.get('/', async () => {
      throw error
    })
  },
  async problemError(app) {
    const { ProblemError } = await plugins.ours()
    app.get('/', async () => {
      throw new ProblemError({ status: 404, detail })
    })
  },
  async httpError(app) {
    const { default: createError } = await import('http-errors')
    app.get('/', async () => {
      throw createError(404, detail)
    })
  },
  crash: (app) =>
    app.get('/', async () => {
      throw new Error('The database is down')
    }),
  get: (app) => app.get('/', async () => product),
  post: (app) => app.post('/', { schema: { body: productSchema() } }, async () => product),
  async jsonBody(app) {
    await app.register((await plugins.ours()).jsonBodyPlugin)
    routes.order(app)
  },
  order: (app) => app.post('/', { schema: { body: orderSchema } }, async () => product),
  thousand(app) {
    for (let index = 0; index < 1000; index++)
      app.route({
        method: ['GET', 'POST', 'PUT', 'DELETE'][index % 4],
        url: `/things${index}/:id`,
        handler: async () => product
      })
  },
  thousandSchemas(app) {
    for (let index = 0; index < 1000; index++) {
      app.post(
        `/things${index}`,
        { schema: { operationId: `add${index}`, body: productSchema(), response: { 200: productSchema() } } },
        async () => product
      )
    }
  },
  async failures(app) {
    const { ProblemError } = await plugins.ours()
    routes.post(app)
    app.get('/helper', async (request, reply) => reply.notFound(detail))
    app.get('/empty', async (request, reply) => reply.code(403).send())
    app.get('/declared', () => Promise.reject(new ProblemError({ status: 409 })))
    app.get('/crash', () => Promise.reject(new Error('The database is down')))
    app.get('/stream', () => new Readable({ read: () => {} }).destroy(new Error('The disk is gone')))
    app.get('/slow', (request) => sleep(5000, product, { signal: request.signal }))
    app.get('/endless', () => {
      const stream = new PassThrough()
      stream.write('The start')
      return stream
    })
  },
  library: async (app, subject) => (await import('./library-routes.js')).addLibraryRoutes(app, subject),
  hostile(app) {
    for (const [name, body] of Object.entries(hostileSchemas))
      app.post(`/${name}`, { schema: { body } }, async () => product)
  }
}

/** Each line is written at once. pino's own file stream falls behind under full load, and its backlog skews the slices. */
function openNullStream() {
  const descriptor = openSync(devNull, 'w')
  return { write: (line) => writeSync(descriptor, line) }
}

export async function buildSubject(subject) {
  const { plugin, route, logger, options, ajv, hasServerOptions, hasLocales } = subject
  const serverOptions = hasServerOptions && (await plugins.ours()).problemServerOptions()
  const app = Fastify({ logger: logger && { stream: openNullStream() }, ajv, ...serverOptions })
  if (plugin) await app.register(plugins[plugin](), hasLocales ? { locales: await locales() } : options)
  await routes[route](app, subject)
  await app.ready()
  return app
}
