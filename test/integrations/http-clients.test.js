// `problemOf`, with the HTTP clients that need a framework or a code generator.
import '@angular/compiler'
import { join } from 'node:path'
import { FetchBackend, HttpClient } from '@angular/common/http'
import { createEnvironmentInjector, Injector, NgZone } from '@angular/core'
import { createClient } from '@hey-api/openapi-ts'
import { generate } from 'orval'
import { firstValueFrom } from 'rxjs'
import t from 'tap'
import { tsImport } from 'tsx/esm/api'
import { checkClient } from '../support/http-client.js'
import { startOrderApi } from '../support/order-api.js'
import { scratchFolder } from './recipe.js'

const { url } = await startOrderApi(t)

const content = { 'application/json': { schema: { type: 'object' } } }
const responses = { 200: { description: 'Done', content }, 400: { description: 'Refused', content } }
const parameters = [{ name: 'name', in: 'path', required: true, schema: { type: 'string' } }]
const document = {
  openapi: '3.0.3',
  info: { title: 'Orders', version: '1' },
  paths: {
    '/orders': { post: { operationId: 'order', requestBody: { content }, responses } },
    '/lost': { get: { operationId: 'lost', responses } },
    '/foreign/{name}': { get: { operationId: 'foreign', parameters, responses } }
  }
}

t.test("Angular's HttpClient", async (t) => {
  const zone = { run: (action) => action(), runOutsideAngular: (action) => action() }
  const injector = createEnvironmentInjector(
    [FetchBackend, { provide: NgZone, useValue: zone }],
    Injector.NULL
  )
  const http = new HttpClient(injector.get(FetchBackend))
  await checkClient(t, url, (method, path, body) =>
    firstValueFrom(http.request(method, url + path, { body, observe: 'response' }))
  )
})

t.test('hey-api', async (t) => {
  const folder = scratchFolder(t)
  await createClient({
    input: structuredClone(document),
    output: folder,
    logs: { level: 'silent', file: false }
  })
  const { client } = await tsImport(join(folder, 'client.gen.ts'), import.meta.url)
  await checkClient(t, url, (method, path, body) => client.request({ method, baseUrl: url, url: path, body }))
})

for (const forceSuccessResponse of [false, true]) {
  t.test(`orval's fetch client, which ${forceSuccessResponse ? 'throws' : 'returns'}`, async (t) => {
    const target = join(scratchFolder(t), 'api.ts')
    await generate({
      input: { target: structuredClone(document) },
      output: { target, client: 'fetch', baseUrl: url, override: { fetch: { forceSuccessResponse } } }
    })
    const api = await tsImport(target, import.meta.url)
    const send = (method, path, body) =>
      method === 'POST'
        ? api.order(body)
        : path === '/lost'
          ? api.lost()
          : api.foreign(path.split('/').at(-1))
    // The generated code parses every body as JSON, and throws a SyntaxError for any other.
    await checkClient(t, url, send, { foreign: ['webApi', 'fastify', 'empty'] })
  })
}
