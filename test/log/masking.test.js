// Masking takes a secret out whole, leaves a mark, and changes nothing else.
import fc from 'fast-check'
import t from 'tap'
import { defineProblem } from 'fastify-problem-details'
import { buildApp, errorLines, errorWith, respond, throwing } from '../support/app.js'
import { allRequired, integer, post } from '../support/validation.js'

const loggedError = async (t, error) => errorLines((await respond(t, throwing(error))).lines)[0].err

/** A function from a text to the message and the stack that are logged for it. */
async function logger(t) {
  let text
  const app = (await buildApp(t)).get('/', () => Promise.reject(new Error(text)))
  return async (given) => {
    text = given
    await app.inject('/')
    return errorLines(app.lines.splice(0))[0].err
  }
}

t.test('a text without a secret is logged as it is', async (t) => {
  const log = await logger(t)
  for (const text of [
    '{"url":"redis://cache:6379/0","to":"ann@example.com"}',
    "{ url: 'redis://cache:6379/0', to: 'ann@example.com' }",
    '{"url":"mongodb://one:1,two:2/app","to":"ann@example.com"}',
    'postgres://db:5432/app?user=ops@corp.com',
    'postgres://db/app?user=ops@corp.com',
    'Cannot reach amqp://queue:amqp, so tell ops@corp.com',
    'Bad token: expired',
    '{"hasToken":true,"token":null,"url":"/a?token=","page":"2"}',
    'Bearer error="invalid_token", realm="the example API"',
    'Format is Authorization: Bearer [token]',
    'Basic 101 is a basic misunderstanding-prone course',
    'update users set password = $1, token = ? where "a"."token" = "b"."token"',
    'password=[Redacted]',
    '{"msg":"Missing token:","page":2}',
    '{"msg":"Missing token="}',
    `update failed for "orders": can't reach db - connection refused`,
    'invalid input from sensor 7: "temp" is above "max", see "docs"'
  ])
    t.equal((await log(text)).message, text, text)
})

t.test('a secret is masked whole, however it is written', async (t) => {
  const log = await logger(t)
  // What is to be masked stands between « and ».
  for (const marked of [
    "password='«X y»' dbname=app",
    "password='«it\\'s X»' dbname=app",
    'Password = «X»;User=app',
    'Server=db;Password=«two X words»;User=app',
    'Server=db;Password="«a;""X»";User=app',
    'Server=db; Account Password=«a&X»',
    'PWD=«{a;}}X}»;UID=app',
    'token=«"a"X» next',
    'password="«X, never closed»',
    '/login?user[password]=«X»&page=2',
    '/login?user%5Bpassword%5D=«a;X»&debug',
    "/login?token='«a X»'&page=2",
    'grant=1&client_secret=«X»&scope=all',
    'token=«X»&scope=all',
    'Endpoint=sb://bus/;AccountKey=«X+/==»;Name=a',
    '{"access_token":"«a\\"X»","expires":60}',
    '{ "apiKey" : «1234», "secret": «{"a":["}X"]}», "page": 2 }',
    '{"body":"{\\"token\\":\\"«X»\\",\\"page\\":2}"}',
    "{ password: '«X»', user: 'app' }",
    "['password' => '«X»']",
    '{"dsn":"host=db password=«X»","port":1}',
    'Failed (password=«X») twice',
    `update "users" set "password" = '«X»' where id = 1`,
    'Bearer «12|X»',
    '{"sent":"Bearer «a!#$%*^`|~Xaaaaaaaaa»"}',
    '{"Authorization":"Bearer «X»","page":2}',
    'mongodb://«u:123#X»@host',
    'https://«user:1234,X»@host/db',
    "https://«user:12'X»@host/db",
    'password=>«X» next',
    '{"msg":"Missing token:","password":"«X»"}',
    'value "«99999999999»" is out of range for type integer',
    'date/time field value out of range: "«2030-13-01»"',
    'postgres://«app:a",X»@db/app?user=ops@corp.com',
    'https://«app:X»@example.org?to=ann@example.com',
    '{"url":"redis://«app:X»@cache/0","to":"ann@example.com"}',
    'redis://one:6379,redis://«app:X»@two'
  ]) {
    const { message, stack } = await log(marked.replace(/[«»]/g, ''))
    const expected = marked.replace(/«.*?»/g, '[Redacted]')
    t.equal(message, expected, marked)
    t.ok(stack.startsWith(`Error: ${expected}\n    at `), `the stack of ${marked}`)
  }
})

