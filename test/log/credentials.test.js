import got from 'got'
import ky from 'ky'
import { ofetch } from 'ofetch'
import t from 'tap'
import { ProblemError } from 'fastify-problem-details'
import { bareApp, buildApp, errorLines, errorWith, listen, respond, throwing } from '../support/app.js'
import { caught } from '../support/internal-errors.js'
import { requestLogging } from '../support/versions.js'

const loggedError = async (t, error) => errorLines((await respond(t, throwing(error))).lines)[0].err

t.test('a credential is in no line, by whichever way its error is logged', async (t) => {
  const origin = await listen(bareApp(t).get('/', (request, reply) => reply.code(404).send()))
  const errors = {
    'got, with a password': await caught(() =>
      got(origin.replace('//', '//svc:hunter2@'), { retry: { limit: 0 } })
    ),
    'ky, with a key': await caught(() => ky(`${origin}/?page=1&api_key=hunter2`, { retry: 0 })),
    'ofetch, with a token': await caught(() => ofetch(`${origin}/?access_token=hunter2`)),
    'a URL that does not parse': await caught(() => new URL('postgres://app:se/hunter2@db/x')),
    'a header that is not valid': await caught(
      () => new Headers({ authorization: 'Bearer hunter2hunter2hunter2\0' })
    ),
    'a connection string': new Error('Cannot open Server=db;User Id=app;Password=hunter2;'),
    'a member': errorWith({ settings: { password: 'hunter2', clientSecret: 'hunter2' } }, 'Down'),
    'a thrown string': 'redis://:hunter2@cache'
  }
  const handlers = {
    thrown: (error) => throwing(error),
    'the cause of a helper’s 404': (cause) => (request, reply) => reply.notFound('Gone', { cause }),
    'the cause of a thrown 404': (cause) => throwing(new ProblemError({ status: 404 }, { cause })),
    'copied into a detail': (error) => (request, reply) => reply.badGateway(String(error))
  }
  for (const [kind, error] of Object.entries(errors)) {
    for (const [way, handlerFor] of Object.entries(handlers)) {
      const lines = (await respond(t, handlerFor(error))).lines.filter(({ traceId }) => traceId)
      t.strictSame([lines.length, JSON.stringify(lines).includes('hunter2')], [1, false], `${kind}, ${way}`)
    }
  }
})

t.test('a URL loses its password, whatever signs that has, and keeps the rest', async (t) => {
  for (const [given, logged = given] of [
    ['postgres://app:se/cret@db/x', 'postgres://[Redacted]@db/x'],
    ['postgres://app:12/cret@db:5432/x', 'postgres://[Redacted]@db:5432/x'],
    ['amqp://app:s@e/cret@queue', 'amqp://[Redacted]@queue'],
    ['https://app:c2VjcmV0/@example.org/@scope', 'https://[Redacted]@example.org/@scope'],
    ['redis://a:b@one and redis://c:d@two', 'redis://[Redacted]@one and redis://[Redacted]@two'],
    [
      'https://example.org/a?X-Amz-Signature=1f&page=2',
      'https://example.org/a?X-Amz-Signature=[Redacted]&page=2'
    ],
    ['https://example.org:8080/users/me@example.com'],
    ['http://[::1]:3000/users/me@example.com'],
    ['file:///app/node_modules/@fastify/cors/index.js:1:1'],
    ['Bearer tokens expire'],
    ['Sent bearer abcdefghijklmnopqrstuvwxyz', 'Sent bearer [Redacted]'],
    ['Authorization: Basic dXNlcjpwYXNz', 'Authorization: Basic [Redacted]']
  ]) {
    t.equal((await loggedError(t, new Error(given))).message, logged, given)
  }
})

t.test('the logged copy of an error masks each authorization or cookie member, at any depth', async (t) => {
  const members = {
    authorization: 'a',
    'Proxy-Authorization': 'b',
    auth: 'c',
    cookie: 'd',
    cookies: 'e',
    table: 'orders'
  }
  const err = await loggedError(t, errorWith({ ...members, sent: members }, 'Down'))
  const masked = {
    ...Object.fromEntries(Object.keys(members).map((name) => [name, '[Redacted]'])),
    table: 'orders'
  }
  t.hasStrict(err, masked)
  t.strictSame(err.sent, masked)
})

t.test('the request in a 5xx line has no token in its URL', async (t) => {
  const app = (await buildApp(t, {}, requestLogging(true))).get('/', throwing(new Error('Down')))
  await app.inject('/?page=2&access_token=hunter2')
  t.equal(errorLines(app.lines)[0].req.url, '/?page=2&access_token=[Redacted]')
})

t.test('a member that is named as a secret is masked whatever its type', async (t) => {
  const members = { password: 123456, token: ['abc'], secret: { value: 'abc' }, hasToken: true }
  t.hasStrict(await loggedError(t, Object.assign(new Error('Down'), members)), {
    password: '[Redacted]',
    token: '[Redacted]',
    secret: '[Redacted]',
    hasToken: true
  })
})
