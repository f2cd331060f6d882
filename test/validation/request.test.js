import t from 'tap'
import problemPlugin, { ProblemError, ValidationErrors } from 'fastify-problem-details'
import { fieldErrors } from 'fastify-problem-details/client'
import {
  bareApp,
  buildApp,
  errorLines,
  problemOf,
  respond,
  section,
  throwing,
  without
} from '../support/app.js'
import { label } from '../support/label.js'
import { allRequired, errorsFor, integer, object, post, text } from '../support/validation.js'
import { since } from '../support/versions.js'

const schema = {
  params: object({ id: integer() }),
  body: allRequired({
    name: text(),
    items: { type: 'array', items: object({ 'a/b c': integer({ minimum: 0 }) }) }
  }),
  querystring: object({ page: integer() }),
  headers: object({ 'X-Api-Key': text({ pattern: '^k' }) })
}
const valid = { name: 'a', items: [] }
const allWrong = (app) => post(app, { items: [{ 'a/b c': -1 }] }, '/x?page=x', { 'X-Api-Key': 'bad' })

t.test('one response lists every invalid field of every part, even without await', async (t) => {
  const app = bareApp(t)
    .register(problemPlugin)
    .post('/:id', { schema }, () => 'ok')
  t.strictSame(without(problemOf(t, await allWrong(app), 400), 'traceId'), {
    type: section('15.5.1'),
    title: 'One or more validation errors occurred.',
    status: 400,
    errors: {
      id: ['The id field must be an integer.'],
      name: ['The name field is required.'],
      'items[0].a/b c': ['The a/b c field must be at least 0.'],
      page: ['The page field must be an integer.'],
      'x-api-key': ['The x-api-key header must match the pattern ^k.']
    }
  })
  t.strictSame(Object.keys(problemOf(t, await post(app, valid, '/1', { 'X-Api-Key': 'bad' }), 400).errors), [
    'x-api-key'
  ])
  t.equal((await post(app, valid, '/1?page=2', { 'X-Api-Key': 'key' })).body, 'ok')
})

t.test('status and format follow the options', async (t) => {
  const app = await buildApp(t, { validation: { status: 422, format: 'pointers' } })
  app.post('/:id', { schema }, () => 'ok')
  const problem = problemOf(t, await allWrong(app), 422)
  t.equal(problem.type, 'https://tools.ietf.org/html/rfc4918#section-11.2')
  t.strictSame(
    problem.errors.map((error) => without(error, 'detail')),
    [
      { code: 'type', parameter: 'id' },
      { code: 'required', pointer: '#/name' },
      { code: 'minimum', pointer: '#/items/0/a~1b%20c', limit: 0 },
      { code: 'type', parameter: 'page' },
      { code: 'pattern', header: 'x-api-key' }
    ]
  )
  t.strictSame(Object.keys(fieldErrors(problem)), ['id', 'name', 'items[0].a/b c', 'page', 'x-api-key'])
})

t.test('validation.message has the last word', async (t) => {
  const issues = []
  const message = (issue, request) =>
    issues.push(issue) === 1 ? `${request.method} ${issue.keyword}` : undefined
  const body = object({ a: integer({ minimum: 3, errorMessage: 'Mine.' }), b: integer() })
  t.strictSame(await errorsFor(t, body, { a: 1, b: 'x' }, { options: { validation: { message } } }), {
    a: ['POST minimum'],
    b: ['The b field must be an integer.']
  })
  t.strictSame(issues[0], {
    field: 'a',
    part: 'body',
    keyword: 'minimum',
    params: { comparison: '>=', limit: 3 },
    message: 'Mine.'
  })
})

t.test('a body is checked against the schema for its content type', async (t) => {
  const app = await buildApp(t)
  const content = {
    'application/json': { schema: allRequired({ a: text(), b: text() }) },
    'text/plain': { schema: text({ maxLength: 1 }) }
  }
  app.post('/', { schema: { body: { content } } }, () => 'ok')
  t.strictSame(
    Object.keys(
      (
        await post(app, {}, '/', {
          'content-type': since(5, 4) ? 'Application/JSON; charset=utf-8' : 'application/json'
        })
      ).json().errors
    ),
    ['a', 'b']
  )
  t.strictSame((await post(app, 'x', '/', { 'content-type': 'text/plain' })).json().errors, {
    '': ['The request body must be at most 1 character long.']
  })
})

t.test('a body that cannot be read says why, and is never a 422', async (t) => {
  const app = await buildApp(t, { validation: { status: 422 } }, { bodyLimit: 50 })
  app.addContentTypeParser('text/csv', { parseAs: 'string', bodyLimit: 3 }, async () => ({}))
  app.post('/', { schema: { body: object({}) } }, () => 'ok').post('/small', { bodyLimit: 2 }, () => 'ok')
  const send = (payload, type, url = '/') =>
    app.inject({ method: 'POST', url, payload, headers: type && { 'content-type': type } })
  const json = 'application/json'

  t.equal((await send('\ufeff{}', json)).statusCode, 200)
  for (const response of [await send('', json), await send(), await send('', 'text/plain')]) {
    t.strictSame(
      problemOf(t, response, 400).errors,
      { '': ['A non-empty request body is required.'] },
      label(response)
    )
  }
  for (const payload of ['{"a":', Buffer.from('\ufeff{}', 'utf16le'), '{"__proto__":{}}']) {
    t.strictSame(
      problemOf(t, await send(payload, json), 400).errors,
      {
        $: ['The request body is not valid JSON in UTF-8.']
      },
      label(payload)
    )
  }
  t.strictSame(problemOf(t, await send('null', json), 422).errors, {
    '': ['The request body must be an object.']
  })
  t.equal(
    problemOf(t, await send('{}', 'application/x-www-form-urlencoded'), 415).detail,
    'The media type application/x-www-form-urlencoded is not supported.'
  )
  t.match(problemOf(t, await send(Buffer.from('{}')), 415).detail, /no Content-Type/)
  t.match(problemOf(t, await send(' '.repeat(51), json), 413).detail, /limit of 50 bytes/)
  t.match(problemOf(t, await send('a,b,c', 'text/csv; header=absent'), 413).detail, /limit of 3 bytes/)
  t.match(problemOf(t, await send('[1]', json, '/small'), 413).detail, /limit of 2 bytes/)
})

