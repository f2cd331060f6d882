// Each private symbol that the plugin reads, on a copy of Fastify in which it has another name.
import { cpSync, readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import t from 'tap'
import problemPlugin, { envelopePlugin, problemServerOptions } from 'fastify-problem-details'
import { listen, problemOf, rawGet, throwing } from '../support/app.js'
import { label } from '../support/label.js'
import { allRequired, post, text } from '../support/validation.js'

const require = createRequire(import.meta.url)
const installed = dirname(require.resolve('fastify'))
const { version } = require('fastify/package.json')
const copies = t.testdir()

function fastifyWith(name, edits) {
  const copy = join(copies, name)
  for (const part of ['fastify.js', 'package.json', 'lib'])
    cpSync(join(installed, part), join(copy, part), { recursive: true })
  for (const [file, old, renamed] of edits) {
    const path = join(copy, file)
    writeFileSync(path, readFileSync(path, 'utf8').replaceAll(old, renamed))
  }
  return require(copy)
}

const without = (symbol) => fastifyWith(symbol, [['lib/symbols.js', `'fastify.${symbol}'`, "'renamed'"]])

const required = ['Reply', 'context', 'reply.isError', 'options']
const optional = ['hooks', 'children', 'schemaErrorFormatter', 'logController']

t.test('the tests of missing symbols cover every symbol that the plugin reads', async (t) => {
  const source = readFileSync('lib/fastify-internals.ts', 'utf8')
  const names = [...source.matchAll(/\b(?:read|slot)\(\w+, '([\w.]+)'\)/g)].map(([, name]) => name)
  t.strictSame(new Set(names.sort()), new Set([...required, ...optional].sort()))
})

const refusal = { message: `cannot keep its guarantees on Fastify ${version}` }

for (const symbol of required) {
  t.test(`without ${symbol}, the boot fails and names the version`, async (t) => {
    await t.rejects(without(symbol)().register(problemPlugin).ready(), refusal)
  })
}

t.test('the boot fails where a route keeps its error handlers under another name', async (t) => {
  const files = ['lib/context.js', 'lib/route.js']
  const Fastify = fastifyWith(
    'handlers',
    files.map((file) => [file, /(this|context)\.errorHandler/g, '$1.renamed'])
  )
  await t.rejects(Fastify().register(problemPlugin).ready(), refusal)
})

for (const symbol of optional) {
  t.test(`without ${symbol}, the guarantees hold`, async (t) => {
    const app = without(symbol)({ ...problemServerOptions(), forceCloseConnections: true })
    let whileClosing
    app.addHook('preClose', async () => void (whileClosing = await rawGet(app, '/old/ok')))
    app.addHook('onSend', async (request) =>
      request.query.fails ? Promise.reject(new Error('secret')) : undefined
    )
    await app.register(problemPlugin, { rewriteBodies: true })
    app
      .get('/throw', throwing(new Error('secret')))
      .get('/own', (request, reply) => reply.code(403).send('No'))
    app.post('/', { schema: { body: allRequired({ a: text(), b: text() }) } }, () => 'ok')
    app.register(async (scope) => scope.register(envelopePlugin).get('/ok', () => ({})), { prefix: '/old' })
    await listen(app)

    for (const url of ['/throw', '/throw?fails=1', '/own?fails=1'])
      t.notMatch((await app.inject(url)).body, /secret/, label(url))
    t.equal(problemOf(t, await app.inject('/own'), 403).detail, 'No')
    t.strictSame(Object.keys(problemOf(t, await post(app, {}), 400).errors), ['a', 'b'])
    t.equal((await app.inject('/old/ok')).json().success, true)
    await app.close()
    t.equal(whileClosing.statusCode, 503)
  })
}
