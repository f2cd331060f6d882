import { spawn } from 'node:child_process'
import { once } from 'node:events'
import t from 'tap'
import { until } from '../support/app.js'
import { label } from '../support/label.js'

function start(t, port) {
  const child = spawn(process.execPath, ['--import=tsx', 'examples/server.ts'], {
    env: { ...process.env, NODE_ENV: '', PORT: port }
  })
  const server = { output: '', exited: once(child, 'close') }
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (server.output += chunk))
  t.teardown(() => child.kill())
  return server
}

t.test('the example answers over a real socket', async (t) => {
  const server = start(t, '0')
  await until(() => server.output.includes('curl'))
  const [origin, port] = /http:\/\/127\.0\.0\.1:(\d+)/.exec(server.output)
  async function call(method, path, body) {
    const response = await fetch(origin + path, {
      method,
      body: JSON.stringify(body),
      headers: body && { 'content-type': 'application/json' }
    })
    return {
      code: response.status,
      headers: Object.fromEntries(response.headers),
      body: await response.json().catch(() => undefined)
    }
  }

  const lamp = { name: 'Lamp', sku: 'LAMP-1', price: 20, stock: 3 }
  t.match(await call('GET', '/api/products'), { code: 200, body: { length: 2 } })
  const { code, headers } = await call('POST', '/api/products', lamp)
  t.equal(code, 201)
  t.match(await call('GET', headers.location), { code: 200, body: lamp })
  t.match(await call('PUT', headers.location, { ...lamp, price: 25 }), { code: 200, body: { price: 25 } })
  t.match(await call('DELETE', headers.location), { code: 204 })
  t.match(await call('GET', '/api/products/12'), { code: 404, body: { detail: 'Product 12 not found' } })
  t.match(await call('GET', '/api/nowhere'), {
    code: 404,
    body: { detail: 'No route matches GET /api/nowhere.' }
  })
  t.match(await call('PATCH', '/api/products/1'), { code: 405, headers: { allow: 'DELETE, GET, HEAD, PUT' } })
  t.strictSame(
    Object.keys((await call('POST', '/api/products', { ...lamp, price: -1, sku: 'MUG-1' })).body.errors),
    ['price', 'sku']
  )

  const crash = await call('GET', '/api/crash')
  t.strictSame([crash.code, Object.keys(crash.body)], [500, ['type', 'title', 'status', 'traceId']])
  await until(() => server.output.includes(crash.body.traceId))
  t.match(
    server.output.split('\n').find((line) => line.includes(crash.body.traceId)),
    /password authentication failed/
  )

  for (const [path, type] of [
    ['/api/nowhere', /problem\+json/],
    ['/nowhere', /text\/html/]
  ]) {
    t.match(
      (await fetch(origin + path, { headers: { accept: 'text/html' } })).headers.get('content-type'),
      type,
      label(path)
    )
  }

  const second = start(t, port)
  t.equal((await second.exited)[0], 1)
  t.match(second.output, new RegExp(`^Port ${port} is already in use`))
})
