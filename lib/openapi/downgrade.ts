// Rewrites a JSON Schema for OpenAPI 3.0 or Swagger 2, which lack parts of it. What they cannot say is dropped, so
// that the schema still allows every value which it allowed before.
import { asRecord, isRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { editSchemas } from './schema-tools.js'

export type OldDialect = '2' | '3.0'

/** All keywords of a schema in Swagger 2, and in OpenAPI 3.0. Any other makes the document invalid. */
const inSwagger2 =
  '$ref title description type format default enum required properties additionalProperties items allOf multipleOf ' +
  'minimum maximum exclusiveMinimum exclusiveMaximum minLength maxLength pattern minItems maxItems uniqueItems ' +
  'minProperties maxProperties readOnly example externalDocs xml'
const knownKeywords = {
  2: new Set(inSwagger2.split(' ')),
  '3.0': new Set(`${inSwagger2} anyOf oneOf not nullable discriminator writeOnly deprecated`.split(' '))
}

export function downgrade(root: unknown, dialect: OldDialect): void {
  editSchemas(root, (schema) => {
    // This comes first, because it can merge a branch into the schema.
    foldNullBranch(schema)
    if ('const' in schema) schema.enum = [schema.const]
    if (Array.isArray(schema.examples)) schema.example = schema.examples[0]
    // Only the first pattern is kept, as @fastify/swagger does. With several, that can refuse a valid value.
    if (isRecord(schema.patternProperties))
      schema.additionalProperties = Object.values(schema.patternProperties)[0]
    for (const [exclusive, bound] of [
      ['exclusiveMinimum', 'minimum'],
      ['exclusiveMaximum', 'maximum']
    ] as const) {
      if (typeof schema[exclusive] === 'number')
        Object.assign(schema, { [bound]: schema[exclusive], [exclusive]: true })
    }
    if (Array.isArray(schema.items) || schema.prefixItems) schema.items = {}
    replaceBooleanSchemas(schema)
    splitTypes(schema)
    if (schema.type === 'array') schema.items ??= {}
    if (Array.isArray(schema.required) && schema.required.length === 0) delete schema.required
    // In OpenAPI 3.0, `nullable` does not override an `enum`.
    if (schema.nullable && Array.isArray(schema.enum) && !schema.enum.includes(null)) schema.enum.push(null)

    // Swagger 2 has no `null`, so a nullable value can only be left without a type.
    if (dialect === '2' && schema.nullable)
      for (const keyword of ['type', 'format', 'enum']) delete schema[keyword]
    for (const keyword of Object.keys(schema))
      if (!knownKeywords[dialect].has(keyword) && !keyword.startsWith('x-')) delete schema[keyword]
  })
}

/** Only `additionalProperties` may be `true` or `false`. */
function replaceBooleanSchemas(schema: UnknownRecord): void {
  if (typeof schema.items === 'boolean') schema.items = {}
  const properties = asRecord(schema.properties)
  for (const name in properties) if (typeof properties[name] === 'boolean') properties[name] = {}
}

const isNullSchema = (schema: unknown): boolean => asRecord(schema).type === 'null'

/** Turns `anyOf: [X, { type: 'null' }]` into X with `nullable`, which OpenAPI 3.0 allows only beside a `type`. */
function foldNullBranch(schema: UnknownRecord): void {
  const keyword = ['anyOf', 'oneOf'].find(
    (name) => Array.isArray(schema[name]) && schema[name].some(isNullSchema)
  )
  if (!keyword) return
  const others = (schema[keyword] as unknown[]).filter((branch) => !isNullSchema(branch)).map(asRecord)
  const typed = others.find(({ type }) => typeof type === 'string')
  if (!typed) return

  typed.type = [typed.type, 'null']
  schema[keyword] = others
  if (others.length > 1) return
  delete schema[keyword]
  Object.assign(schema, { ...typed, ...schema })
}

/** OpenAPI 3.0 has one `type` for a schema, and no type `null`. */
function splitTypes(schema: UnknownRecord): void {
  if (schema.type !== 'null' && !Array.isArray(schema.type)) return
  const listed = [schema.type].flat() as string[]
  const types = listed.filter((type) => type !== 'null')
  const nullable = types.length < listed.length ? { nullable: true } : {}
  if (types.length === 0) return void Object.assign(schema, { type: 'object', nullable: true, enum: [null] })
  if (types.length === 1) return void Object.assign(schema, { type: types[0], ...nullable })
  delete schema.type
  schema.anyOf ??= types.map((type) => ({
    type,
    ...nullable,
    ...(type === 'array' && { items: schema.items ?? {} })
  }))
}
