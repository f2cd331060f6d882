const object = (properties, rest) => ({ type: 'object', properties, ...rest })
const list = (items, rest) => ({ type: 'array', items, ...rest })
const node = { $ref: '#/definitions/node' }
const branch = (kind) => object({ kind: { const: kind }, next: node }, { required: ['kind'] })
const untagged = (name, rest) => object({ next: node, [name]: { type: 'integer' } }, rest)
const closed = (name) => untagged(name, { required: [name], additionalProperties: false })

export const hostileSchemas = {
  pattern: list({ type: 'string', maxLength: 10, pattern: '^(a+)+$' }),
  unique: list({ type: 'object' }, { maxItems: 10, uniqueItems: true }),
  items: list(object({ name: { type: 'string' } }, { required: ['name'] })),
  keys: object({}, { additionalProperties: false }),
  unions: {
    ...list(node),
    definitions: { node: { anyOf: [branch('a'), branch('b'), branch('c'), { type: 'null' }] } }
  },
  // `first` stops Fastify at once, and leaves the plugin a union that branches at every level.
  branching: object(
    { root: node },
    { required: ['first'], definitions: { node: { anyOf: [untagged('a'), untagged('b')] } } }
  ),
  tied: { ...list(node), definitions: { node: { anyOf: [closed('a'), closed('b')] } } },
  deep: { ...list(node), definitions: { node: list(node) } }
}

const times = (length, make) => Array.from({ length }, (_, index) => make(index))
const keys = (length, name) => Object.fromEntries(times(length, (index) => [name(index), 0]))
const nested = (depth, members, leaf = 'leaf') =>
  depth === 0 ? leaf : { ...members, next: nested(depth - 1, members, leaf) }

/** Label, route and body. The smaller bodies sit just under the size above which a body is not checked in full. */
export const hostileBodies = () =>
  [
    ['A backtracking pattern behind maxLength', 'pattern', times(9_900, () => `${'a'.repeat(100)}!`)],
    ['uniqueItems behind maxItems', 'unique', times(4_900, (id) => ({ id }))],
    ['300,000 bad items', 'items', times(300_000, () => ({}))],
    ['One bad item, then 4,900 good ones', 'items', times(4_901, (index) => (index ? { name: 'a' } : {}))],
    ['50,000 unknown keys', 'keys', keys(50_000, (index) => `key${index}`)],
    ['9,900 unknown keys', 'keys', keys(9_900, (index) => `key${index}`)],
    [
      '250 keys of 4,000 characters',
      'keys',
      keys(250, (index) => `${index}`.padEnd(4000, index % 2 ? '.' : 'x'))
    ],
    ['One key of 1,000,000 characters', 'keys', keys(1, () => 'k'.repeat(1e6))],
    ['Tagged unions, 80 chains 60 deep', 'unions', times(80, () => nested(60, { kind: 'c' }))],
    ['Tagged unions, 1,000 deep', 'unions', [nested(1000, { kind: 'c' })]],
    ['Untagged unions, 60 deep', 'branching', { root: nested(60) }],
    ['Equally likely branches, 60 deep, all wrong', 'tied', [nested(60, { x: 0, y: 0 })]],
    [
      'Equally likely branches over 9,000 keys',
      'tied',
      [
        nested(
          60,
          {},
          keys(9_000, (index) => `key${index}`)
        )
      ]
    ]
  ].map(([label, route, body]) => [label, route, JSON.stringify(body)])

export const deepBody = `${'['.repeat(400_000)}{}${']'.repeat(400_000)}`

export const badItems = (count) => JSON.stringify(times(count, () => ({})))
