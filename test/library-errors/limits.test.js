import Joi from 'joi'
import t from 'tap'
import * as v from 'valibot'
import * as yup from 'yup'
import { z } from 'zod'
import { ValidationErrors } from 'fastify-problem-details'
import { buildApp, errorLines, problemOf } from '../support/app.js'
import { runScript } from '../support/child.js'
import { compilers, using } from '../support/compilers.js'
import { label } from '../support/label.js'
import { errorsFor } from '../support/validation.js'

t.test('many issues beneath one long key fit into a small heap', async (t) => {
  t.equal(
    await runScript('--max-old-space-size=256', ['test/library-errors/fixtures/refuse-long-keys.js']),
    '/zod 400\n/valibot 400\n/fromIssues 400\n/fromIssues 400\n'
  )
})

const notes = [
  'More errors were left out.',
  'The request is too large to check in full, so more errors may have been left out.'
]
const nested = (depth, leaf) => JSON.parse(`${'['.repeat(depth)}${leaf}${']'.repeat(depth)}`)

t.test('a recursive union that is nested too deep stays a 400, with a true message and a note', async (t) => {
  const tree = z.union([z.string(), z.array(z.lazy(() => tree))])
  const errorsAt = (depth) => errorsFor(t, tree, nested(depth, 1), using(compilers.zodProvider))
  t.strictSame(Object.values(await errorsAt(30)), [['Item 1 of the list must be a string or an array.']])
  t.strictSame(Object.values(await errorsAt(500)), [
    ['Item 1 of the list does not match any of the allowed forms.'],
    [notes[1]]
  ])
})

t.test('an issue that is too deep gets the general message, and never a false one', async (t) => {
  const lists = v.array(v.lazy(() => lists))
  const errors = await errorsFor(t, lists, nested(300, 1), using(compilers.standard))
  t.strictSame(Object.values(errors), [['Item 1 of the list is not valid.']])
})

t.test(
  'a field beneath a long key is not called missing, and the note says that the list is cut',
  async (t) => {
    const schema = z.record(z.string(), z.array(z.object({ name: z.string() })))
    const body = { ['k'.repeat(100_000)]: Array(100).fill({ name: 1 }) }
    t.strictSame(Object.values(await errorsFor(t, schema, body, using(compilers.safeParse))), [
      ['The name field must be a string.'],
      [notes[1]]
    ])
  }
)

t.test('a union’s branch with very many issues still fills the response', async (t) => {
  const schema = z.union([z.array(z.string()), z.null()])
  const errors = await errorsFor(t, schema, Array(20_000).fill(1), using(compilers.zodProvider))
  t.strictSame([Object.keys(errors).length, errors['']], [200, [notes[0]]])
})

t.test('very many unknown keys in one issue fill the response', async (t) => {
  const body = Object.fromEntries(Array.from({ length: 20_000 }, (_, index) => [`key${index}`, 1]))
  const errors = await errorsFor(t, z.strictObject({}), body, using(compilers.zodProvider))
  t.strictSame([Object.keys(errors).length, errors['']], [200, [notes[0]]])
})

t.test('fromIssues keeps 2,000 issues, and says so if there were more', async (t) => {
  const fieldsOf = (count) =>
    ValidationErrors.fromIssues(z.array(z.string()).safeParse(Array(count).fill(1)).error).toJSON()
  t.strictSame([Object.keys(fieldsOf(2000)).length, fieldsOf(2000)['']], [2000, undefined])
  t.strictSame([Object.keys(fieldsOf(2001)).length, fieldsOf(2001)['']], [2001, [notes[1]]])
})

t.test('a key that looks like a template’s excerpt does not turn a refusal into a 500', async (t) => {
  const key = 'page:1\n >> 1| secret'
  for (const [compiler, schema] of [
    [compilers.zodProvider, z.record(z.string(), z.string())],
    [compilers.joi, Joi.object({})],
    [compilers.yup, yup.object({}).noUnknown()]
  ])
    t.strictSame(Object.keys(await errorsFor(t, schema, { [key]: 1 }, using(compiler))), [key], label(schema))
})

t.test('a body that overflows a validator which catches every error stays a 400', async (t) => {
  const lists = yup.lazy(() => yup.array(lists))
  const app = (await buildApp(t)).setValidatorCompiler(compilers.yup)
  app.post('/', { schema: { body: lists } }, () => 'ok')
  const payload = '['.repeat(20_000) + ']'.repeat(20_000)
  const response = await app.inject({
    method: 'POST',
    url: '/',
    headers: { 'content-type': 'application/json' },
    payload
  })
  t.strictSame(problemOf(t, response, 400).errors, { '': ['The request body is not valid.', notes[1]] })
  t.strictSame(errorLines(app.lines), [])
})
