// Error bodies in the shapes that other servers send.
import assert from 'node:assert/strict'
import { Session } from 'node:inspector/promises'
import fc from 'fast-check'
import { fieldErrors, formErrors, problemOf, readProblem } from 'fastify-problem-details/client'
import t from 'tap'
import { label } from '../support/label.js'

const problemFrom = (body) => readProblem(Response.json(body, { status: 400 }))
const invalid = { type: 'https://example.com/invalid', title: 'Invalid' }
const message = 'Not an address.'

t.test('an entry’s message goes to the field that it names', async (t) => {
  for (const [body, key] of [
    [
      { detail: [{ type: 'value_error', loc: ['body', 'items', 0, 'email'], msg: message }] },
      'items[0].email'
    ],
    [{ detail: [{ loc: ['query', 'email'], msg: message }] }, 'email'],
    [{ detail: [{ loc: ['body', 'body'], msg: message }] }, 'body'],
    [{ detail: [{ loc: ['body', 0, 'a.b'], msg: message }] }, '[0]["a.b"]'],
    [{ detail: [{ loc: ['bodyweight'], msg: message }] }, 'bodyweight'],
    [{ ...invalid, 'invalid-params': [{ name: 'email', reason: message }] }, 'email'],
    [{ ...invalid, 'invalid-params': [{ param: '/items/0/email', reason: message }] }, 'items[0].email'],
    [{ ...invalid, violations: [{ field: 'email', message }] }, 'email'],
    [{ ...invalid, violations: [{ propertyPath: 'items[0].email', title: message }] }, 'items[0].email'],
    [{ ...invalid, errors: [], violations: [{ field: 'body.text', message }] }, 'body.text'],
    [{ message: 'Validation failed.', errors: [{ field: 'email', defaultMessage: message }] }, 'email'],
    [{ title: 'Invalid', errors: [{ location: 'body.items[0].email', message }] }, 'items[0].email'],
    [{ errors: [{ type: 'field', path: 'email', location: 'body', msg: message }] }, 'email'],
    [{ errors: [{ path: ['items', 0, 'email'], message }] }, 'items[0].email'],
    [{ errors: [{ source: { pointer: '/data/email' }, title: 'Invalid', detail: message }] }, 'data.email'],
    [{ errors: [{ source: { parameter: 'email' }, title: message }] }, 'email'],
    [{ errors: [{ location: 'email', reason: 'invalid', message }] }, 'email'],
    [{ errors: [{ pointer: '#/email', detail: [message] }] }, 'email'],
    [{ message: [message], errors: { email: [message] } }, 'email']
  ]) {
    const expected = { fields: { [key]: [message] }, form: [] }
    t.strictSame(formErrors(await problemFrom(body)), expected, label(body))
    t.strictSame(fieldErrors(body), expected.fields, label(body))
  }
})

t.test('a sentence that names no field goes to the form', async (t) => {
  for (const body of [
    { statusCode: 400, error: 'Bad Request', message: [message] },
    { error: { code: 400, message } },
    { errors: [message, '', null, 7] },
    { detail: [message] },
    { detail: [{ loc: ['body'], msg: message }] },
    { errors: [{ name: 'TypeError', message }] },
    { errors: [{ field: null, path: [{}], message }] },
    { message, errors: [{ field: 'email', code: 'invalid' }] },
    { ...invalid, detail: message, violations: { email: 'An extension of another shape' } }
  ]) {
    t.strictSame(formErrors(await problemFrom(body)), { fields: {}, form: [message] }, label(body))
  }
})

t.test('a problem keeps the server’s list as it was sent', async (t) => {
  const list = [{ name: 'email', reason: message }]
  const sent = { ...invalid, status: 400, 'invalid-params': list }
  t.strictSame(await problemFrom(sent), sent)
  t.strictSame(await problemFrom({ ...invalid, detail: list }), { ...invalid, status: 400, errors: list })
  t.equal((await problemFrom({ error: { message } })).detail, message)
  t.equal((await problemFrom({ ...invalid, error: { message } })).detail, undefined, 'an extension')
})

t.test('any list gives text for the form, and a problem that reads the same again', async (t) => {
  const names = 'detail message msg reason title pointer field path loc location name source'.split(' ')
  const entry = fc.dictionary(fc.constantFrom(...names), fc.oneof(fc.string(), fc.jsonValue({ maxDepth: 1 })))
  const bodies = fc.dictionary(
    fc.constantFrom('errors', 'violations', 'invalid-params', 'detail', 'message', 'error'),
    fc.oneof(entry, fc.array(fc.oneof(entry, fc.jsonValue({ maxDepth: 1 }))))
  )
  const property = fc.asyncProperty(bodies, async (body) => {
    const problem = await problemFrom(body)
    assert.deepEqual(problemOf(problem), problem)
    const { form } = formErrors(problem, () => false)
    assert.ok(form.length > 0 && form.every((one) => typeof one === 'string'))
  })
  await t.resolves(fc.assert(property, { seed: 9457, numRuns: 300 }))
})

/** Counts garbage too. Code that copies a growing list shows here as clearly as on a clock, whatever the load. */
async function bytesAllocatedBy(action) {
  const session = new Session()
  session.connect()
  await session.post('HeapProfiler.startSampling', {
    includeObjectsCollectedByMajorGC: true,
    includeObjectsCollectedByMinorGC: true
  })
  action()
  const { profile } = await session.post('HeapProfiler.stopSampling')
  session.disconnect()
  const total = ({ selfSize, children }) => children.reduce((sum, child) => sum + total(child), selfSize)
  return total(profile.head)
}

t.test('the work of formErrors grows in step with the number of errors', async (t) => {
  const shapes = {
    'an object': (keys) => Object.fromEntries(keys.map((key) => [key, [key]])),
    'a list': (keys) => keys.map((key) => ({ loc: ['body', key], msg: key })),
    'one field': (keys) => keys.map((key) => ({ field: 'name', message: key }))
  }
  for (const [name, toErrors] of Object.entries(shapes)) {
    const costOf = (length) => {
      const errors = toErrors(Array.from({ length }, (_, index) => `key${index}`))
      return bytesAllocatedBy(() =>
        assert.equal(formErrors({ status: 400, errors }, () => false).form.length, length)
      )
    }
    const [few, many] = [await costOf(6000), await costOf(60_000)]
    t.ok(many < few * 25, `${name}: ten times the errors take ${(many / few).toFixed(1)} times the memory`)
  }
})

t.test('a list in a record of the app’s own is no error', async (t) => {
  for (const record of [
    { id: 1, detail: [{ title: 'Line 1' }] },
    { id: 7, violations: [{ name: 'Ann', reason: 'Speeding' }] }
  ])
    t.strictSame(formErrors(record), { fields: {}, form: [] }, label(record))
})

t.test('a problem’s detail leads a list that names no field', async (t) => {
  const problem = { ...invalid, status: 409, detail: 'Cannot publish.', violations: ['R12', 'R7'] }
  t.strictSame(formErrors(problem).form, ['Cannot publish.', 'R12', 'R7'])
})
