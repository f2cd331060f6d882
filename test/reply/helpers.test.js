import sensible from '@fastify/sensible'
import fastifyPlugin from 'fastify-plugin'
import t from 'tap'
import problemPlugin, { ProblemError, ValidationErrors } from 'fastify-problem-details'
import { bareApp, buildApp, errorLines, problemOf, respond } from '../support/app.js'
import { label } from '../support/label.js'

const use = (t, call, options) => respond(t, async (request, reply) => call(reply), options)

t.test('each success helper sends its status, Location and body', async (t) => {
  for (const [call, ...expected] of [
    [(reply) => reply.code(500).ok({ a: 1 }), 200, undefined, '{"a":1}'],
    [(reply) => reply.ok(null), 200, undefined, 'null'],
    [(reply) => reply.ok(), 200, undefined, ''],
    [(reply) => reply.created('/a/1', { a: 1 }), 201, '/a/1', '{"a":1}'],
    [(reply) => reply.created(undefined), 201, undefined, ''],
    [(reply) => reply.created(), 201, undefined, ''],
    [(reply) => reply.created(null, 'body'), 201, undefined, 'body'],
    ...[301, 302, 303, 307, 308].map((status) => [
      (reply) => reply.localRedirect('/a', status),
      status,
      '/a',
      ''
    ]),
    [
      (reply) => reply.created('/café/caf%C3%A9 \r\n\ud800'),
      201,
      '/caf%C3%A9/caf%C3%A9%20%0D%0A%EF%BF%BD',
      ''
    ],
    [(reply) => reply.accepted(), 202, undefined, ''],
    [
      (reply) => reply.accepted(new URL('https://example.com/jobs/1'), 'soon'),
      202,
      'https://example.com/jobs/1',
      'soon'
    ],
    [(reply) => reply.noContent(), 204, undefined, ''],
    [(reply) => reply.notModified(), 304, undefined, ''],
    [(reply) => reply.localRedirect('/'), 302, '/', ''],
    [(reply) => reply.localRedirectPermanent('/é?a=//b'), 301, '/%C3%A9?a=//b', '']
  ]) {
    const { statusCode, headers, body } = await use(t, (reply) => call(reply.header('x-kept', 'yes')))
    t.strictSame([statusCode, headers.location, body, headers['x-kept']], [...expected, 'yes'], String(call))
  }
})

t.test('a success body goes through the route’s serializer', async (t) => {
  const app = await buildApp(t)
  const response = { 201: { type: 'object', properties: { id: { type: 'integer' } } } }
  app.get('/', { schema: { response } }, (request, reply) => reply.created('/1', { id: 1, password: 'x' }))
  t.equal((await app.inject('/')).body, '{"id":1}')
})

t.test('a redirect that is not local is refused', async (t) => {
  for (const url of [
    '//example.com',
    '/\\example.com',
    '/\t/example.com',
    '/a\n',
    '/\u0085',
    'https://example.com',
    'a',
    '',
    ' /',
    undefined,
    ['/']
  ]) {
    const response = await use(t, (reply) => reply.header('location', '/old').localRedirect(url))
    problemOf(t, response, 400)
    t.equal(response.headers.location, undefined, label(url))
  }
})

t.test('a redirect that is not local is refused under any status', async (t) => {
  const response = await use(t, (reply) => reply.localRedirect('//example.com', 308))
  problemOf(t, response, 400)
  t.equal(response.headers.location, undefined)
})

t.test('redirectToRoute builds its Location from a route’s name', async (t) => {
  for (const [given, ...expected] of [
    [['list'], 302, '/items'],
    [['list', undefined, 308], 308, '/items'],
    [['one', { id: 'a/é', page: 2 }], 302, '/items/a%2F%C3%A9?page=2'],
    [['one', { id: 1 }, 303], 303, '/items/1']
  ]) {
    const app = await buildApp(t)
    app.get('/items', { schema: { operationId: 'list' } }, () => [])
    app.get('/items/:id', { schema: { operationId: 'one' } }, () => ({}))
    app.get('/', (request, reply) => reply.redirectToRoute(...given))
    const { statusCode, headers, body } = await app.inject('/')
    t.strictSame([statusCode, headers.location, body], [...expected, ''], label(given))
  }
})

