// The `errorMessage` keyword, with the meaning that ajv-errors gives it.
import { cut, isRecord, textOf } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import type { Found } from './found.js'
import type { SchemaObject } from './graph.js'
import type { Place } from './place.js'

/** Gives the message for a finding at or beneath the place that `schema` describes. */
export function errorMessageOf(
  schema: SchemaObject
): ((finding: Found, place: Place) => string | undefined) | undefined {
  const { errorMessage } = schema
  if (errorMessage === undefined) return undefined
  return (finding, place) => {
    const template = isRecord(errorMessage)
      ? templateFor(finding, errorMessage, schema, place)
      : textOf(errorMessage)
    return template?.replace(/\$\{([^}]+)\}/g, (_, pointer: string) =>
      cut(JSON.stringify(place.valueAt(pointer)) ?? 'undefined', 100)
    )
  }
}

function templateFor(
  finding: Found,
  messages: UnknownRecord,
  schema: SchemaObject,
  { depth }: Place
): string | undefined {
  const { keyword, params, place, owner } = finding
  if (owner === schema) {
    const message = messages[keyword]
    return textOf(message) ?? entry(message, params.property ?? params.missingProperty) ?? textOf(messages._)
  }
  const step = place.depth > depth ? place.above(depth + 1).key : undefined
  return entry(typeof step === 'number' ? messages.items : messages.properties, step) ?? textOf(messages._)
}

function entry(messages: unknown, key: unknown): string | undefined {
  if (typeof messages !== 'object' || messages === null || key === undefined) return undefined
  return textOf((messages as UnknownRecord)[key as string])
}
