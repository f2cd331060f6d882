// Each branch of a recursive union leads to the same value below, which the walk works out once.
import t from 'tap'
import { label } from '../support/label.js'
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

const members = { next: node, code: text({ format: 'no' }) }
const either = (branch) => ({ anyOf: ['a', 'b'].map(branch) })
const needing = either((name) => object(members, { required: [name] }))

const rivals = {
  'no tag': either((name) => object({ ...members, [name]: integer() })),
  'a missing property each': needing,
  'a bad tag': either((name) => object({ kind: { const: name }, ...members }, { required: ['kind'] })),
  'a default beside the union': { allOf: [object({ isOn: { default: true } }), needing] }
}

/** How often the format of the deepest `code` runs. */
async function runsAt(t, schema, depth, extra) {
  let runs = 0
  const ajv = { customOptions: { formats: { no: () => ++runs < 0 } } }
  const errors = await errorsBelowRoot(t, schema, nested(depth, { ...extra, code: 'x' }, extra), { ajv })
  return { runs, errors }
}

for (const [name, schema] of Object.entries(rivals)) {
  t.test(`with ${name}, a deep value is checked no more often than a shallow one`, async (t) => {
    const [shallow, deep] = [await runsAt(t, schema, 1), await runsAt(t, schema, 8)]
    t.ok(deep.errors[`root${'.next'.repeat(8)}.code`])
    t.equal(deep.runs, shallow.runs)
  })
}

t.test('a value that is changed before each visit is not checked thousands of times', async (t) => {
  const schema = { allOf: [object({ next: object({ n: integer() }) }), needing] }
  const { runs, errors } = await runsAt(t, schema, 20, { n: '1' })
  t.strictSame(errors[''], tooLarge)
  t.ok(runs > 0 && runs < 1000, `${runs} runs`)
})

t.test('what a remembered visit coerced is seen by the schemas after it', async (t) => {
  const then = (check) => ({ allOf: [object({ next: node }), object({ next: object({ n: check }) })] })
  const schema = allRequired(
    { first: {}, root: { anyOf: [then({ const: 2 }), then({ const: 1 })] } },
    { definitions: { node: object({ n: integer(), next: node }) } }
  )
  t.strictSame(Object.keys(await errorsFor(t, schema, { root: { next: { n: '1' } } })), ['first'])
})

t.test('what one branch says about a finding is not said for another', async (t) => {
  /** Only the last branch takes the body's `a`. */
  const messagesWith = async (...nodes) => {
    const anyOf = nodes.map((next, index) => object({ next, a: index < 2 ? integer() : {} }))
    const schema = allRequired(
      { first: {}, root: { anyOf } },
      { definitions: { node: object({ code: { enum: ['k1', 'k2'] }, next: node }) } }
    )
    return (await errorsFor(t, schema, { root: { next: { code: 'z' }, a: 'x' } }))['root.next.code']
  }
  for (const marked of [
    { ...node, writeOnly: true },
    { ...node, errorMessage: 'Of another branch.' }
  ]) {
    t.strictSame(
      await messagesWith(marked, marked, node),
      ['The code field must be "k1" or "k2".'],
      label(marked)
    )
    t.notMatch((await messagesWith(node, node, marked))[0], 'k1', label(marked))
  }
})

t.test('a value that one branch has coerced is judged anew for it', async (t) => {
  const coercing = { allOf: [object({ next: object({ n: integer() }) }), object({ next: node })] }
  const schema = allRequired(
    { first: {}, root: { anyOf: [object({ next: node }), coercing] } },
    { definitions: { node: object({ n: { const: 1 }, next: node }) } }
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
  const noisy = object({ x: integer(), y: integer(), z: integer(), next: node })
  const schema = allRequired(
    { first: {}, root: { anyOf: [noisy, object({ x: {}, y: {}, z: {}, next: node })] } },
    { definitions: { node: object({ next: node }, { additionalProperties: integer() }) } }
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
