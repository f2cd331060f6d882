import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import helmet from '@fastify/helmet'
import { build } from 'esbuild'
import { chromium } from 'playwright-core'
import t from 'tap'
import { de, en, ja } from 'fastify-problem-details/locales'
import { buildApp, listen, throwing } from '../support/app.js'
import { exampleApp } from '../support/example.js'
import { closeDatabaseAfter, startServer, writeFinishedProject } from '../support/guide.js'
import { label } from '../support/label.js'

const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
  ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name))
)
const executablePath = process.env.CHROMIUM ?? onPath.find((file) => existsSync(file))
if (!executablePath) throw new Error('Install Chromium, or set CHROMIUM to its path.')

const browser = await chromium.launch({
  executablePath,
  args: ['--disable-quic', '--disable-background-networking']
})
t.teardown(() => browser.close())

async function open(t, url, options) {
  const page = await browser.newPage(options)
  t.teardown(() => page.close())
  const complaints = []
  page.on(
    'console',
    (message) => /Content Security Policy/i.test(message.text()) && complaints.push(message.text())
  )
  page.on('pageerror', (error) => complaints.push(error.message))
  await page.goto(url)
  return { page, complaints }
}

t.test('the form shows each failure in its place', async (t) => {
  const { page, complaints } = await open(t, await listen(await exampleApp(t)))
  async function submit(fields) {
    for (const [name, value] of Object.entries(fields)) await page.fill(`#${name}`, value)
    await page.getByRole('button', { name: 'Save' }).click()
    return page.locator('#outcome:not(:empty)').textContent()
  }

  t.match(await submit({ sku: 'MUG-1', price: '-1', stock: 'many' }), /correct the marked fields/)
  t.strictSame(await page.locator('.error').allTextContents(), [
    'This field is required.',
    'This SKU is already taken.',
    'Enter 0 or more.',
    'Enter a whole number.',
    ''
  ])
  t.equal(await page.evaluate(() => document.activeElement.id), 'name')

  await submit({ name: '<b>Lamp</b>', sku: 'LAMP-1', price: '5', stock: '1', id: '12' })
  t.match(await page.textContent('#id-error'), /No product has this ID/)
  t.equal(await page.locator('[aria-invalid=true]').count(), 1)
  t.match(await submit({ sku: 'FAIL-500', id: '' }), /Trace ID: 00-[\da-f]{32}-/)
  await page.context().setOffline(true)
  t.match(await submit({ sku: 'LAMP-1' }), /could not be reached/)
  await page.context().setOffline(false)
  t.match(await submit({}), /^Saved “<b>Lamp<\/b>”/)
  t.strictSame(complaints, [])
})

for (const [language, expected, soldOut] of [
  [
    'de',
    [de.required, de.patternWithExample({ example: 'MUG-1' }), de.minimum({ limit: 0 }), de.integer, ''],
    /Nur noch 2/
  ],
  [
    'ja',
    [ja.required, ja.patternWithExample({ example: 'MUG-1' }), ja.minimum({ limit: 0 }), ja.integer, ''],
    /残り2点/
  ]
]) {
  t.test(`the form speaks ${language}, and knows the declared problem`, async (t) => {
    const { page, complaints } = await open(t, await listen(await exampleApp(t)), {
      viewport: { width: 520, height: 900 }
    })
    await page.selectOption('#language', language)
    for (const [name, value] of Object.entries({ sku: 'mug', price: '-1', stock: '1.5' }))
      await page.fill(`#${name}`, value)
    await page.locator('form button').first().click()
    await page.locator('#outcome:not(:empty)').waitFor()
    t.strictSame(await page.locator('.error').allTextContents(), expected)
    t.equal(await page.getAttribute('html', 'lang'), language)
    if (process.env.SCREENSHOTS)
      await page.screenshot({ path: join(process.env.SCREENSHOTS, `form-${language}.png`) })

    await page.click('#order')
    await t.resolves(page.getByText(soldOut).waitFor())
    t.strictSame(complaints, [])
  })
}

