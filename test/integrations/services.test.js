// The recipes of docs/services.md, each also with its second try and its awkward input.
import { createHmac } from 'node:crypto'
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { ESLint } from 'eslint'
import knex from 'knex'
import t from 'tap'
import { QueryFailedError } from 'typeorm'
import typescript from 'typescript-eslint'
import { bareApp, closedPort, errorLines, listen, problemOf, respond, throwing } from '../support/app.js'
import { writeFinishedProject } from '../support/guide.js'
import { caught } from '../support/internal-errors.js'
import { asModule, pagesWithSamples, samplesIn } from '../support/samples.js'
import { typeErrors } from '../support/typescript.js'
import { post } from '../support/validation.js'
import { runRecipe, scratchFolder } from './recipe.js'

const page = 'docs/services.md'
process.env.JWT_SECRET = 'a key for this test'

/** Runs a recipe under `undeclared: 'fail'`. `app.lines` is its log. */
function run(t, heading, change = (code) => code) {
  const logger =
    'Fastify({ forceCloseConnections: true, logger: { stream: { write: (line) => lines.push(JSON.parse(line)) } } })'
  const edit = (code) =>
    change(code)
      .replace(
        'const fastify = Fastify()',
        `const lines = []\nconst fastify = ${logger}.decorate('lines', lines)`
      )
      .replace('register(problemPlugin)', "register(problemPlugin, { undeclared: 'fail' })")
  return runRecipe(t, heading, { page, edit })
}

t.test('the recipes compile under strict TypeScript', async (t) => {
  const folder = scratchFolder(t)
  // This folder has a Fastify of its own, whose types the plugin does not add to.
  mkdirSync(join(folder, 'node_modules'))
  symlinkSync(resolve('node_modules/fastify'), join(folder, 'node_modules/fastify'))
  const files = samplesIn(page).map(({ code, language }, index) => {
    t.equal(language, 'ts')
    writeFileSync(join(folder, `${index}.ts`), asModule(code))
    return join(folder, `${index}.ts`)
  })
  for (const version of [5.9, 7])
    t.equal(typeErrors(version, files, '--skipLibCheck'), '', `TypeScript ${version}`)
})

t.test('no sample of the docs throws anything but an Error', async (t) => {
  const folder = scratchFolder(t)
  writeFinishedProject(folder)
  for (const [index, { code }] of pagesWithSamples.flatMap((one) => samplesIn(one)).entries())
    if (code.includes('throw ')) writeFileSync(join(folder, `sample-${index}.ts`), asModule(code))
  writeFileSync(
    join(folder, 'wrong.ts'),
    "import { ValidationErrors } from 'fastify-problem-details'\nthrow new ValidationErrors()"
  )
  writeFileSync(
    join(folder, 'tsconfig.json'),
    '{ "compilerOptions": { "strict": true, "module": "nodenext" } }'
  )

  const eslint = new ESLint({
    cwd: folder,
    overrideConfigFile: true,
    overrideConfig: {
      ...typescript.configs.base,
      files: ['*.ts'],
      languageOptions: {
        parser: typescript.parser,
        parserOptions: { project: true, tsconfigRootDir: folder }
      },
      rules: { '@typescript-eslint/only-throw-error': 'error' }
    }
  })
  const results = await eslint.lintFiles('*.ts')
  t.ok(results.length > 15, 'the samples are found')
  const refused = results
    .filter(({ messages }) => messages.length > 0)
    .map(({ filePath }) => filePath.slice(folder.length + 1))
  t.strictSame(refused, ['wrong.ts'])
})

t.test('Throwing from a service', async (t) => void (await run(t, t.name)))

function sign(payload, header = { alg: 'HS256' }, key = process.env.JWT_SECRET) {
  const text = [header, payload]
    .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
    .join('.')
  return `Bearer ${text}.${createHmac('sha256', key).update(text).digest('base64url')}`
}

t.test('Authentication and scopes', async (t) => {
  const app = await run(t, t.name)
  const send = (authorization, body = { sku: 'MUG-1' }) => post(app, body, '/orders', { authorization })
  const [scope, now] = ['invoices orders', Math.floor(Date.now() / 1000)]
  for (const [name, token] of Object.entries({
    'not yet valid': sign({ scope, nbf: now + 30 }),
    expired: sign({ scope, exp: now - 30 }),
    'another key': sign({ scope }, undefined, 'other'),
    'another algorithm': sign({ scope }, { alg: 'RS256' }),
    unsigned: sign({ scope }, { alg: 'none' }).replace(/[^.]*$/, ''),
    'an unknown critical header': sign({ scope }, { alg: 'HS256', crit: ['x'], x: 1 }),
    'a claim of the wrong type': sign({ scope, exp: 'soon' }),
    'no object as its payload': sign(null),
    malformed: 'Bearer a.b.c',
    'two words': 'Bearer a b',
    'another scheme': 'Basic YTpi'
  })) {
    const response = await send(token)
    t.strictSame(
      [problemOf(t, response, 401).detail, response.headers['www-authenticate']],
      [undefined, 'Bearer error="invalid_token"'],
      name
    )
  }
  for (const payload of [{}, { scope: 'orders-archive' }, { scope: ['orders'] }]) {
    const response = await send(sign(payload))
    t.equal(problemOf(t, response, 403).type, '/problems/no-scope')
    t.match(response.headers['www-authenticate'], 'insufficient_scope')
  }
  t.equal((await send(sign({ scope }))).statusCode, 200)
  t.strictSame(errorLines(app.lines), [])

  problemOf(t, await send('', {}), 401)
  const late = await runRecipe(t, t.name, {
    page,
    edit: (code) => code.replace("'onRequest'", "'preHandler'"),
    showsResults: false
  })
  t.ok(
    problemOf(t, await post(late, {}, '/orders'), 400).errors.sku,
    'in preHandler, a stranger gets the field errors'
  )
})

