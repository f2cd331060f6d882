// Real issues of each library, with members taken away or replaced by values of any kind.
import { TypeCompiler } from '@sinclair/typebox/compiler'
import { Type } from '@sinclair/typebox'
import Ajv from 'ajv'
import { type } from 'arktype'
import fc from 'fast-check'
import Joi from 'joi'
import t from 'tap'
import * as v from 'valibot'
import * as yup from 'yup'
import { z } from 'zod'
import { z as z3 } from 'zod-3'
import { ValidationErrors } from 'fastify-problem-details'
import * as locales from 'fastify-problem-details/locales'
import { buildApp } from '../support/app.js'
import { compilers } from '../support/compilers.js'
import { allRequired, post, text } from '../support/validation.js'

const body = { short: 'x', choice: 'x', number: 'x', either: {}, extra: 1 }
const inZod = (z) =>
  z
    .object({
      short: z.string().min(3).email().regex(/\d/).startsWith('a'),
      choice: z.enum(['s', 'm']),
      number: z.number(),
      either: z.union([z.object({ a: z.string() }), z.object({ b: z.string() })]),
      missing: z.string()
    })
    .strict()
const short = { minLength: 3, pattern: '\\d' }
const ajv = new Ajv({ allErrors: true }).compile(
  allRequired(
    {
      short: text(short),
      choice: { anyOf: [{ const: 's' }, { enum: ['m'] }] },
      number: { type: 'number' },
      missing: {}
    },
    { additionalProperties: false, dependencies: { extra: ['other'] } }
  )
)
ajv(body)
const refuse = (compiler, schema) => compilers[compiler]({ schema })(body).error

const realIssues = [
  refuse('safeParse', inZod(z)).issues,
  refuse('safeParse', inZod(z3)).issues,
  refuse('zodProvider', inZod(z)),
  refuse('zod3Provider', inZod(z3)),
  refuse(
    'standard',
    v.strictObject({
      short: v.pipe(
        v.string(),
        v.length(3),
        v.regex(/\d/),
        v.minBytes(3),
        v.values(['a']),
        v.notLength(1),
        v.includes('a')
      ),
      choice: v.picklist(['s', 'm']),
      number: v.number()
    })
  ),
  Array.from(
    refuse(
      'standard',
      type({ short: 'string == 3', choice: "'s' | 'm'", number: 'number', missing: 'string' })
    )
  ),
  refuse(
    'yup',
    yup
      .object({
        short: yup.string().min(3).length(3).matches(/\d/),
        choice: yup.string().oneOf(['s']),
        number: yup.number()
      })
      .noUnknown()
  ).inner,
  refuse('joi', Joi.object({ short: Joi.string().pattern(/\d/), choice: Joi.valid('s') })).details,
  [...TypeCompiler.Compile(Type.Object({ short: Type.String(short), missing: Type.Number() })).Errors(body)],
  ajv.errors,
  [{ keyword: 'errorMessage', instancePath: '', message: 'Mine.', params: { errors: ajv.errors } }]
].flat()

const circular = { errors: [], issues: [] }
circular.errors.push([circular])
const surprises = fc.constantFrom(
  ...[undefined, null, true, 0, -1.5, NaN, 10n, '', 'x', '/a/0', Symbol('odd'), () => {}, /x/, new Date(NaN)],
  ...[[], [null], [[]], [[null]], [{}], [1n, Symbol('odd')], Array(3), {}, Object.create(null), circular],
  ...[
    'invalid_union',
    'too_small',
    'invalid_format',
    'unrecognized_keys',
    'min',
    'length',
    'matches',
    'mime_type'
  ],
  ...[
    'type',
    'enum',
    'contains',
    'anyOf',
    'not',
    'minItems',
    'formatMinimum',
    'multipleOf',
    'dependencies',
    'format'
  ]
)

/** The issue with one member replaced, which is the issue's own or one of its params. */
function spoil(issue, [isParam, index, value]) {
  const holder = { ...(isParam ? issue.params : issue), ...(!isParam && { message: issue.message }) }
  const names = Object.keys(holder)
  holder[names[index % names.length] ?? 'odd'] = value
  return isParam ? { ...issue, message: issue.message, params: holder } : holder
}

const issues = fc.oneof(
  { weight: 1, arbitrary: surprises },
  {
    weight: 9,
    arbitrary: fc
      .tuple(
        fc.constantFrom(...realIssues),
        fc.array(fc.tuple(fc.boolean(), fc.nat(20), surprises), { minLength: 1, maxLength: 2 })
      )
      .map(([issue, changes]) => changes.reduce(spoil, issue))
  }
)

t.test('no issue, however malformed, gives a 500, a log line or a broken sentence', async (t) => {
  let current
  const app = await buildApp(t, { locales: Object.values(locales), validation: { format: 'pointers' } })
  const plain = await buildApp(t)
  for (const one of [app, plain]) {
    // An `Error` skips Fastify's formatter, which would throw on some of these.
    const validatorCompiler = () => () => ({
      error: Object.assign(new Error('Invalid'), { issues: current })
    })
    one.post('/', { schema: { body: new Map() }, validatorCompiler }, () => 'ok')
    one.post('/fromIssues', () => ValidationErrors.fromIssues(current).add('other', 'Taken.'))
  }

  const requests = fc.tuple(
    fc.array(issues, { minLength: 1, maxLength: 12 }),
    fc.constantFrom(...Object.values(locales))
  )
  const samples = fc.sample(requests, {
    seed: Number(process.env.SEED ?? 9457),
    numRuns: Number(process.env.RUNS ?? 300)
  })
  const faults = []
  for (const [list, { tag }] of samples) {
    current = list
    for (const one of [app, plain]) {
      for (const url of ['/', '/fromIssues']) {
        const response = await post(one, body, url, { 'accept-language': tag })
        const { errors = {} } = response.json()
        const messages = one === app ? errors.map?.(({ detail }) => detail) : Object.values(errors).flat()
        const broken = messages?.filter((message) => /must .*(?:undefined|NaN|\[object)|^$/.test(message))
        const lines = one.lines.splice(0).filter(({ level }) => level >= 40)
        if (response.statusCode !== 400 || messages.length === 0 || broken.length + lines.length > 0)
          faults.push({ url, tag, status: response.statusCode, broken, error: lines[0]?.err?.stack })
      }
    }
  }
  t.strictSame(faults.slice(0, 3), [])
})

t.test('an issue that cannot be read gets the general message for its field', async (t) => {
  const unreadable = {
    code: 'too_small',
    path: ['a'],
    message: 'Invalid input',
    get minimum() {
      throw new Error('No')
    }
  }
  const withoutLimit = { instancePath: '/b', keyword: 'minimum', params: {}, message: 'must be more' }
  t.strictSame(ValidationErrors.fromIssues([unreadable, withoutLimit]).toJSON(), {
    a: ['The a field is not valid.'],
    b: ['The b field is not valid.']
  })
})
