import assert from 'node:assert/strict'
import { Type } from '@sinclair/typebox'
import fc from 'fast-check'
import { parse } from 'parse5'
import { SaxesParser } from 'saxes'
import t from 'tap'
import problemPlugin, { defineProblem, ProblemError } from 'fastify-problem-details'
import { bareApp, buildApp, listen, rawGet, respond, throwing } from '../support/app.js'
import { label } from '../support/label.js'

const accepting = (accept) => ({ headers: { accept } })
const gone = (request, reply) => reply.header('vary', 'Origin').gone('Sold')

t.test('Accept picks the form, and a tie goes to JSON', async (t) => {
  const browser = 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8'
  const both = { html: true, xml: true }
  for (const [options, accept, type] of [
    [both, browser, 'text/html'],
    [{ xml: true }, browser, 'application/problem+xml'],
    [{ html: { when: () => false } }, browser, 'application/problem+json'],
    [both, 'text/xml', 'application/problem+xml'],
    [both, 'application/json;q=0.5, application/problem+xml', 'application/problem+xml'],
    ...[
      '*/*',
      '',
      'text/html, application/json',
      'application/xml, application/problem+json',
      'text/html;q=0',
      'image/png',
      ';;,='
    ].map((tie) => [both, tie, 'application/problem+json'])
  ]) {
    const { statusCode, headers } = await respond(t, gone, options, accepting(accept))
    t.strictSame(
      [statusCode, headers['content-type'], headers.vary],
      [410, `${type}; charset=utf-8`, 'Origin, Accept'],
      accept
    )
  }
})

