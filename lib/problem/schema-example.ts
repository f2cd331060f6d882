// Reads the schema of a declared problem's extensions, to show examples in OpenAPI and on catalog pages.
import { asRecord } from '../data/values.js'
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

/** The schema's own example if it has one, or else a plain value that keeps to its type, format and limits. */
function createExample(schema: UnknownRecord): unknown {
  const given = [
    Array.isArray(schema.examples) ? (schema.examples[0] as unknown) : undefined,
    schema.example,
    schema.const,
    schema.default
  ]
  const own = given.find((value) => value !== undefined)
  if (own !== undefined) return own
  const [branch] = listChoices(schema) ?? []
  if (branch) return createExample(branch)
  if (Array.isArray(schema.allOf))
    return createExample(Object.assign({}, ...schema.allOf.map(asRecord)) as UnknownRecord)

  switch ([schema.type].flat()[0]) {
    case 'object':
      return createExampleObject(schema)
    case 'array':
      return createExampleList(schema)
    case 'integer':
    case 'number':
      return createExampleNumber(schema)
    case 'boolean':
      return true
    case 'string':
      return (
        exampleByFormat[String(schema.format)] ??
        'string'.padEnd(Number(schema.minLength ?? 0), 's').slice(0, schema.maxLength as number | undefined)
      )
    default:
      return null
  }
}

function createExampleList({
  prefixItems,
  items,
  minItems = 1,
  maxItems = Infinity
}: UnknownRecord): unknown[] {
  const tuple = [prefixItems, items].find(Array.isArray)
  if (tuple) return tuple.map((item) => createExample(asRecord(item)))
  const length = Math.min(Math.max(Number(minItems), 1), Number(maxItems), 10)
  return Array.from({ length }, () => createExample(asRecord(items)))
}

/** The allowed number that is nearest to 0. */
function createExampleNumber({
  type,
  minimum,
  maximum,
  exclusiveMinimum,
  exclusiveMaximum,
  multipleOf
}: UnknownRecord): number {
  const lower = Math.max(Number(minimum ?? -Infinity), Number(exclusiveMinimum ?? -Infinity))
  const upper = Math.min(Number(maximum ?? Infinity), Number(exclusiveMaximum ?? Infinity))
  const step = Number(multipleOf ?? 1)
  const [above, below] = [Math.ceil(lower / step) * step, Math.floor(upper / step) * step]
  const fractions = type === 'integer' || multipleOf ? [] : [(lower + upper) / 2]
  const isAllowed = (value: number): boolean =>
    value >= lower && value <= upper && value !== exclusiveMinimum && value !== exclusiveMaximum
  const nearest = lower >= 0 ? [above, above + step] : [below, below - step]
  return [0, ...nearest, ...fractions].find(isAllowed) ?? 0
}

const exampleByFormat: Record<string, string> = {
  date: '2030-01-31',
  time: '13:45:00Z',
  'date-time': '2030-01-31T13:45:00Z',
  'iso-time': '13:45:00',
  'iso-date-time': '2030-01-31T13:45:00',
  duration: 'P3DT4H',
  email: 'user@example.com',
  hostname: 'example.com',
  ipv4: '192.0.2.1',
  ipv6: '2001:db8::1',
  uri: 'https://example.com/',
  url: 'https://example.com/',
  'uri-reference': '/example',
  'json-pointer': '/example',
  uuid: '3fa85f64-5717-4562-b3fc-2c963f66afa6',
  byte: 'ZXhhbXBsZQ=='
}
