import { Type } from '@sinclair/typebox'
import type { Static } from '@sinclair/typebox'
import { finite } from './finite.js'

export const NewProduct = Type.Object({
  name: Type.String({ title: 'Name', minLength: 2, maxLength: 80 }),
  sku: Type.String({
    title: 'SKU',
    maxLength: 20,
    pattern: '^[A-Z]+-[0-9]+$',
    examples: ['MUG-1']
  }),
  price: finite(Type.Number({ title: 'Price', minimum: 0 })),
  stock: finite(Type.Integer({ title: 'Stock', minimum: 0 }))
})

export const Product = Type.Object(
  { id: Type.Integer(), ...NewProduct.properties },
  { description: 'The product' }
)

type NewProduct = Static<typeof NewProduct>
type Product = Static<typeof Product>

/** Stands in for a database. */
export class Store {
  readonly products = new Map<number, Product>()
  #lastId = 0

  constructor() {
    this.save({ name: 'Enamel mug', sku: 'MUG-1', price: 12.5, stock: 2 })
    this.save({ name: 'Steel kettle', sku: 'KETTLE-1', price: 48, stock: 15 })
  }

  findBySku(sku: unknown): Product | undefined {
    return [...this.products.values()].find((product) => product.sku === sku)
  }

  save({ name, sku, price, stock }: NewProduct, id: number = ++this.#lastId): Product {
    if (sku === 'FAIL-500') this.crash()
    const product = { id, name, sku, price, stock }
    this.products.set(id, product)
    return product
  }

  /** Fails as a real database can, with text that no client should see. */
  crash(): never {
    const cause = new Error('password authentication failed for user "shop"')
    throw new Error('The product store could not be reached', { cause })
  }
}