t.test(
  'the friendly page has the traceId and no internals, and the developer’s has the source',
  async (t) => {
    const handler = throwing(new Error('secret', { cause: new Error('deeper') }))
    const friendly = await respond(
      t,
      handler,
      { html: true, traceId: () => 'trace-1' },
      accepting('text/html')
    )
    t.match(friendly.body, /trace-1/)
    t.notMatch(friendly.body, /secret|<script|src=|href=/)
    const { body } = await respond(t, handler, { html: true, exposeErrors: true }, accepting('text/html'))
    t.match(body, /<mark>.*new Error\(&#39;secret/)
    t.match(body, /Caused by.*deeper/)
  }
)

t.test('render replaces the page', async (t) => {
  const render = (problem, request) => `<p>${problem.status} at ${request.url}</p>`
  t.equal((await respond(t, gone, { html: { render } }, accepting('text/html'))).body, '<p>410 at /</p>')
  t.equal((await respond(t, gone, { html: { render() {} } }, accepting('text/html'))).json().detail, 'Sold')
})

t.test('XML follows the RFC’s appendix, with any key as a name', async (t) => {
  const handler = (request, reply) =>
    reply.validationProblem({ 'a[0].b': ['<1>', '2'], '': 'x' }, { type: '/t', title: 'T', 0: null })
  t.equal(
    (await respond(t, handler, { xml: true, traceId: false }, accepting('application/xml'))).body,
    '<?xml version="1.0" encoding="UTF-8"?>\n<problem xmlns="urn:ietf:rfc:7807"><type>/t</type><title>T</title><status>400</status><_x0030_></_x0030_>' +
      '<errors><a_x005B_0_x005D_.b><i>&lt;1&gt;</i><i>2</i></a_x005B_0_x005D_.b><_><i>x</i></_></errors></problem>'
  )
})

t.test('reasonPhrase uses a short printable title that the app gave', async (t) => {
  for (const [reasonPhrase, title, phrase] of [
    [true, 'Store closed', 'Store closed'],
    [false, 'Store closed'],
    [true, undefined],
    [true, 'Fermé'],
    [true, 'x'.repeat(65)]
  ]) {
    const app = await buildApp(t, { reasonPhrase })
    await listen(app.get('/', (request, reply) => reply.problem({ title })))
    t.equal(
      (await rawGet(app, '/')).statusLine,
      `HTTP/1.1 500 ${phrase ?? 'Internal Server Error'}`,
      label(reasonPhrase)
    )
  }
})

t.test('the catalog serves each local type at its own path', async (t) => {
  const declare = (type, title) =>
    defineProblem({
      type,
      title,
      status: 409,
      description: '<b>Why</b>',
      extensions: Type.Object({
        left: Type.Optional(Type.Integer({ description: 'Units left', examples: [7] }))
      })
    })
  const catalog = [
    declare('/api/a:b', 'First'),
    declare('/all#second', 'Second'),
    declare('/all#third', 'Third'),
    declare('https://example.com/far', 'Far')
  ]
  const app = bareApp(t).register(async (scope) => scope.register(problemPlugin, { catalog }), {
    prefix: '/api'
  })
  const { body, headers } = await app.inject('/api/a:b')
  t.equal(headers['content-type'], 'text/html; charset=utf-8')
  t.match(body, /409 Conflict.*First.*&#60;b&#62;Why.*left.*integer, optional.*Units left.*left&#34;: 7/s)
  t.match((await app.inject('/all')).body, /id="second".*id="third"/s)
  for (const url of ['/far', '/api/a:c']) t.equal((await app.inject(url)).statusCode, 404, label(url))
})

const nodesOf = (node) => [node, ...(node.childNodes ?? []).flatMap(nodesOf)]
const ownElements =
  /^(?:html|head|meta|title|style|body|main|p|h1|h2|ul|ol|li|a|footer|code|pre|span|mark|i|b|details|summary)$/

t.test('any text in any member or key stays text', async (t) => {
  const pieces = fc.constantFrom(
    '<script>',
    '</title>',
    '"><img src=x>',
    "' onclick='",
    '&lt;',
    ']]>',
    '<!--',
    '\r\nx-injected: 1',
    '\0',
    '\ud800',
    '\uffff',
    'javascript:',
    '//',
    '/\\',
    '/\t/',
    'https://',
    ':',
    'xmlns'
  )
  const texts = fc
    .array(fc.oneof(pieces, fc.string({ unit: 'binary', maxLength: 4 })), { maxLength: 4 })
    .map((parts) => parts.join(''))
  const inits = fc.record({
    type: texts,
    title: texts,
    detail: texts,
    instance: texts,
    errors: fc.dictionary(texts, fc.array(texts, { maxLength: 2 }), { maxKeys: 3 })
  })

  let current
  const app = await buildApp(t, {
    html: true,
    xml: true,
    reasonPhrase: true,
    traceId: () => current.init.instance,
    exposeErrors: (request) => request.url === '/exposed'
  })
  app.get('/*', () =>
    throwing(
      new ProblemError({ [current.key]: current.key, ...current.init, status: 400 }, { cause: current.key })
    )()
  )
  await listen(app)

  const property = fc.asyncProperty(
    inits,
    texts,
    fc.constantFrom('/', '/exposed'),
    async (init, key, path) => {
      current = { init, key }
      const [html, xml] = [
        await rawGet(app, path, 'accept: text/html\r\n'),
        await rawGet(app, path, 'accept: text/xml\r\n')
      ]
      for (const { statusCode, headers } of [html, xml]) {
        assert.equal(statusCode, 400)
        assert.deepEqual(Object.keys(headers).sort(), [
          'cache-control',
          'connection',
          'content-length',
          'content-type',
          'date',
          'vary'
        ])
      }

      const nodes = nodesOf(parse(html.body))
      for (const { tagName, attrs } of nodes.filter((node) => node.tagName)) {
        assert.match(tagName, ownElements)
        for (const { name, value } of attrs) {
          assert.match(name, /^(?:lang|charset|name|content|class|tabindex|href)$/)
          if (name === 'href')
            assert.ok(/^https?:/i.test(value) || new URL(value, 'https://own.example').host === 'own.example')
        }
      }
      const shown = nodes.map(({ value }) => value ?? '').join('')
      assert.ok(shown.includes(init.detail.toWellFormed().replaceAll('\0', '\ufffd')))

      assert.match(xml.headers['content-type'], /problem\+xml/)
      new SaxesParser({ xmlns: true }).write(xml.body).close()
    }
  )
  await t.resolves(fc.assert(property, { seed: 9457, numRuns: 300 }))
})

t.test('a type’s page makes up an example for a list and a flag', async (t) => {
  const properties = { ids: { type: 'array', items: { type: 'integer' } }, isFinal: { type: 'boolean' } }
  const Late = defineProblem({
    type: '/late',
    title: 'Late',
    status: 409,
    extensions: { type: 'object', properties }
  })
  const { body } = await (await buildApp(t, { catalog: [Late] })).inject('/late')
  t.match(body.replace(/\s|&quot;|&#34;|"/g, ''), 'ids:[0],isFinal:true')
})

t.test('only the start of a very long Accept header counts', async (t) => {
  const filler = 'image/png,'.repeat(200)
  for (const [accept, type] of [
    [`text/html,${filler}`, /html/],
    [`${filler}text/html`, /json/]
  ]) {
    const app = await buildApp(t, { html: true })
    t.match((await app.inject({ url: '/', headers: { accept } })).headers['content-type'], type, String(type))
  }
})