t.test(
  'a wrong location or redirect status is a logged 500 that says so, and sends no Location',
  async (t) => {
    for (const [call, message] of [
      [(reply) => reply.created({ id: 1 }), /must be a string or a URL.*type object.*pass undefined first/],
      [(reply) => reply.created(NaN, { id: 12 }), /must be a string or a URL.*type number/],
      [(reply) => reply.accepted(['/jobs/1']), /must be a string or a URL/],
      [(reply) => reply.accepted(false), /must be a string or a URL/],
      [(reply) => reply.localRedirect('/', 200), /must be one of 301, 302, 303, 307, 308/],
      [(reply) => reply.localRedirect('/', '307'), /must be one of 301/],
      [(reply) => reply.redirectToRoute('self', {}, 304), /must be one of 301/],
      [(reply) => reply.redirectToRoute('other'), /No route has the operationId "other"/]
    ]) {
      const app = await buildApp(t)
      app.get('/', { schema: { operationId: 'self' } }, async (request, reply) => call(reply))
      const response = await app.inject('/')
      t.equal(problemOf(t, response, 500).detail, undefined, String(call))
      t.equal(response.headers.location, undefined, String(call))
      t.match(errorLines(app.lines), [{ err: { message } }], String(call))
    }
  }
)

t.test('statusCode sets the status where nothing else does, and is an extension otherwise', async (t) => {
  for (const [call, status, extension] of [
    [(reply) => reply.problem({ statusCode: 404 }), 404],
    [(reply) => reply.problem({ status: null, statusCode: 404 }), 404],
    [() => Promise.reject(new ProblemError({ statusCode: 409 })), 409],
    [(reply) => reply.problem({ status: 409, statusCode: 404 }), 409, 404],
    [(reply) => reply.gone({ statusCode: 404 }), 410, 404],
    [(reply) => reply.problem({ statusCode: 200 }), 500, 200],
    [(reply) => reply.problem({ statusCode: 'E12' }), 500, 'E12']
  ]) {
    t.equal(problemOf(t, await use(t, call), status).statusCode, extension, String(call))
  }
})

t.test('a list of strings becomes the errors of the request as a whole', async (t) => {
  const messages = ['The basket is empty.', 'The coupon has expired.']
  const { traceId, type, ...members } = problemOf(t, await use(t, (reply) => reply.conflict(messages)), 409)
  t.ok(traceId && type)
  t.strictSame(members, { title: 'Conflict', status: 409, errors: { '': messages } })
  t.strictSame(problemOf(t, await use(t, (reply) => reply.problem(messages)), 500).errors, { '': messages })
  t.strictSame(problemOf(t, await use(t, (reply) => reply.validationProblem(messages)), 400).errors, {
    '': messages
  })
  t.equal(problemOf(t, await use(t, (reply) => reply.badRequest([])), 400).errors, undefined)

  const asPointers = await use(t, (reply) => reply.badRequest(['No.']), {
    validation: { format: 'pointers' }
  })
  t.strictSame(problemOf(t, asPointers, 400).errors, [{ detail: 'No.', code: 'custom', pointer: '#' }])
})

t.test('the AtRoute helpers build a Location from a route’s name', async (t) => {
  for (const [url, params, expected] of [
    ['/items/:id', { id: 'a/b é?' }, '/v1/items/a%2Fb%20%C3%A9%3F'],
    ['/items/:id', { id: 0, tag: ['a&b', 'c'], no: undefined }, '/v1/items/0?tag=a%26b&tag=c'],
    ['/at/:from-:to/:file(^(?:\\d)+$).png', { from: 1, to: 2, file: 3 }, '/v1/at/1-2/3.png'],
    ['/jobs/all::run/:id?', {}, '/v1/jobs/all:run'],
    ['/files/*', { '*': 'a b/c' }, '/v1/files/a%20b/c'],
    ['/', {}, '/v1']
  ]) {
    const app = await buildApp(t)
    app.register(async (scope) => scope.get(url, { schema: { operationId: 'target' } }, () => 'found'), {
      prefix: '/v1'
    })
    app.post('/', (request, reply) => reply.acceptedAtRoute('target', params, 'body'))
    const { statusCode, headers, body } = await app.inject({ method: 'POST', url: '/' })
    t.strictSame([statusCode, headers.location, body], [202, expected, 'body'], label(url))
    t.equal((await app.inject(headers.location)).body, 'found', label(url))
  }
})

