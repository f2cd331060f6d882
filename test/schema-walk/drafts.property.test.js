// Holds the findings against AJV, over generated schemas of drafts 7, 2019-09 and 2020-12.
import assert from 'node:assert/strict'
import { isDeepStrictEqual } from 'node:util'
import Ajv from 'ajv'
import Ajv2019 from 'ajv/dist/2019.js'
import Ajv2020 from 'ajv/dist/2020.js'
import fc from 'fast-check'
import Fastify from 'fastify'
import t from 'tap'
import problemPlugin from 'fastify-problem-details'
import { post } from '../support/validation.js'

const names = fc.constantFrom('a', 'b', 'c')
const small = fc.integer({ min: 0, max: 3 })
const scalars = fc.oneof(small, fc.constantFrom('', 'a', 'abc', '2', true, null))
const some = (members) => fc.record(members, { requiredKeys: [], noNullPrototype: true })
const byName = (values) => fc.dictionary(names, values, { maxKeys: 3, noNullPrototype: true })
const typed = (type, members) => some(members).map((schema) => ({ type, ...schema }))

const { value: values } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 2 }, scalars, fc.array(tie('value'), { maxLength: 3 }), {
    weight: 3,
    arbitrary: byName(tie('value'))
  })
}))

function schemasOf(draft) {
  return fc.letrec((tie) => {
    const [schema, no] = [tie('schema'), fc.constant(false)]
    const several = (of) => fc.array(of, { minLength: 2, maxLength: 3 })
    const required = fc.uniqueArray(names)
    const object = typed('object', {
      properties: byName(fc.oneof({ weight: 4, arbitrary: schema }, fc.constant({ $ref: '#/properties/x' }))),
      required,
      additionalProperties: no,
      [draft > 7 ? 'dependentRequired' : 'dependencies']: byName(required)
    })
    const withTag = (branch, index) => ({
      ...branch,
      properties: { ...branch.properties, a: { const: index } }
    })
    const closing = draft > 7 ? { unevaluatedProperties: no } : {}
    const applying = (keyword, arbitrary) =>
      fc.record(
        { type: fc.constant('object'), [keyword]: arbitrary, ...closing },
        { requiredKeys: [keyword, 'type'], noNullPrototype: true }
      )
    return {
      schema: fc.oneof(
        { maxDepth: 3 },
        fc.oneof(
          typed('string', { minLength: small, pattern: fc.constant('^a'), default: fc.constant('a') }),
          typed('integer', { minimum: small, default: small }),
          scalars.map((value) => ({ const: value }))
        ),
        typed('array', { items: schema, minItems: small, uniqueItems: fc.boolean() }),
        typed(
          'array',
          draft === 2020
            ? { prefixItems: several(schema), items: no }
            : { items: several(schema), additionalItems: no }
        ),
        { weight: 2, arbitrary: object },
        fc.oneof(some({ anyOf: several(schema) }), some({ oneOf: several(schema) }), some({ not: schema })),
        fc.oneof(
          applying('anyOf', several(object)),
          applying('allOf', several(object)),
          applying(
            'oneOf',
            several(object).map((list) => list.map(withTag))
          )
        ),
        fc.record({ if: schema, then: schema, else: schema }, { noNullPrototype: true })
      )
    }
  }).schema
}

const pointerOf = (key) =>
  key
    .replace(/\[(\d+)\]/g, '.$1')
    .replaceAll('.', '/')
    .replace(/^(?!$)/, '/')
const isSent = (pointer, body) =>
  pointer
    .split('/')
    .slice(1)
    .reduce((value, step) => (typeof value === 'object' ? value?.[step] : undefined), body) !== undefined

function blamedBy(validate) {
  return (validate.errors ?? []).map(({ instancePath, params }) => {
    const name = params.missingProperty ?? params.additionalProperty ?? params.unevaluatedProperty
    return name === undefined ? instancePath : `${instancePath}/${name}`
  })
}

const lenient = { strict: false, logger: false, validateSchema: false }

for (const [draft, Validator] of [
  [7, Ajv],
  [2019, Ajv2019],
  [2020, Ajv2020]
]) {
  t.test(
    `draft ${draft}: each blamed place is wrong as it was sent, and a valid part gets no finding`,
    async (t) => {
      const strict = new Validator({ ...lenient, allErrors: true })
      const seen = { blamed: 0, spared: 0 }

      const property = fc.asyncProperty(
        schemasOf(draft),
        fc.array(values, { minLength: 10, maxLength: 10 }),
        async (inner, bodies) => {
          // Fastify's own AJV, with coercion, defaults and removal, reads draft 7 only.
          const app = Fastify({ ajv: { customOptions: lenient } }).register(problemPlugin)
          if (draft > 7)
            app.setValidatorCompiler(({ schema }) =>
              new Validator({ ...lenient, allErrors: true }).compile(schema)
            )
          const body = { type: 'object', properties: { x: inner } }
          const params = { type: 'object', properties: { id: { pattern: '^1$' } } }
          let refused
          const onError = async (request, reply, error) => {
            if (error.validationContext === 'body') [refused] = error.validation
          }
          app.post('/:id', { schema: { params, body }, onError }, () => ({}))
          const validate = strict.compile(body)

          for (const x of bodies) {
            const { errors = {} } = (await post(app, { x }, '/1')).json()
            const { id, ...afterParams } = (await post(app, { x }, '/2')).json().errors
            const where = JSON.stringify({ x, errors })
            assert.ok(id)
            assert.deepEqual(afterParams, errors, where)
            if (Object.keys(errors).length === 0) seen.spared++
            if (/could not be accepted/.test(errors[''])) {
              // Elsewhere, the body may rely on coercion, a default or removal.
              assert.ok(
                validate({ x }) || !validate.errors.some((one) => isDeepStrictEqual(one, refused)),
                where
              )
              continue
            }
            validate({ x })
            for (const [key, messages] of Object.entries(errors)) {
              const pointer = pointerOf(key)
              seen.blamed++
              assert.ok(
                blamedBy(validate).some((one) => one === pointer || one.startsWith(`${pointer}/`)),
                `${key} in ${where}`
              )
              for (const message of messages)
                assert.equal(isSent(pointer, { x }), !/is required/.test(message), `${key} in ${where}`)
            }
          }
        }
      )
      await fc.assert(property, {
        seed: Number(process.env.SEED ?? 9457),
        numRuns: Number(process.env.RUNS ?? 60)
      })
      t.ok(seen.blamed > 100 && seen.spared > 50, JSON.stringify(seen))
    }
  )
}