const lamp = { name: 'Lamp', sku: 'LAMP-1', price: '5', stock: '1' }

/** The example's form, as a German uses it by keyboard in a short window. */
async function openForm(t, prepare, options) {
  const app = await exampleApp(t, options, prepare)
  const { page } = await open(t, await listen(app), {
    locale: 'de-DE',
    viewport: { width: 360, height: 500 }
  })
  page.on('pageerror', (error) => t.fail(error.message))
  const outcome = () => page.locator('#outcome:not(:empty)').textContent()
  async function fill(fields) {
    for (const [name, value] of Object.entries(fields)) await page.fill(`#${name}`, value)
  }
  async function submit(fields, selector = 'form button >> nth=0') {
    await fill(fields)
    await page.press(selector, 'Enter')
    return outcome()
  }
  return {
    app,
    page,
    outcome,
    fill,
    submit,
    errors: () => page.locator('.error:not(:empty)').allTextContents(),
    focused: () => page.evaluate(() => document.activeElement.id),
    products: async () => (await app.inject('/api/products')).json(),
    isInView: (selector) =>
      page.$eval(selector, (element) => {
        const { top, bottom } = element.getBoundingClientRect()
        return top >= 0 && bottom <= innerHeight
      })
  }
}

/** Makes the page's next request wait. Resolves, once it has been made, to a function that lets it finish. */
async function holdRequest(page, makeRequest) {
  let onRequest
  const made = new Promise((resolve) => (onRequest = resolve))
  await page.route('**/form/**', (route) => onRequest(route), { times: 1 })
  await makeRequest()
  const route = await made
  return async () => {
    await route.continue()
    await (await route.request().response()).finished()
  }
}

t.test('the messages follow a change of language', async (t) => {
  const { page, submit, outcome, errors, focused } = await openForm(t)
  await submit({ ...lamp, name: '', sku: 'MUG-1' })
  await page.press('#language', 'ArrowUp')
  await page.getByText(en.required).waitFor()
  t.strictSame(await errors(), [en.required, 'This SKU is already taken.'])
  t.equal(await outcome(), 'Please correct the marked fields.')
  t.equal(await focused(), 'language')

  await submit(lamp)
  await page.press('#language', 'ArrowDown')
  t.equal(await outcome(), '„Lamp“ wurde als Produkt 3 gespeichert.')
  t.equal(await page.getByRole('combobox', { name: 'Sprache' }).count(), 1)
  t.equal(await page.getByRole('link').first().textContent(), 'API-Dokumentation')
})

t.test('a change of language saves nothing, even if the product would now be accepted', async (t) => {
  const { app, page, submit, products } = await openForm(t)
  await submit({ ...lamp, sku: 'MUG-1' })
  await app.inject({ method: 'DELETE', url: '/api/products/1' })
  const finish = await holdRequest(page, () => page.press('#language', 'ArrowUp'))
  await finish()
  t.match(await products(), { length: 1 })
})

t.test('a slow answer does not bring back an earlier language', async (t) => {
  const { page, fill, errors } = await openForm(t)
  await fill({ ...lamp, name: '' })
  const finishSave = await holdRequest(page, () => page.press('#name', 'Enter'))
  await page.selectOption('#language', 'ja')
  await finishSave()
  await page.getByText(ja.required).waitFor()

  const finishGerman = await holdRequest(page, () => page.selectOption('#language', 'de'))
  await page.selectOption('#language', 'en')
  await page.getByText(en.required).waitFor()
  await finishGerman()
  // The page has handled the late answer by the time that it has read another.
  await page.evaluate(() => fetch('/api/products').then((response) => response.text()))
  t.strictSame(await errors(), [en.required])
})