const oneOf = (...values) => fc.constantFrom(...values)
const made = (characters) =>
  fc.array(oneOf(...characters), { maxLength: 12 }).map((signs) => `s3${signs.join('')}cr3t`)
const tokenSigns = "aZ09!#$%*+-.^_`|~/='"
const name = oneOf('password', 'PWD', 'db_passwd', 'access_token', 'clientSecret', 'api-key', 'AccountKey')
const space = oneOf('', ' ')

/** The text before a secret, the secret, and the text after it. */
const planted = fc.oneof(
  fc
    .tuple(name, space, made(tokenSigns + '@:?"'))
    .map(([name, space, secret]) => [`${name}${space}=${space}`, secret, '']),
  fc
    .tuple(name, oneOf('"', "'"), made('a ;&=,}@'))
    .map(([name, quote, secret]) => [`${name}=${quote}`, secret, quote]),
  fc.tuple(name, made('a &=,@é')).map(([name, secret]) => [`Server=db;${name}=`, secret, ';User=app']),
  fc.tuple(name, made('a ;&="')).map(([name, secret]) => [`${name}=`, `{${secret}}`, ';UID=app']),
  fc
    .tuple(name, made(tokenSigns))
    .map(([name, secret]) => [`/path?page=2&user[${name}]=`, secret, '&sort=up']),
  fc
    .tuple(name, space, fc.string())
    .map(([name, space, secret]) => [
      `{"${name}":${space}"`,
      JSON.stringify(`s3${secret}`).slice(1, -1),
      '","page":2}'
    ]),
  made(tokenSigns).map((secret) => ['Bearer ', secret, '']),
  fc
    .tuple(oneOf('postgres', 'mongodb+srv', 'amqp'), made('a1/#?@:"%&'))
    .map(([scheme, secret]) => [`${scheme}://`, `app:${secret}`, '@db:5432/app'])
)
const prose = fc
  .array(
    oneOf(
      'Cannot',
      'connect:',
      'ann@example.com',
      'https://example.org/@a',
      '"quoted"',
      "it's",
      'a=1',
      '(twice)',
      'redis://cache:6379/0',
      'token',
      '\n'
    ),
    { maxLength: 5 }
  )
  .map((words) => words.join(' '))

t.test('a secret that is planted in generated text is gone, and the rest is intact', async (t) => {
  const log = await logger(t)
  const faults = []
  const options = { seed: Number(process.env.SEED ?? 9457), numRuns: Number(process.env.RUNS ?? 500) }
  for (const [start, [before, secret, after], end] of fc.sample(fc.tuple(prose, planted, prose), options)) {
    const given = `${start} ${before}${secret}${after} ${end}`
    const { message } = await log(given)
    if (message !== `${start} ${before}[Redacted]${after} ${end}`) faults.push({ given, message })
  }
  t.strictSame(faults.slice(0, 5), [])
})

t.test('a stack is masked where it differs from the message, and keeps its frames', async (t) => {
  const reworded = errorWith({ stack: new Error('password=hunter2').stack }, 'Down')
  const extended = new Error('Down')
  extended.stack += `\nCaused by: ${new Error('token=hunter2').stack}`
  const forged = new Error('Failed query: insert\nparams: a\n    at b,hunter2')
  for (const error of [reworded, extended, forged]) {
    const { stack } = await loggedError(t, error)
    t.match(stack, /\[Redacted\]\n {4}at .*masking\.test\.js/, error.message)
    t.notMatch(stack, /hunter2/, error.message)
  }
})

