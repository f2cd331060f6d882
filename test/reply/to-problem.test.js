import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import t from 'tap'
import { defineProblem, ProblemError, ValidationErrors } from 'fastify-problem-details'
import { de } from 'fastify-problem-details/locales'
import { buildApp, errorLines, errorWith, listen, respond, without } from '../support/app.js'
import { label } from '../support/label.js'

const Locked = defineProblem({ type: '/locked', title: 'Locked', status: 409 })
const options = {
  locales: [de],
  traceId: () => 'id',
  customize: (problem, { language }) => void (problem.language = language)
}

t.test('toProblem gives what throwing the value would send, and logs and publishes it alike', async (t) => {
  const published = []
  const listener = ({ problem }) => published.push(problem)
  subscribe('fastify-problem-details.problem', listener)
  t.teardown(() => unsubscribe('fastify-problem-details.problem', listener))

  for (const value of [
    new Error('secret'),
    errorWith({ statusCode: 404, code: 'GONE' }, 'No such order'),
    errorWith({ statusCode: 404, syscall: 'open' }),
    errorWith({ statusCode: 401, headers: { date: 'today', server: 'secret' } }),
    errorWith({ cause: errorWith({ code: '23505' }) }),
    new ProblemError({ status: 503, big: 1n }, { headers: { 'retry-after': 30 } }),
    new ValidationErrors().add('sku', 'Taken.'),
    Locked(),
    Locked,
    'secret',
    undefined
  ]) {
    const app = (await buildApp(t, options)).mapError('23505', 409)
    app.get('/thrown', () => Promise.reject(value)).get('/item', (request, reply) => reply.toProblem(value))
    const observe = async (url) => {
      const problem = (await app.inject(url)).json()
      const lines = app.lines.splice(0).filter(({ traceId }) => traceId)
      return [problem, lines.map((line) => without(line, 'time', 'reqId', 'req')), published.splice(0)]
    }
    const item = await observe('/item')
    t.strictSame(item, await observe('/thrown'), label(value))
    t.match(item, [{ language: 'de' }, { length: 1 }, { length: 1 }], label(value))
  }
})

t.test('the reply keeps its status and headers, and can still be sent', async (t) => {
  const handler = (request, reply) => {
    reply.code(207).headers({ etag: '"1"', server: 'mine' })
    const values = [
      new ProblemError({ status: 429 }, { headers: { 'retry-after': 1 } }),
      errorWith({ headers: { server: 'mine' } })
    ]
    return reply.send(values.map((value) => reply.toProblem(value).status))
  }
  const { statusCode, headers, body } = await respond(t, handler, options)
  t.strictSame(
    [statusCode, body, without(headers, 'date', 'connection', 'content-length')],
    [207, '[429,500]', { etag: '"1"', server: 'mine', 'content-type': 'application/json; charset=utf-8' }]
  )
})

t.test('a 4xx on the whole response does not make an item’s error public', async (t) => {
  const response = await respond(t, (request, reply) =>
    reply.code(422).send([reply.toProblem(new Error('secret'))])
  )
  t.match(response.json(), [{ status: 500, detail: undefined }])
  t.equal(errorLines(response.lines).length, 1)
})

t.test('it works in a stream that has begun', async (t) => {
  const app = (await buildApp(t, options)).get('/', (request, reply) => {
    reply.hijack().raw.write('data: first\n\n')
    reply.raw.end(`data: ${JSON.stringify(reply.toProblem(Locked()))}\n\n`)
  })
  t.match(await (await fetch(await listen(app))).text(), /^data: first\n\ndata: \{"type":"\/locked".*\}\n\n$/)
})

t.test('without locales, customize gets no language', async (t) => {
  const languages = []
  await respond(t, () => Locked(), { customize: (problem, { language }) => void languages.push(language) })
  t.strictSame(languages, [undefined])
})
