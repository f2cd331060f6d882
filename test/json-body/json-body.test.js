import assert from 'node:assert/strict'
import fc from 'fast-check'
import Fastify from 'fastify'
import t from 'tap'
import problemPlugin, { jsonBodyPlugin } from 'fastify-problem-details'
import { de } from 'fastify-problem-details/locales'
import { bareApp, buildApp, problemOf } from '../support/app.js'
import { label } from '../support/label.js'

const echo = (request) => ({ body: request.body })

async function sender(t, serverOptions, options) {
  const app = await buildApp(t, options, serverOptions)
  await app.register(jsonBodyPlugin)
  app.post('/', echo)
  return (payload, parameters = '') =>
    app.inject({
      method: 'POST',
      url: '/',
      payload,
      headers: { 'content-type': `application/json${parameters}` }
    })
}

const product = { name: 'Café “Crème” €5' }
const json = JSON.stringify(product)
const windows1252 = Buffer.from('{"name":"Caf\xe9 \x93Cr\xe8me\x94 \x805"}', 'latin1')
const utf16 = (text) => Buffer.from(text, 'utf16le')

t.test('a product gives the same result however it was saved', async (t) => {
  const send = await sender(t)
  for (const [payload, parameters] of [
    [json],
    ...['UTF-8', 'utf8mb4', 'UTF_8', 'AL32UTF8', 'cp65001', 'us-ascii', 'binary'].map((charset) => [
      json,
      `; charset=${charset}`
    ]),
    [json, '; version="1; charset=utf-16"'],
    [`\ufeff${json}`],
    [`\ufeff${json}`, '; charset=windows-1252'],
    [utf16(`\ufeff${json}`)],
    [utf16(`\ufeff${json}`).swap16(), '; charset=utf-8'],
    [utf16(json)],
    [utf16(json).swap16(), '; charset=utf-16'],
    [utf16(` ${json}`), '; charset=utf-16le'],
    [windows1252, '; charset=windows-1252'],
    [windows1252, '; note="a;charset=koi8-r"; Charset="ISO-8859-1"']
  ]) {
    t.strictSame((await send(payload, parameters)).json(), { body: product }, parameters)
  }
  t.strictSame((await send(Buffer.from('2293fa967b22', 'hex'), '; charset=shift_jis')).json(), {
    body: '日本'
  })
  t.strictSame((await send('"\ufffd"')).json(), { body: '\ufffd' })
})

t.test('bytes that are not valid in the encoding are refused, with their place', async (t) => {
  const send = await sender(t)
  for (const [payload, parameters, expected] of [
    [windows1252, '', 'UTF-8 at line 1, column 13'],
    [
      Buffer.concat([Buffer.from('\ufeff["\ufffd",\r\n"😀'), Buffer.from([0xff])]),
      '',
      'UTF-8 at line 2, column 3'
    ],
    [windows1252, '; charset=us-ascii', 'UTF-8 at line 1, column 13'],
    [utf16('\ufeff"\ud800"'), '', 'UTF-16LE at line 1, column 2']
  ]) {
    t.match(
      problemOf(t, await send(payload, parameters), 400).errors.$[0],
      `is not valid ${expected}.`,
      label(payload)
    )
  }
  t.equal(
    problemOf(t, await send(json, '; charset=ebcdic'), 415).detail,
    'The charset ebcdic is not supported.'
  )
  t.match(problemOf(t, await send(Buffer.from('fffe000031000000', 'hex')), 415).detail, 'utf-32')
})

t.test('a malformed body is told the cause and the place', async (t) => {
  const send = await sender(t)
  for (const [payload, place, cause] of [
    ['{"a":1,\n}', '1, column 7', 'a trailing comma'],
    ['[1,\r\n 2, ]', '2, column 3', 'a trailing comma'],
    ['{\n  // note\n  "a": 1}', '2, column 3', 'a comment'],
    ['{"a":1 /* note */}', '1, column 8', 'a comment'],
    ['{"a":NaN}', '1, column 6', 'a number'],
    ['[-Infinity]', '1, column 2', 'a number'],
    ['[01]', '1, column 2', 'a number'],
    ['```json\n{}\n```', '1, column 1', 'a Markdown'],
    ["{'a':1}", '1, column 2', 'a name or a string'],
    ['{a:1}', '1, column 2', 'a name or a string'],
    ['["C:\\dir"]', '1, column 5', 'a backslash'],
    ['["a\nb"]', '1, column 4', 'a line break'],
    ['{}\n{}', '2, column 1', 'more follows'],
    ['\ufeff{"😀" 1}', '1, column 6', 'a character'],
    ['{"a":"b', '1, column 8', 'it ends'],
    [' ', '1, column 2', 'it ends'],
    ['['.repeat(1e6), '1, column 1000001', 'it ends'],
    [`"${'\\n'.repeat(5e5)}`, '1, column 1000002', 'it ends']
  ]) {
    t.match(
      problemOf(t, await send(payload), 400).errors.$[0],
      `The request body is not valid JSON at line ${place}: ${cause}`,
      label(payload)
    )
  }
  t.strictSame((await send('')).json().errors, { '': ['A non-empty request body is required.'] })
  const inGerman = await sender(t, {}, { locales: [de] })
  t.strictSame((await inGerman('[,')).json().errors, { $: [de.jsonSyntax({ line: 1, column: 2 })] })
})

