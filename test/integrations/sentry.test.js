import * as Sentry from '@sentry/node'
import t from 'tap'
import { errorWith, rawGet, throwing } from '../support/app.js'
import { runRecipe } from './recipe.js'

const events = []
const send = async ([, items]) => (
  events.push(...items.filter(([{ type }]) => type === 'event').map(([, event]) => event)),
  {}
)
globalThis.inProcess = () => ({ send, flush: async () => true })
process.env.SENTRY_DSN = 'http://key@127.0.0.1/1'

t.test('Sentry gets one event for each 5xx, and none for a 4xx', async (t) => {
  const app = await runRecipe(t, 'Sentry', {
    edit: (code) => code.replace('dsn:', 'transport: globalThis.inProcess, dsn:'),
    prepare(app) {
      app.mapError('23505', 409)
      app.get('/throw', throwing(new Error('Thrown')))
      app.get('/helper', (request, reply) => reply.internalServerError(new Error('Given')))
      app.get('/upstream', throwing(errorWith({ status: 401, response: { status: 401 } }, 'Upstream')))
      app.get('/text', (request, reply) => reply.serviceUnavailable('Paused'))
      app.get('/mapped', throwing(errorWith({ code: '23505' })))
    }
  })
  for (const [url, ...messages] of [
    ['/throw', 'Thrown'],
    ['/helper', 'Given'],
    ['/upstream', 'Upstream'],
    ['/text', 'Paused'],
    ['/mapped'],
    ['/nowhere']
  ]) {
    const { traceId } = JSON.parse((await rawGet(app, url)).body)
    await Sentry.flush()
    t.strictSame(
      events.splice(0).map(({ exception, tags }) => [exception.values.at(-1).value, tags.traceId]),
      messages.map((message) => [message, traceId]),
      url
    )
  }
})
