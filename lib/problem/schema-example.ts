// Reads the schema of a problem's extensions, for the people who read about it.
import { recordOf, textOf } from './values.js'
import type { UnknownRecord } from './values.js'

export function propertiesOf(schema: Readonly<UnknownRecord> | undefined): [string, UnknownRecord][] {
  return Object.entries(recordOf(schema?.properties)).map(([name, property]) => [name, recordOf(property)])
}

export function choicesOf({ anyOf, oneOf, enum: choices }: UnknownRecord): UnknownRecord[] | undefined {
  if (Array.isArray(choices)) return choices.map((choice: unknown) => ({ const: choice }))
  return [anyOf, oneOf].find(Array.isArray)?.map(recordOf)
}

export function exampleObject(schema: Readonly<UnknownRecord> | undefined): UnknownRecord {
  return Object.fromEntries(propertiesOf(schema).map(([name, property]) => [name, exampleOf(property)]))
}

function exampleOf(schema: UnknownRecord): unknown {
  const given = [
    Array.isArray(schema.examples) ? (schema.examples[0] as unknown) : undefined,
    schema.example,
    schema.const,
    schema.default
  ]
  const own = given.find((value) => value !== undefined)
  const [branch] = choicesOf(schema) ?? []
  if (own !== undefined || branch) return own ?? (branch ? exampleOf(branch) : null)

  switch ([schema.type].flat()[0]) {
    case 'object':
      return exampleObject(schema)
    case 'array':
      return [exampleOf(recordOf(schema.items))]
    case 'integer':
    case 'number':
      return typeof schema.minimum === 'number' && schema.minimum > 0 ? schema.minimum : 0
    case 'boolean':
      return true
    case 'string':
      return textOf(schema.format) ?? 'string'
    default:
      return null
  }
}
