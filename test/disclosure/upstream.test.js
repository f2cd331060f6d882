import axios from 'axios'
import got from 'got'
import ky from 'ky'
import { ofetch } from 'ofetch'
import t from 'tap'
import { Agent, interceptors, request } from 'undici'
import { ensureOk } from 'fastify-problem-details/client'
import { bareApp, errorLines, errorWith, listen, problemOf, respond, throwing } from '../support/app.js'
import { label } from '../support/label.js'

t.test('an upstream 401 does not log our caller out', async (t) => {
  const upstream = bareApp(t)
  upstream.get('/', (request, reply) =>
    reply
      .code(401)
      .headers({ 'set-cookie': 'secret=1', 'www-authenticate': 'secret' })
      .send({ message: 'secret' })
  )
  const url = await listen(upstream)
  const dispatcher = new Agent().compose(interceptors.responseError())
  t.teardown(() => dispatcher.close())

  const sdk = (members) => throwing(errorWith({ statusCode: 404, ...members }))
  const calls = {
    axios: () => axios.get(url, { proxy: false }),
    got: () => got(url, { retry: { limit: 0 } }),
    ky: () => ky(url, { retry: 0 }),
    ofetch: () => ofetch(url),
    undici: () => request(url, { dispatcher }),
    'our client': () => fetch(url).then(ensureOk),
    'a thrown Response': async () => Promise.reject(await fetch(url)),
    'received headers': sdk({ headers: { Date: 'Mon, 01 Jan 2024 00:00:00 GMT', 'set-cookie': 'secret=1' } }),
    'a received Headers': sdk({ headers: new Headers({ server: 'secret' }) }),
    'a request id': sdk({ headers: {}, requestId: 'r1' }),
    metadata: sdk({ $metadata: { httpStatusCode: 404 } }),
    meta: sdk({ meta: { statusCode: 404, headers: {} } })
  }
  for (const [name, call] of Object.entries(calls)) {
    const response = await respond(t, async (request, reply) => call(reply.code(404)))
    t.equal(problemOf(t, response, 500).detail, undefined, name)
    t.notMatch(JSON.stringify([response.headers, response.body]), /secret/, label(name))
    t.equal(errorLines(response.lines).length, 1, label(name))
  }
})
