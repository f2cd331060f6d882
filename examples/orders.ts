import type { FastifyPluginAsyncTypebox } from '@fastify/type-provider-typebox'
import { Type } from '@sinclair/typebox'
import { problemResponses } from 'fastify-problem-details'
import { finite } from './finite.js'
import { OutOfStock } from './public/problems.js'
import type { Store } from './store.js'

const Order = Type.Object(
  { sku: Type.String({ maxLength: 20 }), quantity: finite(Type.Integer({ minimum: 1 })) },
  { description: 'The order' }
)

export const orderRoutes: FastifyPluginAsyncTypebox<{ store: Store }> = async (fastify, { store }) => {
  fastify.post(
    '/orders',
    {
      schema: {
        operationId: 'createOrder',
        summary: 'Order a product',
        description: `Takes the quantity from the stock. If too few are left, the 409 is [${OutOfStock.title}](${OutOfStock.type}).`,
        body: Order,
        response: { 201: Order, ...problemResponses(404, OutOfStock, 500) }
      }
    },
    async (request, reply) => {
      const { sku, quantity } = request.body
      const product = store.findBySku(sku)
      if (!product) return reply.notFound(`No product has the SKU ${sku}`)
      if (product.stock < quantity) {
        return reply.problem(
          OutOfStock({ detail: `Only ${product.stock} left.`, sku, available: product.stock })
        )
      }
      product.stock -= quantity
      return reply.created(undefined, { sku, quantity })
    }
  )
}
