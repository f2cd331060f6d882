// Helpers that copy, join and edit the schemas in an OpenAPI document.
import { listChildren } from '../data/schema-keywords.js'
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

export function listOperations(document: UnknownRecord): { method: string; operation: UnknownRecord }[] {
  return Object.values(asRecord(document.paths))
    .map(asRecord)
    .flatMap((item) => [
      ...methods.map((method) => [method, item[method]] as const),
      ...Object.entries(asRecord(item.additionalOperations))
    ])
    .flatMap(([method, operation]) =>
      isRecord(operation) ? { method: method.toUpperCase(), operation } : []
    )
}

/** Whether `problemResponses` made this schema from a declared problem. */
export function isDeclaredProblemSchema(schema: unknown): boolean {
  const { type, traceId } = asRecord(asRecord(schema).properties)
  return Array.isArray(asRecord(type).enum) && traceId !== undefined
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

/** Calls `edit` on every object that may be a schema, outermost first. */
export function editSchemas(node: unknown, edit: (schema: UnknownRecord) => void): void {
  if (Array.isArray(node)) return node.forEach((item) => editSchemas(item, edit))
  if (!isRecord(node)) return
  edit(node)
  for (const key of Object.keys(node)) if (!key.startsWith('x-')) editSchemas(listChildren(node, key), edit)
}
