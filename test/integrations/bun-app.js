// Runs under Bun. Prints the status and `detail` of each kind of failure, as a client gets them.
import Fastify from 'fastify'
import problemPlugin from 'fastify-problem-details'

const raise = (error) => Promise.reject(error)
const stamp = (error) => Object.assign(error, { statusCode: 404 })
const handlers = {
  success: async () => ({}),
  helper: (request, reply) => reply.notFound('No such order'),
  crash: () => raise(new Error('secret')),
  bug: async (request, reply) => reply.code(404).secret.name,
  range: async (request, reply) => (reply.code(404), Array(-1)),
  stampedBug: (request) =>
    Promise.resolve()
      .then(() => request.secret.name)
      .catch((error) => raise(stamp(error))),
  ownError: async (request, reply) => raise(new Error('No such order'), reply.code(404)),
  ownTypeError: () => raise(stamp(new TypeError('Give a SKU')))
}

const app = Fastify().register(problemPlugin)
for (const [name, handler] of Object.entries(handlers)) app.get(`/${name}`, handler)
app.get('/invalid', { schema: { querystring: { type: 'object', required: ['a', 'b'] } } }, () => 'ok')
const origin = await app.listen({ host: '127.0.0.1', port: 0 })

const answers = {}
for (const name of [...Object.keys(handlers), 'invalid', 'unknown']) {
  const response = await fetch(`${origin}/${name}`)
  const { detail, errors } = await response.json()
  answers[name] = [response.status, detail ?? (errors && Object.keys(errors).join())].join(' ').trim()
}
console.log(JSON.stringify({ isBun: 'bun' in process.versions, answers }))
await app.close()
