// The code blocks of the docs, and the exchanges that follow them.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { exchangeBytes, parseResponse } from './app.js'
import { since } from './versions.js'

export const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`)
]

/** The guide's blocks build on each other, so guide.js reads them. */
export const pagesWithSamples = pages.filter((page) => page !== 'docs/guide.md')

export function samplesIn(page, heading) {
  const sections = readFileSync(page, 'utf8').split(/^(?=## )/m)
  const markdown = sections.filter((section) => !heading || section.startsWith(`## ${heading}\n`)).join('')
  const samples = []
  for (const [, language, text] of markdown.matchAll(/^```(\w+)\n(.*?)^```/gms)) {
    if (language === 'js' || language === 'ts') samples.push({ language, code: text, results: [] })
    else if (language !== 'sh') samples.at(-1)?.results.push({ language, text })
  }
  return samples
}

/** Adds the start that the docs leave out. */
export function asModule(code) {
  const server = /Fastify\(|const fastify =/.test(code)
    ? ''
    : "import Fastify from 'fastify'\nconst fastify = Fastify()\n"
  const plugin = code.includes('problemPlugin')
    ? ''
    : "import problemPlugin from 'fastify-problem-details'\nawait fastify.register(problemPlugin)\n"
  // Before Fastify 5.5, the router's options stood among the server's.
  if (!since(5, 5)) code = code.replace('Fastify({ routerOptions })', 'Fastify(routerOptions)')
  return `${server}${plugin}${code.replace('port: 3000', "port: 0, host: '127.0.0.1'").replace('logger: true', '')}\nexport { fastify }\n`
}

const squeezed = (text) => text.replace(/\s/g, '')
const patternOf = (text) =>
  new RegExp(
    `^${squeezed(text)
      .replace(/[^\w…]/g, '\\$&')
      .replaceAll('…', '.*')}$`
  )

/** Whether a text is the one that a page shows, in which `…` stands for anything. */
export const matchesSample = (text, shown) => patternOf(shown).test(squeezed(text))

export async function checkExchange(t, fastify, text) {
  const [request, response] = text.split(/\n\n(?=HTTP\/1\.1 )/)
  const [head, body = ''] = request.split('\n\n')
  const [line, ...headers] = head.split('\n')
  const bytes = [
    `${line} HTTP/1.1`,
    'host: localhost',
    'connection: close',
    `content-length: ${Buffer.byteLength(body)}`,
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

/** What the sample under a heading exports. `directory` must lie inside the project, to find its packages. */
export async function importSample(directory, page, heading) {
  const file = join(directory, `${heading.replace(/\W/g, '-')}.js`)
  writeFileSync(file, asModule(samplesIn(page, heading)[0].code))
  return import(pathToFileURL(file))
}
