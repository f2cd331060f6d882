// The recipe of docs/validation.md that refuses null and wrong types.
import t from 'tap'
import { buildApp } from '../support/app.js'
import { importSample } from '../support/samples.js'
import { allRequired, integer, object, post, text } from '../support/validation.js'

const { refuseWrongTypes } = await importSample(
  t.testdir(),
  'docs/validation.md',
  'Refusing null and wrong types'
)
const formType = 'application/x-www-form-urlencoded'
const echo = ({ body, query, params }) => ({ body, query, params, hidden: 'x' })

async function buildBookings(t, place) {
  const app = await buildApp(t)
  app.addContentTypeParser(formType, { parseAs: 'string' }, async (request, form) =>
    Object.fromEntries(new URLSearchParams(form))
  )
  app.addSchema({ $id: 'Seats', ...integer({ minimum: 1 }) })
  const body = allRequired(
    { name: text(), seats: { $ref: 'Seats#' }, tags: { type: 'array', default: [] } },
    { additionalProperties: false }
  )
  const schema = {
    body,
    params: object({ id: integer() }),
    querystring: object({ page: integer() }),
    headers: allRequired({ 'X-Key': integer() }),
    response: { 200: object({ body: {}, query: {}, params: {} }) }
  }
  app.register(async (outside) => outside.post('/form', { schema: { body } }, echo))
  await place(app, (scope) => {
    scope.post('/:id', { schema }, echo)
    const content = { 'application/json': { schema: body }, [formType]: { schema: body } }
    scope.post('/both', { schema: { body: { content } } }, echo)
  })
  return app
}

const inScope = (app, addRoutes) => app.register(async (scope) => (refuseWrongTypes(scope), addRoutes(scope)))
const places = {
  'in a scope': inScope,
  'beneath a scope that adds a schema': (app, addRoutes) =>
    inScope(
      app,
      (scope) => void scope.register(async (child) => addRoutes(child.addSchema({ $id: 'Other' })))
    )
}

for (const [name, place] of Object.entries(places)) {
  t.test(`${name}, only a JSON body loses its coercion`, async (t) => {
    const app = await buildBookings(t, place)
    const refused = await post(app, { name: null, seats: '2', tags: 'a' }, '/1?page=x', { 'x-key': 'x' })
    t.strictSame(Object.keys(refused.json().errors).sort(), ['name', 'page', 'seats', 'tags', 'x-key'])
    t.strictSame(Object.keys((await post(app, { name: 'Ada', seats: 2 }, '/1')).json().errors), ['x-key'])

    const body = { name: 'Ada', seats: 2, tags: [] }
    const accepted = await post(app, { name: 'Ada', seats: 2, unknown: 1 }, '/1?page=2', { 'X-KEY': '7' })
    t.strictSame(accepted.json(), { body, query: { page: 2 }, params: { id: 1 } })

    for (const url of ['/form', '/both']) {
      const form = await app.inject({
        method: 'POST',
        url,
        headers: { 'content-type': formType },
        payload: 'name=Ada&seats=2'
      })
      t.strictSame(form.json().body, body, url)
    }
    t.equal((await post(app, { name: 'Ada', seats: '2' }, '/both')).statusCode, 400)
  })
}
