// The client entry, with the HTTP clients that the root package does not install.
import '@angular/compiler'
import { join } from 'node:path'
import { FetchBackend, HttpClient } from '@angular/common/http'
import { createEnvironmentInjector, Injector, NgZone } from '@angular/core'
import { createClient } from '@hey-api/openapi-ts'
import { configureStore } from '@reduxjs/toolkit'
import { createApi, fetchBaseQuery } from '@reduxjs/toolkit/query'
import { ensureOk, fieldErrors, readProblem } from 'fastify-problem-details/client'
import ky from 'ky-2'
import nodeFetch3 from 'node-fetch'
import nodeFetch2 from 'node-fetch-2'
import { generate } from 'orval'
import { firstValueFrom } from 'rxjs'
import superagent from 'superagent'
import supertest from 'supertest'
import t from 'tap'
import { tsImport } from 'tsx/esm/api'
import { checkClient } from '../support/http-client.js'
import { badOrder, badOrderErrors, foreignAnswers, startOrderApi } from '../support/order-api.js'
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
  const download = http.post(`${url}/orders`, badOrder, { responseType: 'blob' })
  t.strictSame((await firstValueFrom(download).catch(readProblem)).errors, badOrderErrors, 'a download')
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

t.test('RTK Query', async (t) => {
  const api = createApi({
    baseQuery: fetchBaseQuery({ baseUrl: url }),
    endpoints: (build) => ({ send: build.mutation({ query: (request) => request }) })
  })
  const store = configureStore({
    reducer: { [api.reducerPath]: api.reducer },
    middleware: (defaults) => defaults().concat(api.middleware)
  })
  t.teardown(() => store.dispatch(api.util.resetApiState()))
  await checkClient(t, url, (method, path, body) =>
    store.dispatch(api.endpoints.send.initiate({ method, url: path, body })).unwrap()
  )
})

const superagents = {
  'superagent, which throws': (method, path) => superagent(method, url + path),
  'superagent with bytes': (method, path) => superagent(method, url + path).responseType('blob'),
  'supertest, which returns': (method, path) => supertest(url)[method.toLowerCase()](path)
}
for (const [name, start] of Object.entries(superagents))
  t.test(name, (t) => checkClient(t, url, (method, path, body) => start(method, path).send(body)))

t.test('ky 2', (t) => checkClient(t, url, (method, path, json) => ky(url + path, { method, json, retry: 0 })))

for (const [version, nodeFetch] of Object.entries({ 2: nodeFetch2, 3: nodeFetch3 })) {
  t.test(`node-fetch ${version}`, async (t) => {
    const headers = { 'content-type': 'application/json' }
    const send = (method, path, body) =>
      nodeFetch(url + path, { method, headers, body: JSON.stringify(body) })
    await checkClient(t, url, (...request) => send(...request).then(ensureOk))
    t.strictSame(fieldErrors(await readProblem(await send('POST', '/orders', badOrder))), badOrderErrors)
    for (const path of Object.keys(foreignAnswers).map((name) => `/foreign/${name}`))
      t.strictSame(
        await readProblem(await send('GET', path)),
        await readProblem(await fetch(url + path)),
        path
      )
  })
}
