import t from 'tap'
import { z } from 'zod'
import { z as z3 } from 'zod-3'
import { z as earlyZod4 } from 'zod-3/v4'
import { ValidationErrors } from 'fastify-problem-details'
import { de } from 'fastify-problem-details/locales'
import { buildApp } from '../support/app.js'
import { compilers, using } from '../support/compilers.js'
import { errorsFor } from '../support/validation.js'

/** Checks that both versions write alike, each with a value that fails it. */
const checksOf = (z) => ({
  short: [z.string().min(8), 'x'],
  long: [z.string().max(1), 'xy'],
  exact: [z.string().length(3), 'x'],
  few: [z.array(z.any()).min(2), []],
  tuple: [z.tuple([z.any()]), [1, 2]],
  small: [z.number().min(5), 1],
  positive: [z.number().positive(), 0],
  large: [z.number().lt(5.5), 6],
  whole: [z.number().int(), 1.5],
  step: [z.number().multipleOf(5), 6],
  text: [z.string(), 1],
  object: [z.object({}), 1],
  missing: [z.string()],
  missingChoice: [z.enum(['s', 'm'])],
  missingLiteral: [z.literal('s')],
  early: [z.coerce.date().min(new Date('2030-01-31')), '2020-01-01'],
  late: [z.coerce.date().max(new Date('2030-01-31')), '2040-01-01'],
  noDate: [z.coerce.date(), 'x'],
  choice: [z.enum(['s', "o'clock"]), 'x'],
  choiceOfOtherType: [z.enum(['s', 'm']), 1],
  literal: [z.literal('s'), 'x'],
  email: [z.string().email(), 'x'],
  url: [z.string().url(), 'x'],
  uuid: [z.string().uuid(), 'x'],
  datetime: [z.string().datetime(), 'x'],
  starts: [z.string().startsWith('a'), 'x'],
  ends: [z.string().endsWith('a'), 'x'],
  includes: [z.string().includes('a'), 'x'],
  closed: [z.object({}).strict(), { extra: 1 }],
  literals: [z.union([z.literal('a'), z.literal('b')]), 'x'],
  nullable: [z.union([z.object({ x: z.string() }), z.null()]), {}],
  either: [z.union([z.object({ mail: z.string() }), z.object({ phone: z.string() })]), {}],
  tagged: [
    z.discriminatedUnion('kind', [z.object({ kind: z.literal('a') }), z.object({ kind: z.literal('b') })]),
    { kind: 'x' }
  ],
  refined: [z.string().refine(() => false), 'x'],
  own: [z.string().min(8, 'Mine.'), 'x']
})

const pick = (checks, index) =>
  Object.fromEntries(Object.entries(checks).map(([name, row]) => [name, row[index]]))
const schemaOf = (z) => z.object(pick(checksOf(z), 0))
const body = pick(checksOf(z), 1)

for (const [name, options] of Object.entries({
  'by default': {},
  'in German': { locales: [de] },
  'as pointers': { validation: { format: 'pointers' } }
})) {
  t.test(`Zod 3.25 gets the errors that Zod 4 gets, ${name}`, async (t) => {
    const expected = await errorsFor(t, schemaOf(z), body, using(compilers.zodProvider, options))
    t.equal(Object.keys(expected).length, Object.keys(body).length)
    for (const way of ['zod3Provider', 'safeParse', 'standard'])
      t.strictSame(await errorsFor(t, schemaOf(z3), body, using(compilers[way], options)), expected, way)
  })
}

t.test('the Zod 4 inside Zod 3.25 has no message that is taken for the app’s', async (t) => {
  const errors = await errorsFor(t, schemaOf(earlyZod4), body, using(compilers.safeParse))
  t.strictSame(
    Object.values(errors)
      .flat()
      .filter((message) => !message.startsWith('The ')),
    ['Mine.']
  )
})

t.test('fromIssues reads Zod 3.25 without the value', async (t) => {
  const schema = z3.object({
    name: z3.string(),
    kind: z3.literal('a'),
    password: z3.string().min(8),
    code: z3.string().regex(/^\d+$/),
    host: z3.string().ip(),
    net: z3.string().cidr(),
    size: z3.nativeEnum({ Small: 1, Large: 2 }),
    ratio: z3.number().finite()
  })
  const data = { password: 'x', code: 'x', host: 'x', net: 'x', size: true, ratio: Infinity }
  t.strictSame(ValidationErrors.fromIssues(schema.safeParse(data).error).toJSON(), {
    name: ['The name field is required.'],
    kind: ['The kind field is required.'],
    password: ['The password field must be at least 8 characters long.'],
    // Zod 3 does not say which pattern failed.
    code: ['The code field is not valid.'],
    host: ['The host field must be a valid IP address.'],
    net: ['The net field must be a valid IP range.'],
    size: ['The size field must be 1 or 2.'],
    ratio: ['The ratio field must be a number.']
  })
})

t.test('Zod 3.25 does not list the choices of a header that it is given a list for', async (t) => {
  const app = await buildApp(t)
  const validatorCompiler = () => () => z3.object({ key: z3.enum(['sesame']) }).safeParse({ key: [] })
  app.get('/', { schema: { headers: {} }, validatorCompiler }, () => 'ok')
  t.strictSame((await app.inject({ url: '/', headers: { key: 'x' } })).json().errors, {
    key: ['The key header has a value that is not allowed.']
  })
})
