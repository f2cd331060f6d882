// Reads the schema of a declared problem's extensions, to show examples in OpenAPI and on catalog pages.
import { asRecord, asText } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'

export function listProperties(schema: Readonly<UnknownRecord> | undefined): [string, UnknownRecord][] {
  return Object.entries(asRecord(schema?.properties)).map(([name, property]) => [name, asRecord(property)])
}

export function listChoices({ anyOf, oneOf, enum: choices }: UnknownRecord): UnknownRecord[] | undefined {
  if (Array.isArray(choices)) return choices.map((choice: unknown) => ({ const: choice }))
  return [anyOf, oneOf].find(Array.isArray)?.map(asRecord)
}

export function createExampleObject(schema: Readonly<UnknownRecord> | undefined): UnknownRecord {
  return Object.fromEntries(listProperties(schema).map(([name, property]) => [name, createExample(property)]))
}

function createExample(schema: UnknownRecord): unknown {
  const given = [
    Array.isArray(schema.examples) ? (schema.examples[0] as unknown) : undefined,
    schema.example,
    schema.const,
    schema.default
  ]
  const own = given.find((value) => value !== undefined)
  const [branch] = listChoices(schema) ?? []
  if (own !== undefined || branch) return own ?? (branch ? createExample(branch) : null)

  switch ([schema.type].flat()[0]) {
    case 'object':
      return createExampleObject(schema)
    case 'array':
      return [createExample(asRecord(schema.items))]
    case 'integer':
    case 'number':
      return typeof schema.minimum === 'number' && schema.minimum > 0 ? schema.minimum : 0
    case 'boolean':
      return true
    case 'string':
      return asText(schema.format) ?? 'string'
    default:
      return null
  }
}
