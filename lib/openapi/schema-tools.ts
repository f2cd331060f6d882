// Helpers that copy, join and edit the schemas in an OpenAPI document.
import { asRecord, isRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'

export function cloneJson<Value>(value: Value): Value {
  return JSON.parse(JSON.stringify(value)) as Value
}

/** A copy without TypeBox's symbols, and without an `$id`, which could then stand twice in one document. */
export function toPlainSchema(schema: object): UnknownRecord {
  return cloneJson({ ...schema, $id: undefined })
}

const methods = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace', 'query']

export function listOperations(document: UnknownRecord): UnknownRecord[] {
  return Object.values(asRecord(document.paths))
    .map(asRecord)
    .flatMap((item) => [
      ...methods.map((method) => item[method]),
      ...Object.values(asRecord(item.additionalOperations))
    ])
    .filter(isRecord)
}

export function listBranches(schema: unknown): unknown[] {
  return isRecord(schema) && Array.isArray(schema.anyOf) && Object.keys(schema).length === 1
    ? schema.anyOf
    : [schema]
}

/** An `anyOf` of the distinct schemas, or the only one. */
export function joinSchemas(schemas: unknown[]): unknown {
  const distinct = new Map(schemas.flatMap(listBranches).map((schema) => [JSON.stringify(schema), schema]))
  return distinct.size === 1 ? [...distinct.values()][0] : { anyOf: [...distinct.values()] }
}

/** Under these keywords, a key is a name that the app chose, and not a keyword. */
const holdsNames = new Set([
  'properties',
  'patternProperties',
  'definitions',
  '$defs',
  'schemas',
  'headers',
  'responses',
  'dependencies'
])
const holdsData = new Set(['example', 'examples', 'default', 'enum', 'const'])

/** Calls `edit` on every object that may be a schema, outermost first. */
export function editSchemas(node: unknown, edit: (schema: UnknownRecord) => void): void {
  if (Array.isArray(node)) return node.forEach((item) => editSchemas(item, edit))
  if (!isRecord(node)) return
  edit(node)
  for (const [key, value] of Object.entries(node)) {
    if (holdsData.has(key) || key.startsWith('x-')) continue
    editSchemas(holdsNames.has(key) && isRecord(value) ? Object.values(value) : value, edit)
  }
}

/** Rewrites a schema for OpenAPI 3.0 or Swagger 2, which lack parts of JSON Schema. What they cannot say is dropped. */
export function downgrade(root: unknown, dialect: '2' | '3.0'): void {
  editSchemas(root, (schema) => {
    if ('const' in schema) schema.enum = [schema.const]
    if (Array.isArray(schema.examples)) schema.example = schema.examples[0]
    if (isRecord(schema.patternProperties))
      schema.additionalProperties = Object.values(schema.patternProperties)[0]
    for (const [exclusive, bound] of [
      ['exclusiveMinimum', 'minimum'],
      ['exclusiveMaximum', 'maximum']
    ] as const) {
      if (typeof schema[exclusive] === 'number')
        Object.assign(schema, { [bound]: schema[exclusive], [exclusive]: true })
    }
    for (const keyword of ['const', 'examples', 'patternProperties', 'propertyNames', '$id', '$schema'])
      delete schema[keyword]
    if (Array.isArray(schema.items)) Object.assign(schema, { items: {}, additionalItems: undefined })

    if (schema.type === 'null' || Array.isArray(schema.type)) {
      const listed = [schema.type].flat() as string[]
      const types = listed.filter((type) => type !== 'null')
      schema.type = types.length === 1 ? types[0] : undefined
      if (types.length > 1) schema.anyOf ??= types.map((type) => ({ type }))
      if (types.length === 0) schema.enum = [null]
      if (types.length < listed.length) schema.nullable = true
    }
    if (dialect === '2') for (const keyword of ['anyOf', 'oneOf', 'not', 'nullable']) delete schema[keyword]
  })
}
