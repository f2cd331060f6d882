// Reads the schema that an app gives for a problem's extension members.
import { isRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { isStandardMember } from './problem.js'

interface StandardJsonSchema {
  '~standard'?: { jsonSchema?: Record<'input' | 'output', (options: { target: string }) => unknown> }
}

/** Zod writes itself as JSON Schema. A schema of TypeBox is that already. */
export function toJsonSchema(given: unknown, side: 'input' | 'output' = 'output'): unknown {
  return (
    (given as StandardJsonSchema | null | undefined)?.['~standard']?.jsonSchema?.[side]({
      target: 'draft-07'
    }) ?? given
  )
}

export const isCommonMember = (name: string): boolean => isStandardMember(name) || name === 'traceId'

/** `caller` is the name of the function that was given the schema, for the error that a wrong one causes. */
export function readExtensionsSchema(given: unknown, caller: string): UnknownRecord {
  const schema = toJsonSchema(given)
  if (!isRecord(schema) || !isRecord(schema.properties))
    throw new TypeError(`${caller}: "extensions" must be an object schema with properties.`)
  const taken = Object.keys(schema.properties).find(isCommonMember)
  if (taken)
    throw new TypeError(`${caller}: "extensions" cannot declare "${taken}", which every problem has.`)
  return schema
}
