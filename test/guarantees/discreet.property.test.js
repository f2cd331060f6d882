import { deepStrictEqual } from 'node:assert'
import { createHmac } from 'node:crypto'
import { readFile } from 'node:fs/promises'
import { runInNewContext } from 'node:vm'
import axios from 'axios'
import ejs from 'ejs'
import got from 'got'
import ky from 'ky'
import t from 'tap'
import { bareApp, listen } from '../support/app.js'
import { assertDiscreet, caught, marker } from '../support/internal-errors.js'

t.test('an internal error is in the log, and never in the response', async (t) => {
  const upstream = bareApp(t).get('/*', (request, reply) => reply.code(401).send(marker))
  const url = `${await listen(upstream)}/${marker}`
  const kinds = {
    'a missing file': () => readFile(`/${marker}`),
    'a missing value': () => undefined[marker],
    'a missing name': () => runInNewContext(marker),
    'a bad argument to Node': () => Buffer.alloc(marker),
    'a bad digest': () => createHmac(marker, 'key'),
    'an assertion': () => deepStrictEqual({ marker }, {}),
    'a missing module': () => import(`./${marker}.js`),
    'a template that throws': () => ejs.render(`<%= JSON.parse('{') %> ${marker}`),
    'a missing partial': () => ejs.render(`<%- include('${marker}') %>`),
    'a template that does not compile': () => ejs.render('<% ) %>', {}, { filename: marker }),
    axios: () =>
      axios
        .get(url, { proxy: false })
        .catch((error) => Promise.reject(Object.assign(error, { message: url }))),
    got: () => got(url, { retry: { limit: 0 } }),
    ky: () => ky(url, { retry: 0 }),
    'an upstream’s body': async () => (await fetch(url)).json()
  }
  const errors = {}
  for (const [kind, run] of Object.entries(kinds)) errors[kind] = await caught(run)
  await assertDiscreet(t, errors)
})
