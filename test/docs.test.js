import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { format } from 'node:util'
import { transform } from 'esbuild'
import t from 'tap'
import { exchangeBytes, listen, parseResponse } from './support/app.js'
import { exampleApp } from './support/example.js'
import { typeErrors } from './support/typescript.js'

const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`)
]
const directory = t.testdir()

function samplesIn(page) {
  const samples = []
  for (const [, language, text] of readFileSync(page, 'utf8').matchAll(/^```(\w+)\n(.*?)^```/gms)) {
    if (language === 'js' || language === 'ts') samples.push({ language, code: text, results: [] })
    else if (language !== 'sh') samples.at(-1)?.results.push({ language, text })
  }
  return samples
}

/** Adds the start that the docs leave out. */
function asModule(code) {
  const server = code.includes('Fastify(') ? '' : "import Fastify from 'fastify'\nconst fastify = Fastify()\n"
  const plugin = code.includes('problemPlugin')
    ? ''
    : "import problemPlugin from 'fastify-problem-details'\nawait fastify.register(problemPlugin)\n"
  return `${server}${plugin}${code.replace('port: 3000', "port: 0, host: '127.0.0.1'").replace('logger: true', '')}\nexport { fastify }\n`
}

const squeezed = (text) => text.replace(/\s/g, '')
const patternOf = (text) =>
  new RegExp(
    `^${squeezed(text)
      .replace(/[^\w…]/g, '\\$&')
      .replaceAll('…', '.*')}$`
  )

async function checkExchange(t, fastify, text) {
  const [request, response] = text.split(/\n\n(?=HTTP\/1\.1 )/)
  const [head, body = ''] = request.split('\n\n')
  const [line, ...headers] = head.split('\n')
  const bytes = [
    `${line} HTTP/1.1`,
    'host: localhost',
    'connection: close',
    `content-length: ${body.length}`,
    ...headers,
    '',
    body
  ].join('\r\n')

  const actual = parseResponse(await exchangeBytes(fastify, bytes))
  const expected = parseResponse(response.replaceAll('\n', '\r\n'))
  t.equal(actual.statusLine, expected.statusLine)
  t.hasStrict(actual.headers, expected.headers)
  t.match(squeezed(actual.body), patternOf(expected.body))
}

const typed = []

for (const page of pages) {
  for (const [index, { language, code, results }] of samplesIn(page).entries()) {
    t.test(`sample ${index + 1} of ${page} does what the page says`, async (t) => {
      const file = join(directory, `${page.replace(/\W/g, '-')}-${index}`)
      writeFileSync(`${file}.js`, (await transform(asModule(code), { loader: language })).code)
      if (language === 'ts') {
        typed.push(`${file}.ts`)
        writeFileSync(`${file}.ts`, asModule(code))
      }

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
        else t.equal(printed.join('\n'), result.text.trim())
      }
    })
  }
}

t.test('the TypeScript samples compile', async (t) => t.equal(typeErrors(7, typed), ''))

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
          .map((one) => one.replace(/^#+ /, '').toLowerCase().replaceAll(' ', '-'))
      t.ok(existsSync(target) && (!anchor || headings.includes(anchor)), `${page} ${link}`)
    }
  }
})
