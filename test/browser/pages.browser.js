import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import helmet from '@fastify/helmet'
import { build } from 'esbuild'
import { chromium } from 'playwright-core'
import t from 'tap'
import { de, ja } from 'fastify-problem-details/locales'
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

  t.match(
    await submit({ name: '<b>Lamp</b>', sku: 'LAMP-1', price: '5', stock: '1', id: '12' }),
    /No product has this ID/
  )
  t.equal(await page.locator('[aria-invalid=true]').count(), 0)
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

t.test('Swagger UI lists the operations', async (t) => {
  const { page } = await open(t, `${await listen(await exampleApp(t))}/docs`)
  await page.getByText('Order a product').click()
  await t.resolves(page.getByText('Out of stock').first().waitFor())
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