t.test(
  'the query of a URL member is masked, and a request or a response shows that it had more',
  async (t) => {
    const url = 'https://example.org/callback?code=hunter2'
    const members = {
      link: new URL(url),
      config: { method: 'get', url, headers: {} },
      answer: new Response()
    }
    t.hasStrict(await loggedError(t, errorWith(members, 'Down')), {
      link: 'https://example.org/callback?[Redacted]',
      config: { method: 'get', url: 'https://example.org/callback?[Redacted]', '…': '[Redacted]' },
      answer: { status: 200, '…': '[Redacted]' }
    })
  }
)

t.test('what is left out for its size leaves a mark, and the error’s later members stay', async (t) => {
  const rows = Array.from({ length: 1000 }, (_, id) => ({ id, name: 'Mug' }))
  const err = await loggedError(
    t,
    errorWith({ rows, table: 'orders', index: new Map([[1, 2]]), more: [1] }, 'Down')
  )
  t.hasStrict(err, { table: 'orders', index: '[Map]', more: '[Array]' })
  t.equal(err.rows.at(-1), `[${1001 - err.rows.length} more items]`)

  const wide = Object.fromEntries(Array.from({ length: 3000 }, (_, index) => [`key${index}`, index]))
  const { members } = await loggedError(t, errorWith({ members: wide }, 'Down'))
  t.equal(members['…'], `[${3001 - Object.keys(members).length} more members]`)
})

t.test('an error that repeats a long text gives a line of bounded size, with marks', async (t) => {
  const long = 'word '.repeat(60_000)
  const issues = Array.from({ length: 500 }, () => ({ [long]: long }))
  const err = await loggedError(t, errorWith({ issues }, long))
  t.ok(JSON.stringify(err).length < 600_000)
  t.match(err.message, /^(?:word )+\[\d+ more characters\]$/)
  t.match(err.stack, /more characters\]\n {4}at /)
})

t.test('a validation problem’s line counts the fields that it does not name', async (t) => {
  const body = allRequired(
    Object.fromEntries(Array.from({ length: 25 }, (_, index) => [`field${index}`, integer()]))
  )
  const app = (await buildApp(t)).post('/', { schema: { body } }, () => 'ok')
  await post(app, {})
  t.equal(app.lines.find(({ fields }) => fields).moreFields, 5)
})

t.test('the bound values of a failed query are masked, and its SQL stays', async (t) => {
  const sql = 'insert into "users" ("mail", "password") values ($1, $2)'
  for (const [members, message, logged = message] of [
    [
      { query: sql, params: ['hunter2'] },
      `Failed query: ${sql}\nparams: hunter2`,
      `Failed query: ${sql}\nparams: [Redacted]`
    ],
    [
      {
        sql,
        fields: { mail: 'hunter2' },
        errors: [{ validatorKey: 'a', value: 'hunter2', instance: ['hunter2'] }]
      },
      'Validation error'
    ],
    [
      { detail: 'Key (mail)=(hunter2) already exists.' },
      'Failing row contains (1, hunter2',
      'Failing row contains ([Redacted]'
    ],
    [
      { sqlState: '23000', sql: "insert into users values ('it''s hunter2')" },
      "Duplicate entry 'hunter2' for key 'mail'",
      "Duplicate entry '[Redacted]' for key 'mail'"
    ],
    [
      {},
      "update `users` set `hash` = 'hunter2' - Unknown column 'hash'",
      "update `users` set `hash` = '[Redacted]' - Unknown column 'hash'"
    ]
  ]) {
    const err = await loggedError(t, errorWith(members, message))
    t.equal(err.message, logged, message)
    t.notMatch(JSON.stringify(err), /hunter2/, message)
  }
})

t.test('a declared 5xx that is thrown is logged under its title', async (t) => {
  const Maintenance = defineProblem({ type: '/maintenance', title: 'Down for maintenance', status: 503 })
  for (const thrown of [Maintenance, Maintenance({ detail: 'Back at noon.' })]) {
    const [line] = errorLines((await respond(t, throwing(thrown))).lines)
    t.hasStrict(line, { msg: 'Down for maintenance', err: { status: 503 } }, typeof thrown)
  }
})

t.test('the params beside a query that is no SQL stay', async (t) => {
  t.match(await loggedError(t, errorWith({ query: 'red shoes', params: { page: 2 } })), {
    params: { page: 2 }
  })
})
