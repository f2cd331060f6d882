import { Type } from '@sinclair/typebox'
import t from 'tap'
import * as v from 'valibot'
import { z } from 'zod'
import { defineProblem, ProblemError, ValidationErrors } from 'fastify-problem-details'
import { de } from 'fastify-problem-details/locales'
import { buildApp, errorLines, errorWith, problemOf, respond, throwing, without } from '../support/app.js'
import { label } from '../support/label.js'
import { errorsFor, object, text } from '../support/validation.js'

const Taken = defineProblem({ type: '/taken', title: 'Taken', status: 409 })
class Clash extends Error {}

async function mapped(t, match, to, thrown, options) {
  const app = (await buildApp(t, options)).mapError(match, to).get('/', throwing(thrown))
  return Object.assign(await app.inject('/'), { lines: app.lines })
}

t.test('a match can be a list, and a numeric code also matches its digits', async (t) => {
  for (const [match, thrown, status] of [
    [[Clash, '23505', 11000], new Clash(), 409],
    [[Clash, '23505', 11000], errorWith({ code: '23505' }), 409],
    [[Clash, '23505', 11000], errorWith({ cause: errorWith({ code: 11000 }) }), 409],
    [[Clash, '23505', 11000], errorWith({ code: '23503' }), 500],
    [23505, errorWith({ code: '23505' }), 409],
    [23505, errorWith({ code: '023505' }), 500]
  ])
    t.equal((await mapped(t, match, 409, thrown)).statusCode, status, label(match, thrown.code))
})

t.test('a function runs once, however many items of its list match', async (t) => {
  let runs = 0
  await mapped(t, [Clash, Error], () => void runs++, new Clash())
  t.equal(runs, 1)
})

t.test('a function may return a status, and one that is no error gives a logged 500', async (t) => {
  t.equal(problemOf(t, await mapped(t, Clash, () => 409, new Clash('secret')), 409).detail, undefined)
  const response = await mapped(t, Clash, () => 200, new Clash('secret'))
  t.strictSame([problemOf(t, response, 500).detail, errorLines(response.lines).length], [undefined, 1])
})

t.test('a declared problem as the target gets nothing of the thrown value', async (t) => {
  for (const thrown of [errorWith({ code: '23505' }), { code: '23505', detail: 'secret' }]) {
    const response = await mapped(t, '23505', Taken, thrown)
    t.strictSame(
      without(problemOf(t, response, 409), 'traceId'),
      { type: '/taken', title: 'Taken', status: 409 },
      label(thrown)
    )
    t.equal(response.lines.find(({ traceId }) => traceId).error.code, '23505', label(thrown))
  }
})

t.test('a wrong argument fails at once, with a message that names it', async (t) => {
  const app = await buildApp(t)
  for (const match of [[], ['23505', null], [['23505']]])
    t.throws(() => app.mapError(match, 409), /"match"/, label(match))
  const Owned = defineProblem({
    type: '/owned',
    title: 'Owned',
    status: 409,
    extensions: Type.Object({ owner: Type.String() })
  })
  t.throws(() => app.mapError('23505', Owned), /"to" needs the members owner/)
})

t.test('a ValidationErrors under errors follows the options and the locale', async (t) => {
  const errors = ValidationErrors.fromIssues(
    z.object({ mail: z.email() }).safeParse({ mail: 'x' }).error
  ).add('sku', 'Taken.', 'taken')
  const options = { locales: [de], validation: { format: 'pointers', status: 422 } }
  const expected = [
    { detail: de.email, code: 'format', pointer: '#/mail', format: 'email' },
    { detail: 'Taken.', code: 'taken', pointer: '#/sku' }
  ]
  const Closed = defineProblem({
    type: '/closed',
    title: 'Closed',
    status: 409,
    extensions: z.object({ errors: z.array(z.object({})) })
  })
  for (const [response, status] of [
    [await mapped(t, Clash, () => ({ status: 409, errors }), new Clash(), options), 409],
    [await mapped(t, Clash, () => ({ errors }), new Clash(), options), 422],
    [await respond(t, throwing(new ProblemError(Taken({ errors }))), options), 409],
    [await respond(t, () => Closed({ errors }), options), 409],
    [await respond(t, (request, reply) => reply.gone({ errors }), options), 410]
  ])
    t.strictSame(problemOf(t, response, status).errors, expected, String(status))
})

t.test('in the pointer format, an error about a string’s format names that format', async (t) => {
  const options = { validation: { format: 'pointers' } }
  const schema = object({ mail: text({ format: 'email' }), size: { type: 'integer', format: 'int32' } })
  const listed = await errorsFor(t, schema, { mail: 'x', size: 2 ** 40 }, { options })
  t.strictSame(
    listed.map(({ format }) => format),
    ['email', undefined]
  )

  for (const [issues, format] of [
    [z.uuid().safeParse('x').error, 'uuid'],
    [z.email('Mine.').safeParse('x').error, 'email'],
    [v.safeParse(v.pipe(v.string(), v.url()), 'x').issues, 'url'],
    [v.safeParse(v.pipe(v.string(), v.slug()), '!').issues, 'slug'],
    [z.string().min(2).safeParse('x').error, undefined]
  ])
    t.equal(
      (await respond(t, throwing(ValidationErrors.fromIssues(issues)), options)).json().errors[0].format,
      format,
      String(format)
    )
})
