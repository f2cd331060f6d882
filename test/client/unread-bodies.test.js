// `readProblem`, with the bodies that have to be awaited.
import { once } from 'node:events'
import { request } from 'node:http'
import { Readable } from 'node:stream'
import { text } from 'node:stream/consumers'
import axios from 'axios'
import { readProblem } from 'fastify-problem-details/client'
import ky from 'ky'
import { ofetch } from 'ofetch'
import t from 'tap'
import * as undici from 'undici'
import { badOrder, badOrderErrors, foreignAnswers, goodOrder, startOrderApi } from '../support/order-api.js'

const { url } = await startOrderApi(t)
const headers = { 'content-type': 'application/json' }
const viaAxios = (options) => (method, path, data) =>
  axios(url + path, { method, data, proxy: false, ...options })
const viaOfetch = (responseType) => (method, path, body) =>
  ofetch(url + path, { method, body, retry: 0, responseType })

const clients = {
  'ky 1': (method, path, json) => ky(url + path, { method, json, retry: 0 }),
  'axios with a Node stream': viaAxios({ responseType: 'stream' }),
  'axios with a web stream': viaAxios({ adapter: 'fetch', responseType: 'stream' }),
  'axios with a Blob': viaAxios({ adapter: 'fetch', responseType: 'blob' }),
  'ofetch with a Blob': viaOfetch('blob'),
  'ofetch with a stream': viaOfetch('stream'),
  'undici.request': (method, path, body) =>
    undici.request(url + path, { method, headers, body: JSON.stringify(body) }),
  'node:http': async (method, path, body) =>
    (await once(request(url + path, { method, headers }).end(JSON.stringify(body)), 'response'))[0]
}

for (const [name, send] of Object.entries(clients)) {
  t.test(name, async (t) => {
    const problemFrom = async (...call) => readProblem(await send(...call).catch((error) => error))
    t.hasStrict(await problemFrom('POST', '/orders', badOrder), { status: 400, errors: badOrderErrors })
    for (const path of Object.keys(foreignAnswers).map((answer) => `/foreign/${answer}`))
      t.strictSame(await problemFrom('GET', path), await readProblem(await fetch(url + path)), path)
  })
}

t.test('the stream of a successful download is left unread', async (t) => {
  const response = await viaAxios({ responseType: 'stream' })('POST', '/orders', goodOrder)
  t.equal((await readProblem(response)).status, 500)
  t.equal(await text(response.data), '{"saved":true}')
})

t.test('a Blob or a stream is read without its response', async (t) => {
  const problem = { type: '/late', title: 'Late', status: 409, detail: 'Größe' }
  const json = JSON.stringify(problem)
  const bytes = [...Buffer.from(json)].map((byte) => Buffer.of(byte))
  for (const body of [new Blob([json]), new Blob([json]).stream(), Readable.from(bytes)])
    t.strictSame(await readProblem(body), problem, body.constructor.name)

  const latin1 = new Blob([Buffer.from('Größe', 'latin1')], { type: 'text/plain; charset=iso-8859-1' })
  t.hasStrict(await readProblem(latin1), { status: 500, detail: 'Größe' })
})

const failedWith = (body, type = 'text/plain') => ({ status: 502, headers: { 'content-type': type }, body })

t.test('a Node stream that gives text is not decoded twice', async (t) => {
  const body = Readable.from([Buffer.from('Größe', 'latin1')], { objectMode: false }).setEncoding('latin1')
  t.equal((await readProblem(failedWith(body, 'text/plain; charset=iso-8859-1'))).detail, 'Größe')
})

t.test('an endless Node stream is destroyed at the limit, and a large Blob is cut there', async (t) => {
  const endless = new Readable({ read: () => endless.push('a'.repeat(10_000)) })
  const closed = new Promise((resolve) => endless.once('close', resolve))
  t.equal((await readProblem(failedWith(endless))).detail.length, 2 ** 20)
  await closed
  t.equal((await readProblem(failedWith(new Blob(['a'.repeat(2 ** 21)])))).detail.length, 2 ** 20)
})

t.test('a Node stream that breaks, or that holds no bytes, gives the bare problem', async (t) => {
  const broken = new Readable({ read: () => broken.destroy(new Error('Lost')) })
  for (const [name, body] of Object.entries({ broken, objects: Readable.from([{ detail: 'No.' }]) })) {
    t.strictSame(
      await readProblem(failedWith(body)),
      { type: 'about:blank', title: 'Bad Gateway', status: 502 },
      name
    )
  }
})
