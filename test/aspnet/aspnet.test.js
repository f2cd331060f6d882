import { readFileSync } from 'node:fs'
import { isDeepStrictEqual } from 'node:util'
import t from 'tap'
import { fieldErrors, formErrors, readProblem } from 'fastify-problem-details/client'
import { listen, traceIdForm } from '../support/app.js'
import { buildShop, importRecipes } from './app.js'
import { bookingRequests } from './bookings.js'
import { any, differences } from './differences.js'
import { observe } from './observe.js'
import { requests } from './requests.js'
import { startTwin } from './start-twin.js'

const recipes = await importRecipes(t.testdir())
const ours = await listen(await buildShop(t, recipes))
const oursWithXml = await listen(await buildShop(t, recipes, { xml: true }))
const twin = await startTwin(t, ours)
const page = readFileSync('docs/from-aspnet.md', 'utf8')

const fetchFrom = (origin, { path, ...init }) => fetch(origin + path, { ...init, redirect: 'manual' })

/** The aspects that differ, as [ASP.NET's value, ours]. */
async function compare(request) {
  const theirs = await observe(twin, request)
  const mine = await observe(request.headers?.accept?.includes('xml') ? oursWithXml : ours, request)
  return Object.fromEntries(
    Object.keys({ ...theirs, ...mine })
      .filter((aspect) => !isDeepStrictEqual(theirs[aspect], mine[aspect]))
      .map((aspect) => [aspect, [theirs[aspect], mine[aspect]]])
  )
}

t.test('both apps answer alike, but for the listed differences', async (t) => {
  for (const [name, request] of Object.entries(requests)) {
    const listed = Object.assign({}, ...Object.values(differences).map((byRequest) => byRequest[name]))
    const found = await compare(request)
    for (const [aspect, values] of Object.entries(found))
      found[aspect] = values.map((value, side) =>
        listed[aspect]?.[side] === any && value !== undefined ? any : value
      )
    t.ok(isDeepStrictEqual(found, listed), name, { found, wanted: listed })
  }
})

t.test(
  'a controller and its port accept the same requests, bind the same values and blame the same fields',
  async (t) => {
    const statuses = new Set()
    for (const [name, request] of Object.entries(bookingRequests)) {
      const [theirs, mine] = [await observe(twin, request), await observe(ours, request)]
      // ASP.NET's parser stops at a value of the wrong type, and keys it by its place. See "A value of the wrong type".
      const isUnparsed = Object.keys(theirs['.errors'] ?? {}).some((key) => key.startsWith('$'))
      const [expected, found] = [theirs, mine].map((aspects) => ({
        status: aspects.status,
        fields: isUnparsed || Object.keys(aspects['.errors'] ?? {}).sort(),
        bound: aspects['.bound']
      }))
      t.strictSame(found, expected, `${name}: ${theirs.status}`)
      statuses.add(theirs.status)
    }
    t.strictSame([...statuses].sort(), [200, 204, 400, 404, 415])
  }
)

t.test('the page’s table has a row for each difference, and no other', async (t) => {
  const [, table] = page.split('## Differences\n')
  const rows = [...table.matchAll(/^\| (.+?) \|/gm)].slice(2).map(([, name]) => name)
  t.strictSame(rows, Object.keys(differences))
  const unsent = Object.values(differences)
    .flatMap(Object.keys)
    .filter((name) => !requests[name])
  t.strictSame(unsent, [], 'each listed request is sent')
})

async function listProblems(origin) {
  const problems = []
  for (const [name, request] of Object.entries(requests)) {
    // The Fetch standard turns a 407 into a network error.
    if (name === 'status-407') continue
    const response = await fetchFrom(origin, request)
    if (!response.headers.get('content-type')?.startsWith('application/problem+json')) continue
    problems.push({ name, request, response, sent: await response.clone().json() })
  }
  return problems
}

t.test('.NET’s ProblemDetails and ValidationProblemDetails read every member of our problems', async (t) => {
  const problems = await listProblems(ours)
  t.ok(problems.length > 60, 'most requests give a problem')
  t.ok(
    problems.some(({ sent }) => sent.errors),
    'some have field errors'
  )
  for (const { name, request, sent } of problems) {
    const { type, title, status, detail = null, instance = null, errors = null, ...extensions } = sent
    const { method, path, headers = {}, body = null } = request
    const response = await fetch(`${twin}/peer/${errors ? 'validation-problem' : 'problem'}`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ method, path, body, mediaType: headers['content-type'] })
    })
    const read = await response.json()
    t.match(read.extensions.traceId, traceIdForm, name)
    read.extensions.traceId = sent.traceId
    t.strictSame(read, { type, title, status, detail, instance, errors, extensions }, name)
  }
})

t.test('our client reads every member of ASP.NET’s problems', async (t) => {
  const problems = await listProblems(twin)
  t.ok(problems.length > 60, 'most requests give a problem')
  for (const { name, response, sent } of problems) {
    const problem = await readProblem(response)
    t.hasStrict(problem, sent, name)
    t.ok(problem.type && problem.title, `${name} has a type and a title`)
    t.strictSame(fieldErrors(problem), sent.errors ?? {}, name)
  }
})

t.test('our client reads what ASP.NET sends in place of a problem', async (t) => {
  const read = async (name) => readProblem(await fetchFrom(twin, requests[name]))
  t.hasStrict(await read('bad-request-text'), { status: 400, detail: 'The coupon has expired.' })
  t.hasStrict(await read('not-found-object'), { status: 404, title: 'Not Found' })
  t.hasStrict(await read('xml-problem'), { status: 402, title: 'Payment Required' })
  t.strictSame(formErrors(await read('bad-request-errors')), { fields: {}, form: ['Bad Request'] })
  t.strictSame(formErrors(await read('validation-problem')), {
    fields: { sku: ['This SKU is taken.'], 'items[0].price': ['The price has changed.'] },
    form: ['The shop is closed.']
  })
})
