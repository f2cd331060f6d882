// One file of declarations, which the server and the form both import.
import { defineProblem } from 'fastify-problem-details/client'

export const OutOfStock = defineProblem({
  type: '/problems/out-of-stock',
  title: 'Out of stock',
  status: 409,
  description: 'Fewer units are left than the order asks for. Order fewer, or try again later.',
  extensions: {
    type: 'object',
    required: ['sku', 'available'],
    properties: {
      sku: { type: 'string', description: 'The product that is short.', examples: ['MUG-1'] },
      available: { type: 'integer', description: 'How many units are left.', examples: [2] }
    }
  }
})
