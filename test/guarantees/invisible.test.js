import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import t from 'tap'
import { bareApp, buildApp, errorLines, problemOf, throwing, until } from '../support/app.js'
import { runScript } from '../support/child.js'

const fixture = (name) => join(import.meta.dirname, 'fixtures', name)

for (const printer of ['handler', 'logger']) {
  t.test(`a ${printer} that prints each request does not freeze the server`, async (t) => {
    const printed = await runScript(fixture('print-requests.js'), [printer])
    t.match(printed, /id: 'req-2'/)
    t.equal(printed.trimEnd().split('\n').at(-1), '200 200 500 500 404')
  })
}

t.test('printRoutes shows the same error handlers as without the plugin, also after a request', async (t) => {
  const printed = []
  for (const app of [bareApp(t), await buildApp(t)]) {
    app.get('/plain', () => 'ok').get('/own', { errorHandler: function apologise() {} }, () => 'ok')
    for (const url of ['/plain', '/own']) await app.inject(url)
    printed.push(app.printRoutes({ includeMeta: ['errorHandler'] }))
  }
  t.match(printed[0], /apologise/)
  t.equal(printed[1], printed[0])
})

t.test('however many errors one request has, each is logged and none reaches the client', async (t) => {
  const count = 20
  const app = (await buildApp(t)).setErrorHandler((error) => throwing(error)())
  let started = 0
  app.addHook('onSend', async () => {
    const message = `secret ${started++}`
    await sleep(1)
    throw new Error(message)
  })
  app.get('/', (request, reply) => {
    for (let index = 0; index < count; index++) reply.send('ok')
  })
  const response = await app.inject('/')
  problemOf(t, response, 500)
  t.notMatch(response.body, /secret/)
  const logged = () =>
    new Set(errorLines(app.lines).flatMap(({ traceId, err }) => (traceId ? err.message : [])))
  await until(() => logged().size >= count)
  t.equal(logged().size, started)
})

t.test('a request, a reply and the instance can be examined as without the plugin', async (t) => {
  const [plain, withPlugin] = await Promise.all(
    ['plain', 'plugin'].map(async (mode) =>
      JSON.parse(await runScript(fixture('examine-objects.js'), [mode]))
    )
  )
  t.equal(Object.keys(plain).length, 12)
  for (const [kind, report] of Object.entries(plain)) t.strictSame(withPlugin[kind], report, kind)
})
