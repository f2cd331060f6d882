import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { format } from 'node:util'
import sensible from '@fastify/sensible'
import { transform } from 'esbuild'
import t from 'tap'
import problemPlugin from 'fastify-problem-details'
import { label } from './support/label.js'
import { bareApp, errorLines, listen, throwing } from './support/app.js'
import { exampleApp } from './support/example.js'
import { asModule, checkExchange, pages, pagesWithSamples, samplesIn } from './support/samples.js'

const directory = t.testdir()

// The recipes need packages of their own, and run in test/integrations.
for (const page of pagesWithSamples.filter(
  (page) => !['docs/integrations.md', 'docs/forms.md', 'docs/services.md'].includes(page)
)) {
  for (const [index, { language, code, results }] of samplesIn(page).entries()) {
    t.test(`sample ${index + 1} of ${page} does what the page says`, async (t) => {
      const file = join(directory, `${page.replace(/\W/g, '-')}-${index}`)
      writeFileSync(`${file}.js`, (await transform(asModule(code), { loader: language })).code)

      // As in a page of the example, a path is fetched from the example.
      const printed = []
      if (code.includes('fetch(')) {
        const [origin, { fetch }] = [await listen(await exampleApp(t)), globalThis]
        t.intercept(globalThis, 'fetch', { value: (path, init) => fetch(origin + path, init) })
        t.capture(console, 'log', (...values) => printed.push(format(...values)))
      }

      const { fastify } = await import(pathToFileURL(`${file}.js`))
      t.teardown(() => fastify.close())
      if (!fastify.server.listening) await listen(fastify)
      t.ok(results.length > 0, 'it shows a result')
      for (const result of results) {
        if (result.language === 'http') await checkExchange(t, fastify, result.text)
        else t.equal(printed.join('\n'), result.text.trim(), label(result))
      }
    })
  }
}

t.test('every link leads to a file and a heading', async (t) => {
  for (const page of pages) {
    for (const [link, path, anchor] of readFileSync(page, 'utf8').matchAll(
      /\]\((?!http)([^)#]*)#?([^)]*)\)/g
    )) {
      const target = path ? join(dirname(page), path) : page
      const headings =
        anchor &&
        readFileSync(target, 'utf8')
          .match(/^#+ .*/gm)
          .map((one) =>
            one
              .replace(/^#+ /, '')
              .toLowerCase()
              .replace(/[^\w -]/g, '')
              .replaceAll(' ', '-')
          )
      t.ok(existsSync(target) && (!anchor || headings.includes(anchor)), `${page} ${link}`)
    }
  }
})

t.test('the README’s comparison is what each does', async (t) => {
  for (const [plugin, expected] of [
    [async () => {}, ['application/json', true, 1, 404, false]],
    [sensible, ['application/json', true, 1, 404, false]],
    [problemPlugin, ['application/problem+json', false, 3, 405, true]]
  ]) {
    const app = await bareApp(t).register(plugin)
    const body = { type: 'object', required: ['first', 'second', 'third'] }
    app.post('/', { schema: { body } }, () => 'ok').get('/crash', throwing(new Error('The database is down')))
    const crash = await app.inject('/crash')
    const { reqId, traceId = reqId } = errorLines(app.lines)[0]
    const invalid = await app.inject({ method: 'POST', url: '/', payload: {} })
    t.strictSame(
      [
        crash.headers['content-type'].split(';')[0],
        crash.body.includes('database'),
        body.required.filter((name) => invalid.body.includes(name)).length,
        (await app.inject('/')).statusCode,
        crash.body.includes(traceId)
      ],
      expected,
      label(plugin)
    )
  }
})
