// The generated document, as linters and client generators take it.
import { execFile } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { createClient } from '@hey-api/openapi-ts'
import openapiTypescript, { astToString } from 'openapi-typescript'
import t from 'tap'
import { tsImport } from 'tsx/esm/api'
import { listen } from '../support/app.js'
import { exampleApp } from '../support/example.js'
import { buildShop } from '../support/shop.js'
import { typeErrors } from '../support/typescript.js'
import { scratchFolder } from './recipe.js'

const env = {
  ...process.env,
  REDOCLY_TELEMETRY: 'off',
  REDOCLY_SUPPRESS_UPDATE_NOTICE: 'true',
  SCARF_ANALYTICS: 'false'
}

/** What a linter printed if it found an error, and else nothing. */
async function lint(folder, command, ...parameters) {
  const run = promisify(execFile)(
    join(import.meta.dirname, 'node_modules/.bin', command),
    ['lint', ...parameters],
    { cwd: folder, env }
  )
  return run.then(
    () => '',
    ({ stdout, stderr }) => `${stdout}${stderr}`
  )
}

t.test('Spectral and Redocly find no error in the documents', async (t) => {
  const folder = scratchFolder(t)
  const apps = { example: await exampleApp(t) }
  for (const library of ['TypeBox', 'Zod'])
    for (const version of ['3.0.3', '3.1.0'])
      for (const named of [false, true])
        apps[`${library}-${version}-${named}`] = await buildShop(t, { library, version, named })
  const files = Object.keys(apps).map((name) => `${name}.json`)
  for (const [name, app] of Object.entries(apps))
    writeFileSync(join(folder, `${name}.json`), JSON.stringify(app.swagger(), null, 2))
  writeFileSync(join(folder, '.spectral.yaml'), 'extends: spectral:oas\n')
  const spectral = (...names) => lint(folder, 'spectral', ...names, '--display-only-failures')
  const redocly = (...names) => lint(folder, 'redocly', ...names, '--extends=recommended', '--format=stylish')
  t.strictSame(await Promise.all([spectral(...files), redocly(...files)]), ['', ''])

  const broken = apps['Zod-3.0.3-true'].swagger()
  broken.components.schemas.OutOfStockProblem.properties.restockDays = { nullable: true }
  writeFileSync(join(folder, 'broken.json'), JSON.stringify(broken))
  t.match(
    await Promise.all([spectral('broken.json'), redocly('broken.json')]),
    [/nullable/, /nullable/],
    'both linters can fail'
  )
})

/** No cast: each member's type comes from narrowing alone. */
const describeScopeError = `
    if (error?.status === 403) return error.scope.toUpperCase()
    if (error?.status !== 409) return String(error?.status)
    return error.type === '/problems/locked' ? error.owner : error.title`
const describeError = `
    if (error?.status === 400) return Object.keys(error.errors ?? {}).join()
    if (error?.status !== 409) return String(error?.status)
    return error.type === '/problems/out-of-stock' ? error.available.toFixed() : error.owner.toUpperCase()`

const generators = {
  async 'openapi-typescript'(document, folder) {
    writeFileSync(join(folder, 'api.d.ts'), astToString(await openapiTypescript(document)))
    return `
      import createClient from 'openapi-fetch'
      import type { paths } from './api.js'
      export async function order(baseUrl: string, headers: Record<string, string>, sku: string): Promise<string> {
        const { error } = await createClient<paths>({ baseUrl, headers }).POST('/orders', { body: { sku, quantity: 1 } })
        ${describeError}
      }
      export async function invoice(baseUrl: string, headers: Record<string, string>, sku: string): Promise<string> {
        const { error } = await createClient<paths>({ baseUrl, headers }).POST('/invoices', { body: { sku, quantity: 1 } })
        ${describeScopeError}
      }`
  },
  async '@hey-api/openapi-ts'(document, folder) {
    await createClient({
      input: document,
      output: { path: join(folder, 'api'), module: { extension: '.js' } },
      logs: { level: 'silent', file: false }
    })
    return `
      import { createInvoice, createOrder } from './api/index.js'
      export async function order(baseUrl: string, headers: Record<string, string>, sku: string): Promise<string> {
        const { error } = await createOrder({ baseUrl, headers, body: { sku, quantity: 1 } })
        ${describeError}
      }
      export async function invoice(baseUrl: string, headers: Record<string, string>, sku: string): Promise<string> {
        const { error } = await createInvoice({ baseUrl, headers, body: { sku, quantity: 1 } })
        ${describeScopeError}
      }`
  }
}

for (const [name, generate] of Object.entries(generators)) {
  for (const [library, version] of [
    ['TypeBox', '3.0.3'],
    ['Zod', '3.1.0']
  ]) {
    t.test(`a client from ${name} narrows an error to its members, with ${library}`, async (t) => {
      const [app, folder] = [await buildShop(t, { library, version }), scratchFolder(t)]
      const file = join(folder, 'main.ts')
      writeFileSync(file, await generate(app.swagger(), folder))
      t.equal(typeErrors(5.9, [file], '--skipLibCheck'), '')

      const { invoice, order } = await tsImport(file, import.meta.url)
      const [origin, headers] = [await listen(app), { authorization: `Bearer ${app.jwt.sign({})}` }]
      const answers = await Promise.all(
        ['SHORT', 'LOCKED', '', 'NONE'].map((sku) => order(origin, headers, sku))
      )
      t.strictSame(answers, ['2', 'BUYER@EXAMPLE.COM', 'sku', '404'])
      t.strictSame(
        [
          await invoice(origin, { ...headers, 'x-stranger': '1' }, 'MUG'),
          await invoice(origin, headers, 'TAKEN'),
          await invoice(origin, headers, 'LOCKED')
        ],
        ['INVOICES', 'Duplicate', 'buyer@example.com'],
        'so does what a scope declares'
      )
    })
  }
}