t.test('a name that two scopes declare means the caller’s own', async (t) => {
  const app = await buildApp(t)
  const routes = async (scope) =>
    scope.get('/:id', { schema: { operationId: 'get' } }, (request, reply) =>
      reply.createdAtRoute('get', { id: 7 })
    )
  app.register(routes, { prefix: '/v1' }).register(routes, { prefix: '/v2' })
  app.register(async (scope) => scope.post('/', (request, reply) => reply.createdAtRoute('get', { id: 8 })), {
    prefix: '/v2/imports'
  })
  t.equal((await app.inject('/v2/1')).headers.location, '/v2/7')
  t.equal((await app.inject({ method: 'POST', url: '/v2/imports' })).headers.location, '/v2/8')
})

t.test('an unknown name or a missing param says so in the log', async (t) => {
  const app = await buildApp(t)
  app.get('/:name', { schema: { operationId: 'known' } }, (request, reply) =>
    reply.createdAtRoute(request.params.name, {})
  )
  problemOf(t, await app.inject('/unknown'), 500)
  problemOf(t, await app.inject('/known'), 500)
  t.match(errorLines(app.lines), [{ msg: /operationId "unknown"/ }, { msg: /needs the param "name"/ }])
})

const sensibleNames = Object.keys(sensible.httpErrors).filter((name) => !/HttpError|createError/.test(name))

t.test('there is a helper for each of @fastify/sensible’s', async (t) => {
  t.equal(sensibleNames.length, 41)
  const app = await buildApp(t)
  app.get('/:name', (request, reply) => reply[request.params.name]('Because'))
  for (const name of sensibleNames) {
    t.equal(
      problemOf(t, await app.inject(`/${name}`), sensible.httpErrors[name]().status).detail,
      'Because',
      label(name)
    )
  }
})

t.test('an error helper takes members, field errors or an Error', async (t) => {
  t.match(
    problemOf(t, await use(t, (reply) => reply.conflict({ status: 200, title: 'Taken', sku: 'A' })), 409),
    { title: 'Taken', sku: 'A' }
  )
  t.equal(problemOf(t, await use(t, (reply) => reply.conflict(null)), 409).detail, undefined)
  const fields = new ValidationErrors().add('sku', 'Taken.')
  t.strictSame(problemOf(t, await use(t, (reply) => reply.conflict(fields)), 409).errors, { sku: ['Taken.'] })
  t.equal(problemOf(t, await use(t, (reply) => reply.problem('Broken')), 500).detail, 'Broken')
  t.equal(
    problemOf(t, await use(t, (reply) => reply.problem(new ProblemError({ status: 402, owed: 3 }))), 402)
      .owed,
    3
  )

  for (const [helper, status] of [
    ['badGateway', 502],
    ['problem', 500]
  ]) {
    const response = await use(t, (reply) =>
      reply[helper](Object.assign(new Error('secret'), { query: 'secret' }))
    )
    problemOf(t, response, status)
    t.notMatch(response.body, /secret/, label(helper))
    t.match(errorLines(response.lines), [{ err: { message: 'secret' } }], label(helper))
  }
})

t.test('an error helper keeps the handler’s headers, but for one that would garble it', async (t) => {
  const response = await use(t, (reply) =>
    reply.headers({ 'cache-control': 'max-age=5', etag: '"1"', 'content-encoding': 'gzip' }).notFound()
  )
  t.match(response.headers, { 'cache-control': 'max-age=5', etag: '"1"', 'content-encoding': undefined })
})

t.test('a helper returned from an async hook stops the request', async (t) => {
  const app = await buildApp(t)
  app.addHook('onRequest', async (request, reply) => reply.unauthorized())
  app.addHook('onSend', () => new Promise((resolve) => setTimeout(resolve, 5)))
  app.get('/', () => t.fail('the handler ran'))
  problemOf(t, await app.inject('/'), 401)
})

t.test('@fastify/sensible, registered first, keeps its names and sends problems', async (t) => {
  const app = bareApp(t).register(sensible).register(problemPlugin)
  app.get('/reply', (request, reply) => reply.notFound(reply.notFound.name))
  app.get('/assert', () => app.assert(false, 403, 'Not yours'))
  app.get('/ours', (request, reply) => reply.problem({ status: 402 }))
  t.equal(problemOf(t, await app.inject('/reply'), 404).detail, 'sensibleNotFound')
  t.equal(problemOf(t, await app.inject('/assert'), 403).detail, 'Not yours')
  problemOf(t, await app.inject('/ours'), 402)
})

t.test('reply.problem sends a ProblemError’s headers', async (t) => {
  const error = new ProblemError({ status: 429 }, { headers: { 'retry-after': 5 } })
  t.equal((await use(t, (reply) => reply.problem(error))).headers['retry-after'], '5')
})

