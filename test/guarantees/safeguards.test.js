// Behaviour that rests on one condition in lib/, and that no other test would miss.
import { PassThrough } from 'node:stream'
import swagger from '@fastify/swagger'
import t from 'tap'
import { documentProblems, envelopePlugin, problemServerOptions } from 'fastify-problem-details'
import {
  buildApp,
  errorLines,
  errorWith,
  exchangeBytes,
  listen,
  problemOf,
  rawGet,
  respond
} from '../support/app.js'
import { allRequired, errorsFor, integer, object, text } from '../support/validation.js'

t.test('malformed HTTP gets no problem inside a response that has begun', async (t) => {
  const app = await buildApp(t, {}, problemServerOptions())
  const stream = new PassThrough()
  await listen(app.get('/', () => (stream.write('The start'), stream)))
  const sendGarbage = (socket) => socket.once('data', () => socket.write('not HTTP\r\n\r\n'))
  const answer = await exchangeBytes(app, 'GET / HTTP/1.1\r\nhost: a\r\n\r\n', sendGarbage)
  t.match(answer, /^HTTP\/1.1 200 .*The start\r\n$/s)
})

t.test('the envelope leaves a JSON download as it is, whatever its status', async (t) => {
  const app = await (await buildApp(t)).register(envelopePlugin)
  app.get('/:status', (request, reply) =>
    reply.code(Number(request.params.status)).header('content-disposition', 'attachment').send({ id: 1 })
  )
  for (const url of ['/200', '/422']) t.equal((await app.inject(url)).body, '{"id":1}', url)
})

t.test('a string’s length is counted in characters, and not in UTF-16 units', async (t) => {
  const schema = allRequired({ short: text({ maxLength: 3 }), long: text({ minLength: 3 }), id: integer() })
  t.strictSame(Object.keys(await errorsFor(t, schema, { short: '😀😀', long: '😀😀' })).sort(), [
    'id',
    'long'
  ])
})

t.test('a default inside a union’s branch does not stand in for a missing field', async (t) => {
  const branches = [allRequired({ size: integer({ default: 1 }) }), { type: 'null' }]
  const schema = allRequired({ id: integer(), page: { anyOf: branches } })
  const ajv = { customOptions: { strictSchema: false } }
  t.strictSame(Object.keys(await errorsFor(t, schema, { page: {} }, { ajv })), ['id', 'page.size'])
})

t.test('a thrown 416 keeps its Content-Range, and any other thrown error loses it', async (t) => {
  for (const [statusCode, expected] of [
    [416, 'bytes */9'],
    [404, undefined]
  ]) {
    const { headers } = await respond(t, async (request, reply) => {
      reply.header('content-range', 'bytes */9')
      throw errorWith({ statusCode })
    })
    t.equal(headers['content-range'], expected, String(statusCode))
  }
})

t.test('a documented response that refers to a shared one gets nothing beside its $ref', async (t) => {
  const shared = { $ref: '#/components/responses/Crash' }
  const transformObject = ({ openapiObject }) => {
    openapiObject.paths['/'].get.responses[500] = { ...shared }
    return documentProblems(openapiObject)
  }
  const app = await (await buildApp(t)).register(swagger, { openapi: {}, transformObject })
  await app.get('/', () => 'ok').ready()
  t.strictSame(app.swagger().paths['/'].get.responses[500], shared)
})

t.test('a header from customize that Node would refuse is left out before the first write', async (t) => {
  const app = await buildApp(t, { customize: (problem, { reply }) => reply.header('x-name', '日本') })
  app.addHook('onSend', async (request, reply) => void reply.header('x-hook', 'ran'))
  await listen(app.get('/', () => Promise.reject(errorWith({ statusCode: 409 }))))
  const response = await rawGet(app, '/')
  problemOf(t, response, 409)
  t.strictSame(
    [response.headers['x-hook'], errorLines(app.lines).map(({ msg }) => msg)],
    ['ran', ['An invalid header was left out']]
  )
})

t.test('a matching constant says more of the branch that was meant than a known name does', async (t) => {
  const card = allRequired({ kind: { const: 'card' }, number: text() })
  const address = allRequired({ street: text(), city: text() })
  const schema = object({ to: { anyOf: [card, address] } })
  t.strictSame(await errorsFor(t, schema, { to: { kind: 'card', street: 'High Street' } }), {
    'to.number': ['The number field is required.']
  })
})

t.test('the errors of a union’s branches count towards the limit on a refusal’s work', async (t) => {
  const branch = (_, index) => ({ type: 'object', required: [...'abcdefghij'].map((name) => name + index) })
  const schema = { type: 'array', items: { anyOf: Array.from({ length: 30 }, branch) } }
  // 150 items need about 9,000 visits, and their branches have 45,000 errors.
  const errors = await errorsFor(t, schema, Array(150).fill({}))
  t.strictSame([errors['[0]']?.length, errors['[149]']], [1, undefined])
  t.match(errors[''], [/too large to check in full/])
})