t.test('an unknown ID is marked, and has the focus', async (t) => {
  const { page, submit, errors, focused, isInView } = await openForm(t)
  await submit({ ...lamp, id: '12' })
  t.match(await errors(), [/^Kein Produkt hat diese ID/])
  t.equal(await page.getAttribute('#id', 'aria-invalid'), 'true')
  t.equal(await focused(), 'id')
  t.ok(await isInView('#id-error'))
})

t.test('a refusal that blames no field shows the server’s sentence', async (t) => {
  const close = (app) =>
    app.addHook(
      'onRequest',
      async ({ method }, reply) => method === 'POST' && reply.forbidden('Geschlossen.')
    )
  const { submit } = await openForm(t, close, { problems: { undeclared: false } })
  t.equal(await submit(lamp), 'Der Server hat die Anfrage abgelehnt. Geschlossen.')
})

t.test('the first bad field and its error are in view, in a short window', async (t) => {
  const { submit, focused, isInView } = await openForm(t)
  for (const pressed of ['#name', '#id']) {
    await submit({ ...lamp, name: 'L' }, pressed)
    t.equal(await focused(), 'name', pressed)
    for (const selector of ['[for=name]', '#name', '#name-error']) t.ok(await isInView(selector), selector)
  }
  await submit(lamp, '#name')
  t.ok(await isInView('#outcome'), 'so is the news that it was saved')
})

t.test('a number is read as the chosen language writes it', async (t) => {
  const { page, submit, errors, products } = await openForm(t)
  for (const [index, [language, typed, saved]] of [
    ['de', { stock: '1.000', price: '12,50' }, { stock: 1000, price: 12.5 }],
    ['de', { stock: '1.000.000', price: '1.234,5' }, { stock: 1e6, price: 1234.5 }],
    ['de', { stock: '7', price: '12.50' }, { stock: 7, price: 12.5 }],
    ['de', { stock: '0', price: '0.500' }, { stock: 0, price: 0.5 }],
    ['en', { stock: '1,000', price: '1.000' }, { stock: 1000, price: 1 }],
    ['ja', { stock: '１，０００', price: '１２．５' }, { stock: 1000, price: 12.5 }]
  ].entries()) {
    await page.selectOption('#language', language)
    await submit({ ...lamp, sku: `LAMP-${index}`, ...typed })
    t.hasStrict((await products())[index + 2], saved, label(typed))
  }
  await page.selectOption('#language', 'en')
  await submit({ ...lamp, sku: 'LAMP-9', price: '12,50' })
  t.strictSame(await errors(), [en.number], 'English does not read it as 1250')
})

t.test('a number that is too large to store is a field error', async (t) => {
  const { submit, errors, products } = await openForm(t)
  await submit({ ...lamp, stock: '1e999' })
  t.strictSame(await errors(), [de.integer])
  await submit({ ...lamp, price: '1e999' })
  t.strictSame(await errors(), [de.number])
  t.match(await products(), { length: 2 })
})

t.test('pressing Save twice saves once, and says so', async (t) => {
  let requests = 0
  const count = (app) => app.addHook('onRequest', async ({ method }) => void (requests += method === 'POST'))
  const { page, fill, submit, outcome, errors } = await openForm(t, count)
  const save = page.getByRole('button', { name: 'Speichern' })

  await fill(lamp)
  const finish = await holdRequest(page, () => save.dblclick())
  await finish()
  t.match(await outcome(), /Produkt 3 gespeichert/, 'the second click comes before the answer')
  await save.click({ clickCount: 2 })
  t.match(await submit({}), /Produkt 3 gespeichert/, 'or after it')
  t.strictSame([requests, await errors()], [1, []])
  t.ok(await save.evaluate((button) => button === document.activeElement), 'the button keeps the focus')
  t.match(await submit({ ...lamp, sku: 'LAMP-2' }), /Produkt 4 gespeichert/)
})