t.test('bodyLimit and the poisoning options hold', async (t) => {
  const send = await sender(t, { bodyLimit: 50 })
  t.match((await send('{"a":{"__proto__":1}}')).json().errors.$[0], 'has the key __proto__,')
  t.match(
    (await send('{"constructor":{"prototype":1}}')).json().errors.$[0],
    'has the key constructor.prototype,'
  )
  t.match(problemOf(t, await send(' '.repeat(51)), 413).detail, 'limit of 50 bytes')
  const removing = await sender(t, { onProtoPoisoning: 'remove' })
  t.equal((await removing('{"__proto__":1,"a":1}')).body, '{"body":{"a":1}}')
})

t.test(
  'jsonBodyPlugin holds in its scope alone, works by itself, and never displaces a parser of the app’s',
  async (t) => {
    const app = bareApp(t).post('/plain', echo)
    app.register(async (scope) => scope.register(jsonBodyPlugin).register(jsonBodyPlugin).post('/own', echo))
    const send = (url) =>
      app.inject({ method: 'POST', url, payload: '[1,]', headers: { 'content-type': 'application/json' } })
    t.match((await send('/own')).json(), { statusCode: 400, message: /trailing comma/ })
    t.notMatch((await send('/plain')).body, /trailing comma/)

    const withOwn = bareApp(t).addContentTypeParser('application/json', async () => ({}))
    await t.rejects(withOwn.register(jsonBodyPlugin).ready(), /already present/)
    await t.rejects(bareApp(t).register(jsonBodyPlugin, { strict: true }).ready(), /"strict"/)
  }
)

t.test(
  'jsonBodyPlugin accepts exactly the UTF-8 bodies that Fastify does, and quotes none that it refuses',
  async (t) => {
    const plain = Fastify().post('/', echo)
    const ours = Fastify().register(problemPlugin).register(jsonBodyPlugin).post('/', echo)
    const pieces = fc.constantFrom(
      ...'{}[]",:\\/ \n\t\r-+.0e1tfn\0\u00a0\ufeffé😀',
      '',
      'zqx',
      '\\u12',
      '"__proto__":1,',
      'true',
      '1e5'
    )
    const damage = fc.array(fc.tuple(fc.nat(), fc.nat(2), pieces), { maxLength: 2 })
    const seen = { 200: 0, 400: 0 }

    const property = fc.asyncProperty(
      fc.jsonValue({ maxDepth: 3 }),
      fc.boolean(),
      damage,
      async (value, isIndented, edits) => {
        const characters = [...JSON.stringify({ zqx: ['zqx', value] }, null, isIndented ? 1 : 0)]
        for (const [at, removed, piece] of edits)
          characters.splice(at % (characters.length + 1), removed, piece)
        const request = {
          method: 'POST',
          url: '/',
          payload: characters.join(''),
          headers: { 'content-type': 'application/json' }
        }
        const [expected, actual] = [await plain.inject(request), await ours.inject(request)]
        assert.equal(actual.statusCode, expected.statusCode)
        seen[actual.statusCode]++
        if (actual.statusCode === 200) return assert.equal(actual.body, expected.body)

        const [message] = actual.json().errors.$
        const isJson = await Promise.resolve(request.payload.replace(/^\ufeff/, ''))
          .then(JSON.parse)
          .then(
            () => true,
            () => false
          )
        assert.match(
          message,
          isJson
            ? /has the key __proto__/
            : /^The request body is not valid JSON at line \d+, column \d+: [A-Za-z ,]+\.$/
        )
        assert.doesNotMatch(message, /zqx/)
      }
    )
    await fc.assert(property, { seed: 9457, numRuns: Number(process.env.RUNS ?? 1000) })
    t.ok(seen[200] > 200 && seen[400] > 200, JSON.stringify(seen))
  }
)

t.test('a scope that has removed its parsers can register the plugin again', async (t) => {
  const app = await (await buildApp(t)).register(jsonBodyPlugin)
  app.register(async (scope) => {
    scope.removeAllContentTypeParsers()
    await scope.register(jsonBodyPlugin)
    scope.post('/', echo)
  })
  const send = (payload) =>
    app.inject({ method: 'POST', url: '/', payload, headers: { 'content-type': 'application/json' } })
  t.strictSame((await send('{"id":1}')).json(), { body: { id: 1 } })
  t.match(problemOf(t, await send('{"id":1,}'), 400).errors.$[0], 'trailing comma')
})
