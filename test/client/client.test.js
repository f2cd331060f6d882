import assert from 'node:assert/strict'
import { gzipSync } from 'node:zlib'
import { build } from 'esbuild'
import fc from 'fast-check'
import t from 'tap'
import { ensureOk, fieldErrors, ProblemResponseError, readProblem } from 'fastify-problem-details/client'
import { buildApp, listen } from '../support/app.js'
import { label } from '../support/label.js'

const failed = (body, type, init) =>
  new Response(body, { status: 502, headers: type ? { 'content-type': type } : {}, ...init })
const json = (value) => failed(JSON.stringify(value), 'application/json')
const blank = { type: 'about:blank', title: 'Bad Gateway', status: 502 }

t.test('ensureOk rejects with our own problem, whole', async (t) => {
  const app = await buildApp(t, { traceId: () => 'id' })
  app
    .get('/', (request, reply) =>
      reply.conflict({ type: '/taken', detail: 'Taken', message: 'An extension' })
    )
    .get('/ok', () => 'ok')
  const origin = await listen(app)
  t.equal(await (await fetch(`${origin}/ok`).then(ensureOk)).text(), 'ok')
  const error = await fetch(origin)
    .then(ensureOk)
    .catch((rejection) => rejection)
  t.ok(error instanceof ProblemResponseError)
  t.match(error, { name: 'ProblemResponseError', message: 'Taken', status: 409, response: { status: 409 } })
  t.strictSame(error.problem, {
    type: '/taken',
    title: 'Conflict',
    status: 409,
    detail: 'Taken',
    message: 'An extension',
    traceId: 'id'
  })
})

t.test('other servers’ failures become problems', async (t) => {
  for (const [response, members] of [
    [
      json({ title: 'Invalid', status: 400, errors: { Name: ['No.'] } }),
      { title: 'Invalid', errors: { Name: ['No.'] } }
    ],
    [
      json({ Message: 'Invalid.', ModelState: { 'p.Name': ['No.'] } }),
      { detail: 'Invalid.', errors: { 'p.Name': ['No.'] } }
    ],
    [json({ statusCode: 502, error: 'Bad Gateway', message: 'Down' }), { detail: 'Down' }],
    [
      json({ success: false, status: 404, message: 'Down', traceId: 'id' }),
      { detail: 'Down', traceId: 'id' }
    ],
    [failed(' [ERROR] Down\n', 'text/plain'), { detail: '[ERROR] Down' }],
    [failed('\ufeff{"detail":"é"}', 'application/json; charset=iso-8859-1'), { detail: 'é' }],
    [failed(Buffer.from('\ufeff{"detail":"é"}', 'utf16le')), { detail: 'é' }],
    [failed(Buffer.from('\ufeffé', 'utf16le').swap16()), { detail: 'é' }],
    [failed(Buffer.from('é', 'latin1'), 'text/plain; charset="ISO-8859-1"'), { detail: 'é' }],
    [failed('é', 'text/plain; charset=unknown'), { detail: 'é' }],
    [failed('', undefined, { statusText: 'Own phrase' }), { title: 'Own phrase' }],
    [
      failed('{"success":false,"status":404,"message":"Gone"}', undefined, { status: 200, statusText: 'OK' }),
      { title: 'Not Found', status: 404, detail: 'Gone' }
    ]
  ]) {
    t.hasStrict(await readProblem(response), { ...blank, ...members }, label(response))
  }
})

t.test('what cannot be read gives the bare problem', async (t) => {
  const used = json({ detail: 'Read already' })
  await used.text()
  const cut = new ReadableStream({
    start: (stream) => stream.enqueue(Buffer.from('{"detail":"Ha')),
    pull: (stream) => stream.error(new Error())
  })
  for (const response of [
    used,
    failed(cut, 'application/json'),
    failed(null),
    failed('<html><h1>502</h1></html>', 'text/html'),
    failed('Down <b>now</b>', 'text/plain'),
    json([1]),
    json({ type: 1, title: {}, status: 'x', detail: [], instance: 2, traceId: 3, errors: 'x' })
  ]) {
    t.strictSame(await readProblem(response), blank, label(response))
  }
})

t.test('an endless body ends at the limit', async (t) => {
  let sent = 0
  let isCancelled = false
  const body = new ReadableStream({
    pull: (stream) => stream.enqueue(Buffer.alloc(((sent += 10_000), 10_000), 'a')),
    cancel: () => (isCancelled = true)
  })
  t.equal((await readProblem(failed(body, 'text/plain'))).detail.length, 2 ** 20)
  t.ok(isCancelled && sent < 2 ** 20 + 30_000)
})

t.test('fieldErrors reads both formats, and nothing else', async (t) => {
  t.strictSame(fieldErrors({ errors: { a: ['No.', 1], b: 'No.', c: null } }), { a: ['No.'], b: ['No.'] })
  const errors = [
    { pointer: '#/a/0/b.c', detail: '1' },
    { pointer: '/100%', detail: '2' },
    { pointer: '#', detail: '3' },
    { header: 'constructor', detail: '4' },
    { pointer: '#/__proto__', detail: '5' },
    { pointer: '#/a' },
    null
  ]
  t.strictSame(Object.keys(fieldErrors({ errors })), ['a[0]["b.c"]', '100%', '', 'constructor', '__proto__'])
  for (const problem of [blank, { errors: 'x' }, undefined])
    t.strictSame(fieldErrors(problem), {}, label(problem))
})

t.test('any bytes under any content type give a well-typed problem', async (t) => {
  const members = fc.constantFrom(
    ...'type title status detail instance traceId errors message ModelState __proto__ then'.split(' ')
  )
  const bodies = fc.oneof(
    fc.uint8Array(),
    fc.json(),
    fc.dictionary(members, fc.jsonValue()).map((value) => JSON.stringify(value))
  )
  const types = fc.oneof(
    fc.string(),
    fc.constantFrom(
      '',
      'application/json',
      'text/plain; charset=utf-16',
      'text/html',
      'application/problem+json'
    )
  )
  const property = fc.asyncProperty(
    bodies,
    types,
    fc.integer({ min: 400, max: 599 }),
    async (body, type, status) => {
      const problem = await readProblem(failed(body, type, { status }))
      assert.deepEqual(
        [typeof problem.type, typeof problem.title, problem.status],
        ['string', 'string', status]
      )
      for (const name of ['detail', 'instance', 'traceId'])
        assert.ok(!(name in problem) || typeof problem[name] === 'string')
      assert.ok(
        Object.values(fieldErrors(problem)).every((messages) =>
          messages.every((one) => typeof one === 'string')
        )
      )
    }
  )
  await t.resolves(fc.assert(property, { seed: 9457, numRuns: 2000 }))
})

t.test('without defineProblem, the client bundles for a browser, alone, in under 4 kB', async (t) => {
  const { outputFiles, metafile } = await build({
    stdin: {
      contents:
        "export { readProblem, ensureOk, fieldErrors, ProblemResponseError } from './dist/esm/client/index.js'",
      resolveDir: '.'
    },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    metafile: true
  })
  const { length } = gzipSync(outputFiles[0].contents)
  t.ok(length < 4000, `${length} bytes`)
  t.strictSame(
    Object.keys(metafile.inputs).filter((file) => !/^<stdin>|^dist\/esm\/(?:client|problem)\//.test(file)),
    []
  )
})

t.test('fieldErrors reads a pointer that is not percent-encoded', async (t) => {
  t.strictSame(fieldErrors({ errors: [{ pointer: '#/100%', detail: 'No.' }] }), { '100%': ['No.'] })
})
