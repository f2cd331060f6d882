import fc from 'fast-check'
import assert from 'node:assert/strict'
import t from 'tap'
import { buildApp, errorLines, listen, problemType, rawGet } from '../support/app.js'

const marker = 'MARKER'
const fail = () => {
  throw new Error(marker)
}

const strings = fc.oneof(
  fc.string({ unit: 'binary' }).map((text) => marker + text),
  fc.constantFrom(`${marker}\ud800`, `${marker}\r\nx-injected: 1`, marker.repeat(30_000))
)

const revoked = () => {
  const { proxy, revoke } = Proxy.revocable({}, {})
  revoke()
  return proxy
}
const traps = { get: fail, has: fail, ownKeys: fail, getPrototypeOf: fail, getOwnPropertyDescriptor: fail }

/** Each is a function that makes the value, so that fast-check never touches one. */
const oddities = fc.oneof(
  fc
    .oneof(strings, fc.anything({ withBigInt: true, withMap: true, withNullPrototype: true }))
    .map((value) => () => value),
  fc.constantFrom(
    () => Symbol(marker),
    () => fail,
    () => new Proxy(new Error(marker), traps),
    () => ({ toString: fail, toJSON: fail, [Symbol.iterator]: fail }),
    revoked
  )
)

const names = fc.constantFrom(
  ...'message name stack code cause errors headers expose response output isBoom validation validationContext problem toJSON constructor data meta'.split(
    ' '
  )
)

const thrown = fc.record({
  base: fc.oneof(oddities, {
    weight: 3,
    arbitrary: fc.constantFrom(
      () => new Error(marker),
      () => ({ message: marker })
    )
  }),
  members: fc.array(fc.tuple(names, fc.oneof(oddities, fc.constantFrom('getter', 'cycle'))), {
    maxLength: 4
  }),
  status: fc.option(fc.constantFrom(400, 404, 503, 599, 200, 888, NaN), { freq: 2 }),
  headers: fc.array(
    fc.tuple(
      fc.oneof(fc.constantFrom('x-a', 'set-cookie', 'content-length', 'trailer'), fc.string()),
      oddities
    ),
    { maxLength: 2 }
  )
})

function build({ base, members, status, headers }) {
  const value = base()
  const define = (name, descriptor) => {
    try {
      Object.defineProperty(value, name, { enumerable: true, configurable: true, ...descriptor })
    } catch {
      // A primitive or a proxy is thrown as it is.
    }
  }
  define('statusCode', { value: status })
  define('headers', { value: Object.fromEntries(headers.map(([name, make]) => [name, make()])) })
  for (const [name, make] of members)
    define(name, make === 'getter' ? { get: fail } : { value: make === 'cycle' ? value : make() })
  return value
}

for (const exposeErrors of [false, true]) {
  t.test(`any thrown value gives one valid problem, with exposeErrors ${exposeErrors}`, async (t) => {
    const app = await buildApp(t, { exposeErrors })
    let current
    const handler = () => {
      throw build(current)
    }
    app.get('/sync', handler).get('/async', async () => handler())
    await listen(app)

    const statuses = new Set()
    const property = fc.asyncProperty(thrown, fc.constantFrom('/sync', '/async'), async (recipe, path) => {
      current = recipe
      app.lines.length = 0
      const response = await rawGet(app, path)
      const problem = JSON.parse(response.body)
      statuses.add(problem.status)
      assert.equal(response.headers['content-type'], problemType)
      assert.equal(problem.status, response.statusCode)
      assert.equal(response.headers['x-injected'], undefined)
      assert.ok(app.lines.some(({ traceId }) => traceId === problem.traceId))
      if (recipe.status >= 400 && recipe.status <= 599) return
      assert.equal(problem.status, 500)
      assert.ok(errorLines(app.lines).length > 0)
      if (!exposeErrors) assert.ok(!JSON.stringify(response).includes(marker))
    })
    await fc.assert(property, { seed: 9457, numRuns: 700 })
    t.strictSame([...statuses].sort(), [400, 404, 500, 503, 599])
  })
}
