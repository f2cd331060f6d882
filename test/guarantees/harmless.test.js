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
