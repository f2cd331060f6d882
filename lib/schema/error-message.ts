// The `errorMessage` keyword, with the meaning that ajv-errors gives it.
import { cut, isRecord, textOf } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import { valueAtPointer } from './data-pointer.js'
import type { Finding, Place } from './finding.js'
import type { SchemaObject } from './schema-graph.js'

/** `finding` is at or beneath `place`, which `schema` describes. It keeps its key, and any message from further in. */
export function applyErrorMessage(finding: Finding, schema: SchemaObject, place: Place): void {
  if (finding.text !== undefined) return
  const { errorMessage } = schema
  const template = isRecord(errorMessage)
    ? templateFor(finding, errorMessage, schema, place)
    : textOf(errorMessage)
  finding.text = template?.replace(/\$\{([^}]+)\}/g, (_, pointer: string) =>
    cut(JSON.stringify(valueAtPointer(pointer, place)) ?? 'undefined', 100)
  )
}

function templateFor(
  finding: Finding,
  messages: UnknownRecord,
  schema: SchemaObject,
  place: Place
): string | undefined {
  const { keyword, params, path, owner } = finding
  if (owner === schema) {
    const message = messages[keyword]
    const forKeyword = textOf(message) ?? entry(message, params.property ?? params.missingProperty)
    return forKeyword ?? textOf(messages._)
  }
  const step = path[place.depth]
  return entry(typeof step === 'number' ? messages.items : messages.properties, step) ?? textOf(messages._)
}

function entry(messages: unknown, key: unknown): string | undefined {
  if (typeof messages !== 'object' || messages === null || key === undefined) return undefined
  return textOf((messages as UnknownRecord)[key as string])
}