/** Apps in which `neighbour` and the plugin meet, with the scope that has both. */
const meetings = {
  before: (app, neighbour, routes) => app.register(neighbour).register(problemPlugin).register(routes),
  after: (app, neighbour, routes) => app.register(problemPlugin).register(neighbour).register(routes),
  'in a child': (app, neighbour, routes) =>
    app.register(problemPlugin).register(async (scope) => scope.register(neighbour).register(routes)),
  'in a parent': (app, neighbour, routes) =>
    app.register(neighbour).register(async (scope) => scope.register(problemPlugin).register(routes)),
  'in a parent, later': (app, neighbour, routes) =>
    app.register(async (scope) => scope.register(problemPlugin).register(routes)).register(neighbour)
}

for (const [where, arrange] of Object.entries(meetings)) {
  t.test(`@fastify/sensible, registered ${where}, gets strings, and we get the rest`, async (t) => {
    const app = arrange(bareApp(t), sensible, async (scope) => {
      scope.get('/string', (request, reply) => reply.badGateway('secret'))
      scope.get('/members', (request, reply) => reply.conflict({ detail: 'Sold out', sku: 'A' }))
    })
    t.equal(problemOf(t, await app.inject('/string'), 502).detail, undefined)
    t.match(problemOf(t, await app.inject('/members'), 409), { detail: 'Sold out', sku: 'A' })
  })

  t.test(`an app’s own decorators, declared ${where}, keep their names`, async (t) => {
    const own = fastifyPlugin(async (scope) => {
      scope.decorateReply('created', function () {
        return this.send([this.conflict, this.gone])
      })
      scope.decorateReply('conflict', {
        getter() {
          return this.request.url
        }
      })
      scope.decorateReply('gone', () => {})
    })
    const app = arrange(bareApp(t), own, async (scope) => {
      scope
        .get('/own', (request, reply) => reply.created())
        .get('/ours', (request, reply) => reply.notFound())
    })
    t.equal((await app.inject('/own')).body, '["/own",null]')
    problemOf(t, await app.inject('/ours'), 404)
  })
}

t.test('another plugin can depend on a helper, inside the plugin’s scope only', async (t) => {
  const dependent = fastifyPlugin(async () => {}, { decorators: { reply: ['notFound', 'ok'] } })
  const app = bareApp(t).register(async (scope) => scope.register(problemPlugin).register(dependent))
  await app.ready()
  t.notOk(app.hasReplyDecorator('ok'))
})

t.test('a wildcard’s value cannot make a redirect lead to another host', async (t) => {
  const app = await buildApp(t)
  app.get('/*', { schema: { operationId: 'getPage' } }, () => 'ok')
  app.get('/go', (request, reply) => reply.redirectToRoute('getPage', { '*': request.query.to }))
  for (const [to, location] of [
    ['/other.example', '/%2Fother.example'],
    ['//other.example', '/%2F/other.example'],
    ['\\other.example', '/%5Cother.example']
  ])
    t.equal((await app.inject({ url: '/go', query: { to } })).headers.location, location, to)
})

t.test('a statusCode sets the status, and stays a member where it changes nothing', async (t) => {
  const errors = { sku: 'Taken.' }
  for (const [handler, status, member] of [
    [(reply) => reply.validationProblem(errors, { statusCode: 422 }), 422, undefined],
    [(reply) => reply.validationProblem(errors, { statusCode: 400 }), 400, 400],
    [(reply) => reply.validationProblem(errors, { status: 409, statusCode: 409 }), 409, 409],
    [(reply) => reply.validationProblem(errors, { statusCode: 7 }), 400, 7],
    [(reply) => reply.validationProblem(errors, { status: 200 }), 500, undefined],
    [(reply) => reply.problem({ statusCode: 500 }), 500, 500],
    [(reply) => reply.notFound({ statusCode: 404 }), 404, 404]
  ])
    t.equal(
      problemOf(t, await respond(t, (request, reply) => handler(reply)), status).statusCode,
      member,
      label(handler)
    )
})

t.test('a list that is not of strings is sent as items', async (t) => {
  for (const [list, items] of [
    [[{ id: 1 }], [{ id: 1 }]],
    [
      ['a', 1],
      ['a', 1]
    ],
    [[], undefined]
  ]) {
    const problem = problemOf(t, await respond(t, (request, reply) => reply.conflict(list)), 409)
    t.strictSame([problem.items, problem[0]], [items, undefined], label(list))
  }
})

t.test('a location can be a finite number', async (t) => {
  t.equal((await respond(t, (request, reply) => reply.created(12, {}))).headers.location, '12')
})
