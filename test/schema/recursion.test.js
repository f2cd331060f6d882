// Each branch of a recursive union leads to the same value below, which the walk works out once.
import t from 'tap'
import { allRequired, errorsFor, integer, object, text } from '../support/validation.js'

const node = { $ref: '#/definitions/node' }
const tooLarge = ['The request is too large to check in full, so more errors may have been left out.']

/** `first` stops AJV at once. */
const recursive = (schema) => object({ root: node }, { required: ['first'], definitions: { node: schema } })
const nested = (depth, leaf, members) =>
  depth === 0 ? leaf : { ...members, next: nested(depth - 1, leaf, members) }

async function errorsBelowRoot(t, schema, root, settings) {
  const { first, ...errors } = await errorsFor(t, recursive(schema), { root }, settings)
  t.strictSame(first, ['The first field is required.'])
  return errors
}

const rivals = {
  'no tag': (name, members) => object({ ...members, [name]: integer() }),
  'a missing property each': (name, members) => object(members, { required: [name] }),
  'a bad tag': (name, members) => object({ kind: { const: name }, ...members }, { required: ['kind'] })
}

for (const [label, branch] of Object.entries(rivals)) {
  t.test(`with ${label}, a deep value is checked no more often than a shallow one`, async (t) => {
    const schema = {
      anyOf: ['a', 'b'].map((name) => branch(name, { next: node, code: text({ format: 'no' }) }))
    }
    const runsAt = async (depth) => {
      let runs = 0
      const ajv = { customOptions: { formats: { no: () => ++runs < 0 } } }
      const errors = await errorsBelowRoot(t, schema, nested(depth, { code: 'x' }), { ajv })
      t.ok(errors[`root${'.next'.repeat(depth)}.code`])
      return runs
    }
    t.equal(await runsAt(8), await runsAt(1))
  })
}

t.test('what one branch says about a finding is not said for another', async (t) => {
  const codes = object({ code: { enum: ['k1', 'k2'] } })
  /** Only the last branch takes the body's `a`. */
  const messagesWith = async (...nodes) => {
    const anyOf = nodes.map((next, index) => object({ next, a: index < 2 ? integer() : {} }))
    const schema = allRequired(
      { first: {}, root: { anyOf } },
      { definitions: { node: { anyOf: [codes, codes] } } }
    )
    return (await errorsFor(t, schema, { root: { next: { code: 'z' }, a: 'x' } }))['root.next.code']
  }
  for (const marked of [
    { ...node, writeOnly: true },
    { ...node, errorMessage: 'Of another branch.' }
  ]) {
    t.strictSame(await messagesWith(marked, marked, node), ['The code field must be "k1" or "k2".'])
    t.notMatch((await messagesWith(node, node, marked))[0], 'k1')
  }
})

t.test('a value that one branch has coerced is judged anew for it', async (t) => {
  const coercing = { allOf: [object({ next: object({ n: integer() }) }), object({ next: node })] }
  const schema = allRequired(
    { first: {}, root: { anyOf: [object({ next: node }), coercing] } },
    { definitions: { node: { anyOf: [object({ n: { const: 1 } }), allRequired({ m: {} })] } } }
  )
  t.strictSame(Object.keys(await errorsFor(t, schema, { root: { next: { n: '1' } } })), ['first'])
})

t.test('a bad tag further in speaks for every branch that leads to it', async (t) => {
  const branch = (kind, needed) => object({ kind: { const: kind }, next: node }, { required: [needed] })
  const schema = { anyOf: [branch('a', 'size'), branch('b', 'next')] }
  t.strictSame(await errorsBelowRoot(t, schema, { next: { kind: 'z' } }), {
    'root.next.kind': ['The kind field must be "a" or "b".']
  })
})

t.test('findings that the limit cut short in one branch are all there for the next', async (t) => {
  const integers = { additionalProperties: integer() }
  const noisy = object({ x: integer(), y: integer(), z: integer(), next: node })
  const schema = allRequired(
    { first: {}, root: { anyOf: [noisy, object({ x: {}, y: {}, z: {}, next: node })] } },
    { definitions: { node: { anyOf: [object({}, integers), object({}, integers)] } } }
  )
  const root = { x: 'a', y: 'a', z: 'a', next: { p: 'a', q: 'a', r: 'a' } }
  const errors = await errorsFor(t, schema, { root }, { options: { validation: { maxErrors: 4 } } })
  t.strictSame(Object.keys(errors), ['first', 'root.next.p', 'root.next.q', 'root.next.r'])
})

t.test('keywords that read a whole value at every level count towards the limit', async (t) => {
  const schema = object({ next: { type: 'array', uniqueItems: true, items: node } })
  const tower = (levels) =>
    levels === 0 ? { load: Array.from({ length: 9000 }, () => 0) } : { next: [tower(levels - 1), {}] }
  t.strictSame(await errorsBelowRoot(t, schema, tower(3)), {})
  t.strictSame(await errorsBelowRoot(t, schema, tower(30)), { '': tooLarge })
})

t.test('a constant that is an object or a list is compared by its members', async (t) => {
  const schema = { type: 'array', items: { enum: [{ a: [1, { b: null }], c: 2 }, ['x'], 3] } }
  const good = [{ c: 2, a: [1, { b: null }] }, ['x'], 3]
  const bad = [
    { a: [1, { b: null }] },
    { a: [1, {}], c: 2 },
    { ...good[0], d: 0 },
    { 0: 'x' },
    ['x', 'x'],
    [3],
    4
  ]
  t.strictSame(
    Object.keys(await errorsFor(t, schema, [...bad, ...good])),
    bad.map((_, index) => `[${index}]`)
  )
})
