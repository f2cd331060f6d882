// One set of scenarios, run against each recipe of docs/forms.md in a real form of its library.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { ValidationErrors } from 'fastify-problem-details'
import { ensureOk } from 'fastify-problem-details/client'
import { en } from 'fastify-problem-details/locales'
import ky from 'ky'
import t from 'tap'
import { buildApp, listen } from '../support/app.js'
import { samplesIn } from '../support/samples.js'
import { pages, window } from './form-pages.js'
import { scratchFolder } from './recipe.js'

t.teardown(() => window.happyDOM.close())

const body = {
  type: 'object',
  required: ['shipping'],
  properties: {
    address: { type: 'object', properties: { city: { type: 'string', minLength: 2 } } },
    items: { type: 'array', items: { type: 'object', properties: { price: { type: 'number', minimum: 0 } } } }
  }
}

/** The shop's rules, each with the key that it blames. */
const rules = [
  ['end', 'End after the start.', ({ start, end }) => end < start],
  ['customerId', 'The customer is blocked.', ({ customerId, end }) => customerId === 13 && end > 5],
  ['coupon', 'The coupon is for delivery.', ({ shipping }) => shipping === 'pickup'],
  ['tags', 'Choose a tag.', ({ tags }) => tags.length === 0],
  ['tags[1]', 'The second tag is retired.', ({ tags }) => tags[1] === 'old'],
  ['delivery', 'Choose a later day.', ({ delivery }) => delivery < '2030'],
  ['delivery', 'Choose a weekday.', ({ delivery }) => new Date(delivery).getUTCDay() === 0],
  ['items', 'Order for 5 or more.', ({ items }) => items[0].price < 5],
  ['', 'Too late.', ({ address }) => address.city === 'Late'],
  ['constructor', 'An odd key.', ({ address }) => address.city === 'Late']
]

const app = await buildApp(t, { locales: [en] })
app.post('/orders', { schema: { body } }, ({ body: order, socket }, reply) => {
  if (order.address.city === 'Lost') return void socket.destroy()
  if (order.address.city === 'Closed') return reply.conflict('The shop is closed.')
  const errors = new ValidationErrors()
  for (const [key, message, isBroken] of rules) if (isBroken(order)) errors.add(key, message)
  return errors.isEmpty ? { saved: true } : reply.validationProblem(errors)
})
const url = `${await listen(app)}/orders`

const headers = { 'content-type': 'application/json' }
const viaFetch = (order) =>
  fetch(url, { method: 'POST', headers, body: JSON.stringify(order) }).then(ensureOk)
const viaKy1 = (json) => ky.post(url, { json })

const goodOrder = {
  customerId: 1,
  start: 1,
  end: 9,
  shipping: 'post',
  coupon: '',
  tags: ['gift'],
  delivery: new Date('2031-01-01'),
  address: { city: 'Oslo' },
  items: [{ price: 5 }]
}
const form = 'The order was not saved.'
const nested = {
  order: { address: { city: 'O' }, items: [{ price: -1 }] },
  shows: { form, 'address.city': 'Use at least 2 characters.', 'items[0].price': 'Enter 0 or more.' },
  mend: { 'address.city': 'Oslo', 'items[0].price': 5 }
}
const lost = { enter: { 'address.city': 'Lost' }, shows: { form }, mend: { 'address.city': 'Oslo' } }

/** The form starts with `order`, and the user enters `enter`. A submit then `shows` messages, until the user enters `mend`. */
const scenarios = {
  'nested inputs are blamed': nested,
  'the user mends another field': {
    order: { start: 10 },
    shows: { form, end: 'End after the start.' },
    mend: { start: 1 }
  },
  'a blamed value has no input': {
    order: { customerId: 13 },
    shows: { form: 'The customer is blocked.' },
    mend: { end: 5 }
  },
  'a blamed input has left the page': {
    enter: { shipping: 'pickup' },
    shows: { form: 'The coupon is for delivery.' },
    mend: { shipping: 'post' }
  },
  'a select is untouched': {
    order: { shipping: undefined },
    shows: { form, shipping: 'This field is required.' },
    mend: { shipping: 'post' }
  },
  'a multi-select is blamed': {
    order: { tags: [] },
    shows: { form, tags: 'Choose a tag.' },
    mend: { tags: ['gift'] }
  },
  'one choice of a multi-select is blamed': {
    order: { tags: ['gift', 'old'] },
    shows: { form: 'The second tag is retired.' },
    mend: { tags: ['gift'] }
  },
  'a list of rows is blamed': {
    order: { items: [{ price: 1 }] },
    shows: { form: 'Order for 5 or more.' },
    mend: { 'items[0].price': 5 }
  },
  'a date is blamed twice': {
    order: { delivery: new Date('2023-01-01') },
    shows: { form, delivery: 'Choose a later day. Choose a weekday.' },
    mend: { delivery: goodOrder.delivery }
  },
  'the whole order is blamed': {
    enter: { 'address.city': 'Late' },
    shows: { form: 'Too late. An odd key.' },
    mend: { 'address.city': 'Oslo' }
  },
  'the problem has no field errors': {
    enter: { 'address.city': 'Closed' },
    shows: { form: 'The shop is closed.' },
    mend: { 'address.city': 'Oslo' }
  },
  'the request gets no response': lost,
  'the request of ky 1 gets no response': { ...lost, send: viaKy1 },
  'the error’s body is still unread': { ...nested, send: viaKy1 }
}

for (const [library, { heading, mount }] of Object.entries(pages)) {
  t.test(library, async (t) => {
    const file = join(scratchFolder(t), 'recipe.js')
    writeFileSync(file, samplesIn('docs/forms.md', heading)[0].code)
    const { useOrderForm } = await import(pathToFileURL(file))

    async function open(t, order, send = viaFetch) {
      const container = window.document.body.appendChild(window.document.createElement('form'))
      let requests = 0
      const save = (values) => (requests++, send(values))
      // An input that is untouched has no key among the values.
      const given = Object.entries({ ...goodOrder, ...order }).filter(([, value]) => value !== undefined)
      const page = await mount(t, container, useOrderForm, structuredClone(Object.fromEntries(given)), save)
      const read = () =>
        Object.fromEntries(
          [...container.querySelectorAll('[data-message]')]
            .map(({ dataset, textContent }) => [dataset.message, textContent])
            .filter(([, text]) => text)
        )
      async function enter(values = {}) {
        for (const [key, value] of Object.entries(values)) await page.enter(key, value)
      }
      async function submit(values) {
        await enter(values)
        await page.submit()
        return [requests, read()]
      }
      return { enter, submit, read }
    }

    for (const [name, { order, enter, shows, mend, send }] of Object.entries(scenarios)) {
      await t.test(name, async (t) => {
        const { submit } = await open(t, order, send)
        t.strictSame(await submit(enter), [1, shows], 'every message is visible')
        t.strictSame(await submit(), [2, shows], 'it is sent again, unchanged')
        t.strictSame(await submit(mend), [3, {}], 'it is saved once it is mended')
      })
    }

    await t.test('a message stays while the user mends another', async (t) => {
      const { enter, submit, read } = await open(t, nested.order)
      await submit()
      await enter({ 'address.city': 'Oslo' })
      t.equal(read()['items[0].price'], 'Enter 0 or more.')
    })
  })
}