t.test('an order has its own messages, and a double click orders once', async (t) => {
  const { app, page, submit, outcome, errors, products } = await openForm(t)
  await submit({ ...lamp, sku: 'MUG-1', stock: '20', id: '1' })
  await page.dblclick('#order', { delay: 200 })
  t.equal(await outcome(), 'Bestellt.')
  t.equal((await products())[0].stock, 15)

  await app.inject({ method: 'DELETE', url: '/api/products/1' })
  t.equal(await submit({}, '#order'), 'Der Becher ist nicht mehr im Sortiment.')
  t.strictSame(await errors(), [])
})

t.test('the form links to the page of a missing product', async (t) => {
  const { page } = await openForm(t)
  await page.getByRole('link', { name: 'Fehlendes Produkt' }).press('Enter')
  await page.waitForURL('**/products/12')
  t.match(await page.getByRole('main').textContent(), 'Product 12 not found')
})

t.test('Swagger UI lists the operations, and links to the page of the 409', async (t) => {
  const { page } = await open(t, `${await listen(await exampleApp(t))}/docs`)
  await page.getByText('Order a product').click()
  await t.resolves(page.getByText('Out of stock').first().waitFor())
  const opened = page.waitForEvent('popup')
  await page.getByRole('link', { name: 'Out of stock' }).press('Enter')
  t.equal(await (await opened).getByRole('heading', { level: 1 }).textContent(), 'Out of stock')
})

for (const exposeErrors of [false, true]) {
  t.test(
    `the ${exposeErrors ? 'developer’s' : 'friendly'} page works under helmet, on a phone, in both schemes`,
    async (t) => {
      const app = await buildApp(t, { html: true, exposeErrors })
      await app.register(helmet)
      const origin = await listen(app.get('/', throwing(new Error('x'.repeat(300)))))

      for (const [colorScheme, background] of [
        ['light', 'rgb(251, 251, 250)'],
        ['dark', 'rgb(19, 22, 25)']
      ]) {
        const { page, complaints } = await open(t, origin, {
          colorScheme,
          viewport: { width: 360, height: 740 }
        })
        t.equal(
          await page.evaluate(() => getComputedStyle(document.body).backgroundColor),
          background,
          label(colorScheme)
        )
        t.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360, label(colorScheme))
        t.match(
          await page.getByRole('main').textContent(),
          app.lines.findLast(({ err }) => err).traceId,
          label(colorScheme)
        )
        t.match(
          await page.locator('mark').allTextContents(),
          exposeErrors ? { 0: /new Error/ } : { length: 0 },
          label(colorScheme)
        )
        t.strictSame(complaints, [], label(colorScheme))
      }
    }
  )
}

t.test('the guide’s form shows each failure beside its field', async (t) => {
  const directory = t.testdir()
  writeFinishedProject(directory)
  t.chdir(directory)
  await build({
    absWorkingDir: directory,
    entryPoints: ['form.ts'],
    bundle: true,
    format: 'esm',
    outfile: 'form.js'
  })
  const app = await startServer(t, directory)
  await closeDatabaseAfter(t, directory)
  const { page, complaints } = await open(t, app.listeningOrigin, { locale: 'en' })
  async function submit(fields) {
    for (const [name, value] of Object.entries(fields)) await page.fill(`[name=${name}]`, value)
    await page.locator('output').evaluate((output) => (output.textContent = ''))
    await page.getByRole('button', { name: 'Save' }).click()
    const summary = await page.locator('output:not(:empty)').textContent()
    return [...(await page.locator('[data-error]').allTextContents()), summary]
  }

  const notSaved = 'The product was not saved.'
  t.strictSame(await submit({}), [...Array(4).fill('This field is required.'), notSaved])
  const cup = { sku: 'MUG-1', name: 'Cup', price: '7', cost: '3' }
  t.strictSame(await submit(cup), ['This SKU is taken.', '', '', '', notSaved])
  t.strictSame(await submit({ sku: 'CUP-1' }), ['', '', '', '', 'Saved.'])
  t.strictSame(complaints, [])
})
