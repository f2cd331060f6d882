import assert from 'node:assert/strict'
import Ajv from 'ajv'
import fc from 'fast-check'
import Fastify from 'fastify'
import t from 'tap'
import problemPlugin, { ValidationErrors } from 'fastify-problem-details'
import { post } from '../support/validation.js'

const names = fc.constantFrom('a', 'b', 'c.d', '0', 'e/f')
const small = fc.integer({ min: 0, max: 3 })
const scalars = fc.oneof(small, fc.constantFrom('', 'a', 'abc', '2', 'true', true, false, null, 1.5))
const some = (members) => fc.record(members, { requiredKeys: [], noNullPrototype: true })
const byName = (values) => fc.dictionary(names, values, { maxKeys: 3, noNullPrototype: true })
const typed = (type, members) => some(members).map((schema) => ({ type, ...schema }))

const { schema: schemas, value: values } = fc.letrec((tie) => {
  const branches = fc.array(tie('schema'), { minLength: 1, maxLength: 3 })
  return {
    value: fc.oneof({ maxDepth: 3 }, scalars, fc.array(tie('value'), { maxLength: 3 }), byName(tie('value'))),
    schema: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(
        typed('string', {
          minLength: small,
          maxLength: small,
          pattern: fc.constant('^a'),
          default: fc.constant('a')
        }),
        typed('integer', { minimum: small, maximum: small, nullable: fc.constant(true) }),
        fc.constantFrom({ type: 'boolean' }, { type: 'null' }, {}),
        scalars.map((value) => ({ const: value }))
      ),
      typed('array', {
        items: tie('schema'),
        maxItems: small,
        uniqueItems: fc.boolean(),
        contains: tie('schema')
      }),
      // Apart, because AJV skips `contains` on an array that is shorter than its tuple.
      typed('array', { items: branches, additionalItems: fc.boolean() }),
      {
        weight: 3,
        arbitrary: typed('object', {
          properties: byName(tie('schema')),
          required: fc.uniqueArray(names),
          additionalProperties: fc.oneof(fc.boolean(), tie('schema'))
        })
      },
      fc.oneof(
        some({ anyOf: branches }),
        some({ oneOf: branches }),
        some({ allOf: branches }),
        some({ not: tie('schema') })
      ),
      fc.record({ if: tie('schema'), then: tie('schema'), else: tie('schema') }, { noNullPrototype: true })
    )
  }
})

function stepsOf(key) {
  return [...key.matchAll(/\[(\d+|"(?:\\.|[^"])*")\]|[^.[]+/g)].map(([name, bracketed]) =>
    bracketed ? JSON.parse(bracketed) : name
  )
}

/** Every step but the last is in the input. Coercion can wrap a value in an array, or take it out of one. */
function namesAPlace(steps, value) {
  const [step, ...rest] = steps
  if (step === undefined) return true
  if (
    Array.isArray(value) &&
    value.length === 1 &&
    typeof value[0] === 'object' &&
    value[0] &&
    namesAPlace(steps, value[0])
  )
    return true
  if (typeof value !== 'object' || value === null)
    return typeof step === 'number' && namesAPlace(steps, [value])
  if (Array.isArray(value) !== (typeof step === 'number')) return false
  return Object.hasOwn(value, step) ? namesAPlace(rest, value[step]) : rest.length === 0
}

async function appWith(schema, customOptions, plugin) {
  const app = Fastify({ ajv: { customOptions: { strict: false, validateSchema: false, ...customOptions } } })
  if (plugin) await app.register(plugin)
  app.post('/', { schema: { body: schema } }, (request) => ({ body: request.body }))
  app.post('/attached', { schema: { body: schema }, attachValidation: true }, (request) => {
    if (plugin) assert.equal(ValidationErrors.from(request).isEmpty, !request.validationError)
    return { body: request.body, message: request.validationError?.message }
  })
  return app
}

t.test('the plugin changes neither the verdict nor the data, and each key names a place', async (t) => {
  const seen = { accepted: 0, refused: 0, several: 0 }
  const modes = fc.constantFrom({}, { coerceTypes: false, removeAdditional: false, useDefaults: false })
  const property = fc.asyncProperty(
    schemas,
    modes,
    fc.array(values, { minLength: 12, maxLength: 12 }),
    async (schema, mode, bodies) => {
      const [plain, ours] = [await appWith(schema, mode), await appWith(schema, mode, problemPlugin)]
      for (const body of bodies) {
        assert.equal((await post(ours, body, '/attached')).body, (await post(plain, body, '/attached')).body)
        const [expected, actual] = [await post(plain, body), await post(ours, body)]
        assert.equal(actual.statusCode, expected.statusCode)
        if (actual.statusCode === 200) {
          seen.accepted++
          assert.equal(actual.body, expected.body)
          continue
        }
        const errors = Object.entries(actual.json().errors)
        seen[errors.length > 1 ? 'several' : 'refused']++
        assert.ok(errors.length > 0)
        for (const [key, messages] of errors) {
          assert.ok(namesAPlace(stepsOf(key), body), `${key} in ${JSON.stringify(body)}`)
          for (const message of messages)
            assert.match(message, /^(?!.*(?:undefined|too large))(?:The|Item) .+\.$/)
        }
      }
    }
  )
  await fc.assert(property, {
    seed: 9457,
    numRuns: 150
  })
  t.ok(
    Object.values(seen).every((count) => count > 50),
    JSON.stringify(seen)
  )
})

t.test('a valid field is never blamed, and an invalid one always is', async (t) => {
  const exact = { coerceTypes: false, removeAdditional: false, useDefaults: false }
  const ajv = new Ajv({ strict: false })
  const property = fc.asyncProperty(
    schemas,
    fc.array(values, { minLength: 12, maxLength: 12 }),
    async (schema, bodies) => {
      // Fastify stops at `first`, so all that is said of `second` comes from the plugin.
      const app = await appWith({ required: ['first'], properties: { second: schema } }, exact, problemPlugin)
      for (const second of bodies) {
        const keys = Object.keys((await post(app, { second })).json().errors)
        assert.equal(keys.join() === 'first', ajv.validate(schema, second), JSON.stringify(second))
      }
    }
  )
  await t.resolves(fc.assert(property, { seed: 9457, numRuns: 150 }))
})