t.test('A duplicate in PostgreSQL', async (t) => {
  const app = await run(t, t.name)
  const add = (email, hash) => post(app, { email, hash }, '/users')
  t.ok(problemOf(t, await add('taken@example.com', 'hunter2'), 409).errors.email)
  t.equal((await add('new@example.com', 'hunter2')).statusCode, 201, 'the second try is taken')
  t.equal(
    problemOf(t, await add('other@example.com', 'hunter2'), 409).errors,
    undefined,
    'another constraint blames no field'
  )
  problemOf(t, await add('nul\0@example.com', 'hunter2\n    at hunter2'), 500)

  const log = JSON.stringify(app.lines)
  t.notMatch(log, /hunter2|@example\.com/, 'no bound value is logged')
  t.match(
    errorLines(app.lines)[0].err.stack,
    'insert into "users" ("email", "hash") values ($1, $2)\nparams: [Redacted]\n    at '
  )
})

t.test('A duplicate in SQLite', async (t) => {
  const app = await run(t, t.name)
  t.equal(problemOf(t, await post(app, { id: 1, email: 'new@example.com' }, '/users'), 409).errors, undefined)
  t.equal((await post(app, { email: 'new@example.com' }, '/users')).statusCode, 201)
  t.ok(problemOf(t, await post(app, { email: 'new@example.com' }, '/users'), 409).errors.email)
})

t.test('the bound values of other ORMs are not logged either', async (t) => {
  const database = knex({
    client: 'better-sqlite3',
    connection: { filename: ':memory:' },
    useNullAsDefault: true
  })
  t.teardown(() => database.destroy())
  const { DatabaseError, UniqueConstraintError, ValidationErrorItem } = await import('sequelize')
  const sql = 'insert into users values ($1)'
  const parent = Object.assign(new Error('Failed'), { sql, parameters: ['hunter2'] })
  const item = new ValidationErrorItem(
    'hash must be unique',
    'unique violation',
    'hash',
    'hunter2',
    { hash: 'hunter2' },
    'not_unique'
  )
  for (const error of [
    await caught(() => database('users').insert({ hash: "it's hunter2\\" })),
    // These need a server, so they are made as their package makes them.
    new QueryFailedError(sql, ['hunter2'], new Error('Failed')),
    new DatabaseError(parent),
    new UniqueConstraintError({ parent, errors: [item], fields: { hash: 'hunter2' } })
  ]) {
    const log = JSON.stringify((await respond(t, throwing(error))).lines)
    t.strictSame([/insert into/.test(log), /hunter2/.test(log)], [true, false], error.name)
  }
})

t.test('Calling another server', async (t) => {
  const app = await run(t, t.name, (code) =>
    code.replace('2000', "(process.env.RATES_URL.includes('never') ? 50 : 600_000)")
  )
  const upstream = bareApp(t)
    .get('/ok', () => ({ eur: 1 }))
    .get('/refuses', (request, reply) => reply.code(401).header('set-cookie', 'secret=1').send('secret'))
    .get('/html', () => '<secret>')
    .get('/never-answers', () => new Promise(() => {}))
    .get('/never-ends', (request, reply) => void reply.raw.write('{'))
  const origin = await listen(upstream)
  for (const [url, status] of [
    [`${origin}/never-answers`, 504],
    [`${origin}/never-ends`, 504],
    [`${origin}/refuses`, 502],
    [`${origin}/html`, 502],
    [`http://127.0.0.1:${await closedPort()}`, 502],
    [`${origin}/ok`, 200]
  ]) {
    process.env.RATES_URL = url
    const { statusCode, headers, body } = await app.inject('/rates')
    const logged = errorLines(app.lines.splice(0)).length
    t.strictSame(
      [statusCode, logged, /secret/.test(JSON.stringify([headers, body]))],
      [status, Number(status > 200), false],
      url
    )
  }
})

t.test('A bulk endpoint', async (t) => {
  const app = await run(t, t.name, (code) =>
    code.replace('  return { status: 201', "  if (sku === 'DOWN') throw new Error('secret')\n$&")
  )
  const response = await post(app, ['DOWN', 'HAT-1'], '/imports')
  t.match(
    [response.statusCode, response.json()],
    [207, [{ status: 500, detail: undefined }, { status: 201 }]]
  )
  t.equal(errorLines(app.lines)[0].traceId, response.json()[0].traceId)
  t.strictSame((await post(app, [], '/imports')).json(), [])
  problemOf(t, await post(app, Array(101).fill('HAT-1'), '/imports'), 400)
})

t.test('Translating your own texts', async (t) => {
  const app = await run(t, t.name)
  const ask = async (url, language) =>
    (await app.inject({ url, headers: { 'accept-language': language } })).json()
  t.match(await ask('/stock/MUG-1', 'en'), { title: 'Out of stock', detail: undefined })
  t.equal((await ask('/stock/MUG-1', 'de-CH')).title, 'Ausverkauft')
  t.equal((await ask('/nowhere', 'de')).title, 'Nicht gefunden', 'the plugin’s own texts stay translated')
  for (const sku of ['<a & "b">', '{{traceId}}', '$t(/problems/out-of-stock|title)', '$&'])
    t.equal((await ask(`/stock/${encodeURIComponent(sku)}`, 'de')).detail, `${sku} ist ausverkauft.`, sku)
})

t.test('Keeping a 5xx out of caches', async (t) => {
  const app = await run(t, t.name)
  t.equal(
    (await app.inject('/nowhere')).headers['cache-control'],
    'max-age=60',
    'a 4xx keeps the hook’s header'
  )
})
