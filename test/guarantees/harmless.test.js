import t from 'tap'
import problemPlugin from 'fastify-problem-details'
import { bareApp, errorWith } from '../support/app.js'

t.test('a guard outside the plugin’s scope that only sends its error still stops the request', async (t) => {
  const app = bareApp(t)
  let runs = 0
  app.register(async (scope) => scope.register(problemPlugin), { prefix: '/api' })
  app.register(async (scope) => {
    scope.addHook('onRequest', async (request, reply) => void reply.send(errorWith({ statusCode: 401 })))
    scope.get('/sync', () => ++runs).get('/async', async () => ++runs)
  })
  for (const url of ['/sync', '/async']) t.equal((await app.inject(url)).statusCode, 401)
  t.equal(runs, 0)
})

t.test('a serializer compiler that a parent sets later does not reach a child’s routes', async (t) => {
  const app = bareApp(t)
  await app.register(problemPlugin)
  const response = { 200: { type: 'object', properties: { id: { type: 'integer' } } } }
  await app.register(async (scope) =>
    scope.get('/', { schema: { response } }, () => ({ id: 1, passwordHash: 'secret' }))
  )
  app.setSerializerCompiler(() => JSON.stringify)
  t.equal((await app.inject('/')).body, '{"id":1}')
})
