// Finds the validator that a route has for one part of a request, and that validator's JSON Schema.
import type { FastifyRequest } from 'fastify'
import { asRecord, isPlainObject, isRecord } from '../data/values.js'
import type { RequestPart } from '../problem/field-errors.js'
import { assumeDialect, prepare } from '../schema-walk/index.js'
import type { PreparedSchema } from '../schema-walk/index.js'
import { getAjvSource } from './ajv-hook.js'
import type { Validator } from './ajv-hook.js'

export function getValidator(request: FastifyRequest, part: RequestPart): Validator | undefined {
  const found: unknown = request.getValidationFunction(part)
  // A body can have one validator for each media type.
  return (isRecord(found) ? found[getMediaType(request)] : found) as Validator | undefined
}

/** `request.mediaType` does the same, but only from Fastify 5.9 on. */
function getMediaType({ headers }: FastifyRequest): string {
  return (headers['content-type'] ?? '').replace(/;.*/s, '').trim().toLowerCase()
}

const appSchemas = new WeakMap<Validator, PreparedSchema | undefined>()

/** `undefined` for a validator that does not read JSON Schema, such as Zod's. */
export function getSchema(
  request: FastifyRequest,
  part: RequestPart,
  validator: Validator
): PreparedSchema | undefined {
  const source = getAjvSource(validator)
  if (source) return source.schema
  if (!appSchemas.has(validator)) appSchemas.set(validator, prepareAppSchema(request, part, validator))
  return appSchemas.get(validator)
}

function prepareAppSchema(
  request: FastifyRequest,
  part: RequestPart,
  validator: Validator
): PreparedSchema | undefined {
  const { server } = request
  const schema = validator.schema ?? getDeclaredSchema(request, part)
  // Zod's and Joi's schemas are class instances. Valibot's are plain objects that have `~run`.
  const isJsonSchema = isPlainObject(schema) && !('~run' in schema)
  if (!isJsonSchema && typeof schema !== 'boolean') return undefined
  const listSharedSchemas = (): unknown[] => Object.values(server.getSchemas())
  return prepare(schema, assumeDialect({ coerces: part !== 'body', listSharedSchemas }))
}

function getDeclaredSchema(request: FastifyRequest, part: RequestPart): unknown {
  const schema: unknown = request.routeOptions.schema?.[part]
  const { content } = asRecord(schema)
  return part === 'body' && isRecord(content) ? asRecord(content[getMediaType(request)]).schema : schema
}
