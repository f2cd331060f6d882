import t from 'tap'
import { exampleApp } from '../support/example.js'

const lamp = { name: 'Lamp', sku: 'LAMP-1', price: 20, stock: 3 }

t.test('no text becomes an infinite number', async (t) => {
  const app = await exampleApp(t)
  const before = (await app.inject('/api/products')).json()
  for (const text of ['1e999', '-1e999', 'Infinity']) {
    for (const [key, method, url, payload] of [
      ['price', 'POST', '/api/products', { ...lamp, price: text }],
      ['stock', 'PUT', '/api/products/1', { ...lamp, stock: text }],
      ['quantity', 'POST', '/api/orders', { sku: 'MUG-1', quantity: text }]
    ]) {
      const { errors } = (await app.inject({ method, url, payload })).json()
      t.match(errors, { [key]: { length: 1 } }, `${key} ${text}`)
    }
  }
  t.strictSame((await app.inject('/api/products')).json(), before)
})

t.test('a check gives the errors that saving would give, and saves nothing', async (t) => {
  const app = await exampleApp(t)
  const check = (path, payload) => app.inject({ method: 'POST', url: `/form/product-checks${path}`, payload })
  const mug = { ...lamp, sku: 'MUG-1' }
  const before = (await app.inject('/api/products')).json()
  t.strictSame((await check('', mug)).json().errors, { sku: ['This SKU is already taken.'] })
  t.strictSame(Object.keys((await check('/x', lamp)).json().errors), ['id'])
  t.equal((await check('/1', mug)).statusCode, 204)
  t.equal((await check('', lamp)).statusCode, 204)
  t.strictSame((await app.inject('/api/products')).json(), before)
})
