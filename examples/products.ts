import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { Type } from '@sinclair/typebox'
import type { FastifyRequest } from 'fastify'
import { problemResponses, ValidationErrors } from 'fastify-problem-details'
import { textsFor } from './public/texts.js'
import { NewProduct, Product } from './store.js'
import type { Store } from './store.js'

const params = Type.Object({ id: Type.Integer({ minimum: 1 }) })

// The problems of a bad request (400, 413 and 415) follow from a route's method and schemas.
const storeProblems = problemResponses(500)
// 414 is the router's answer to an over-long id.
const lookupProblems = problemResponses(404, 414, 500)

export const productRoutes: FastifyPluginAsyncTypebox<{ store: Store }> = async (fastify, { store }) => {
  /** The schema's errors and the business rule's, together. Do not trust the body unless there are none. */
  function errorsIn(request: FastifyRequest, ownId?: number): ValidationErrors {
    const errors = ValidationErrors.from(request)
    const holder = store.findBySku((request.body as { sku?: unknown } | null | undefined)?.sku)
    // The app's own messages are the app's to translate.
    const { taken } = textsFor(request.headers['accept-language'])
    return holder && holder.id !== ownId ? errors.add('sku', taken) : errors
  }

  fastify.get(
    '/products',
    {
      schema: {
        operationId: 'listProducts',
        summary: 'List the products',
        description: 'Gives the products in the order in which they were added.',
        querystring: Type.Object({
          limit: Type.Optional(Type.Integer({ minimum: 1, maximum: 100 }))
        }),
        response: { 200: Type.Array(Product, { description: 'The products' }), ...storeProblems }
      }
    },
    async (request, reply) => reply.ok([...store.products.values()].slice(0, request.query.limit))
  )

  fastify.get(
    '/products/:id',
    {
      schema: {
        operationId: 'getProduct',
        summary: 'Get a product',
        description: 'Gives one product by its ID.',
        params,
        response: { 200: Product, ...lookupProblems }
      }
    },
    async (request, reply) => {
      const product = store.products.get(request.params.id)
      return product ? reply.ok(product) : reply.notFound(`Product ${request.params.id} not found`)
    }
  )

  fastify.post(
    '/products',
    {
      attachValidation: true,
      schema: {
        operationId: 'createProduct',
        summary: 'Add a product',
        description: 'The SKU must not be taken.',
        body: NewProduct,
        response: { 201: Product, ...storeProblems }
      }
    },
    async (request, reply) => {
      const errors = errorsIn(request)
      if (!errors.isEmpty) return reply.validationProblem(errors)

      const product = store.save(request.body)
      return reply.createdAtRoute('getProduct', { id: product.id }, product)
    }
  )

  fastify.put(
    '/products/:id',
    {
      attachValidation: true,
      schema: {
        operationId: 'updateProduct',
        summary: 'Replace a product',
        description: 'Replaces all fields. The SKU must not be another product’s.',
        params,
        body: NewProduct,
        response: { 200: Product, ...lookupProblems }
      }
    },
    async (request, reply) => {
      const { id } = request.params
      const errors = errorsIn(request, id)
      if (!errors.isEmpty) return reply.validationProblem(errors)
      if (!store.products.has(id)) return reply.notFound(`Product ${id} not found`)

      return reply.ok(store.save(request.body, id))
    }
  )

  // Gives a product's errors and saves nothing. The form asks here when its language changes.
  fastify.post(
    '/product-checks/:id?',
    {
      attachValidation: true,
      schema: {
        hide: true,
        params: Type.Partial(params),
        body: NewProduct,
        response: { 204: Type.Null(), ...problemResponses(414, 500) }
      }
    },
    async (request, reply) => {
      const errors = errorsIn(request, request.params.id)
      return errors.isEmpty ? reply.noContent() : reply.validationProblem(errors)
    }
  )

  fastify.delete(
    '/products/:id',
    {
      schema: {
        operationId: 'deleteProduct',
        summary: 'Delete a product',
        description: 'Deletes one product by its ID.',
        params,
        response: { 204: Type.Null({ description: 'Deleted' }), ...lookupProblems }
      }
    },
    async (request, reply) => {
      const { id } = request.params
      return store.products.delete(id) ? reply.noContent() : reply.notFound(`Product ${id} not found`)
    }
  )
}