t.test('schema errors and business rules go out together', async (t) => {
  const app = await buildApp(t)
  app.post('/', { schema: { body: schema.body }, attachValidation: true }, (request, reply) => {
    const errors = ValidationErrors.from(request)
    if (request.query.taken) errors.add('name', 'Taken.').add('__proto__', 'Odd.')
    return errors.isEmpty
      ? 'ok'
      : reply.validationProblem(errors, { detail: request.validationError.message })
  })
  t.equal((await post(app, valid)).body, 'ok')
  const problem = problemOf(t, await post(app, {}, '/?taken=1'), 400)
  t.equal(problem.detail, "body must have required property 'name'")
  t.strictSame(Object.entries(problem.errors), [
    ['name', ['The name field is required.', 'Taken.']],
    ['items', ['The items field is required.']],
    ['__proto__', ['Odd.']]
  ])
  t.throws(() => new ValidationErrors().add('name'), /both strings/)
})

t.test('business rules follow status, format and maxErrors, however they are sent', async (t) => {
  const record = { 'items[0]["a.b"]': ['One.', 'Two.'], other: 'Three.' }
  const errors = new ValidationErrors()
    .add('items[0]["a.b"]', 'One.')
    .add('items[0]["a.b"]', 'Two.')
    .add('other', 'Three.')
  for (const handler of [
    (request, reply) => reply.validationProblem(record),
    (request, reply) => reply.validationProblem(errors),
    throwing(new ProblemError(errors))
  ]) {
    const response = await respond(t, handler, {
      validation: { status: 422, format: 'pointers', maxErrors: 2 }
    })
    t.strictSame(
      problemOf(t, response, 422).errors,
      [
        { detail: 'One.', code: 'custom', pointer: '#/items/0/a.b' },
        { detail: 'More errors were left out.', code: 'maxErrors', pointer: '#' }
      ],
      label(handler)
    )
  }
  t.strictSame(new ProblemError(errors).problem.errors, { ...record, other: ['Three.'] })
})

t.test('an app’s schemaErrorFormatter is not displaced', async (t) => {
  const schemaErrorFormatter = () => Object.assign(new Error('Mine'), { statusCode: 422 })
  const app = await buildApp(
    t,
    { customize: (problem, { error }) => (problem.detail = error.message) },
    { schemaErrorFormatter }
  )
  app.post('/', { schema: { body: schema.body } }, () => 'ok')
  t.match(problemOf(t, await post(app, {}), 422), { detail: 'Mine', errors: { name: Array, items: Array } })
  t.strictSame(errorLines(app.lines), [])
})

t.test('a name that two parts share is said once, and a parameter keeps its own name', async (t) => {
  const part = allRequired({ 'page.size': integer() })
  const errorsIn = async (format) => {
    const app = await buildApp(t, { validation: { format } })
    return (
      await post(
        app.post('/', { schema: { body: part, querystring: part } }, () => 'ok'),
        {}
      )
    ).json().errors
  }
  t.strictSame(await errorsIn('fields'), { '["page.size"]': ['The page.size field is required.'] })
  t.match(await errorsIn('pointers'), [{ pointer: '#/page.size' }, { parameter: /^page\.size$/ }])
})

t.test('the message of an app’s schemaErrorFormatter is the detail, and Fastify’s own is not', async (t) => {
  const schemaErrorFormatter = (errors, part) => new Error(`Check the ${part}.`)
  const routes = async (scope) =>
    scope.post('/own', { schema, schemaErrorFormatter }, () => 'ok').post('/', { schema }, () => 'ok')
  // Routes that load before the plugin have Fastify's formatter, and later ones the plugin's.
  const app = bareApp(t).register(routes).register(problemPlugin).register(routes, { prefix: '/later' })
  for (const prefix of ['', '/later']) {
    t.match(
      problemOf(t, await post(app, {}, `${prefix}/own`), 400),
      {
        detail: 'Check the body.',
        errors: { name: Array }
      },
      label(prefix)
    )
    t.equal(problemOf(t, await post(app, {}, `${prefix}/`), 400).detail, undefined, label(prefix))
  }
})

t.test('a text that coercion makes infinite is listed where a second type refuses it', async (t) => {
  const price = { type: 'number', allOf: [{ type: 'number' }] }
  const errors = await errorsFor(t, object({ price }, { required: ['name'] }), { price: '1e999' })
  t.strictSame(Object.keys(errors), ['name', 'price'])
})
