// A route's validators, and the schema that is prepared once for each.
import type { FastifyRequest } from 'fastify'
import type { RequestPart } from '../problem/field-errors.js'
import { isRecord, recordOf } from '../problem/values.js'
import { assumedDialect, dialectOf, PreparedSchema, SchemaGraph } from '../schema/index.js'
import { sourceOf } from './ajv-hook.js'
import type { Validator } from './ajv-hook.js'

export function validatorOf(request: FastifyRequest, part: RequestPart): Validator | undefined {
  const found: unknown = request.getValidationFunction(part)
  return (isRecord(found) ? found[mediaTypeOf(request)] : found) as Validator | undefined
}

/** `request.mediaType` came with Fastify 5.9. */
function mediaTypeOf({ headers }: FastifyRequest): string {
  return (headers['content-type'] ?? '').replace(/;.*/s, '').trim().toLowerCase()
}

const prepared = new WeakMap<Validator, PreparedSchema | null>()

/** `null` for a validator that does not read JSON Schema. */
export function schemaOf(
  request: FastifyRequest,
  part: RequestPart,
  validator: Validator
): PreparedSchema | null {
  let schema = prepared.get(validator)
  if (schema === undefined) prepared.set(validator, (schema = prepare(request, part, validator)))
  return schema
}

function prepare(request: FastifyRequest, part: RequestPart, validator: Validator): PreparedSchema | null {
  const source = sourceOf(validator)
  if (source) return new PreparedSchema(source.graph, dialectOf(source.ajv), !validator.$async)

  const { server } = request
  const schema = validator.schema ?? declaredSchema(request, part)
  // Zod's and Joi's schemas are class instances, and Valibot's are plain objects with this mark.
  const isJsonSchema = isRecord(schema) && schema.constructor === Object && !('~run' in schema)
  if (!isJsonSchema && typeof schema !== 'boolean') return null
  const graph = new SchemaGraph(schema, () => Object.values(server.getSchemas()))
  return new PreparedSchema(graph, assumedDialect(part !== 'body'), false)
}

function declaredSchema(request: FastifyRequest, part: RequestPart): unknown {
  const schema: unknown = request.routeOptions.schema?.[part]
  const { content } = recordOf(schema)
  return part === 'body' && isRecord(content) ? recordOf(content[mediaTypeOf(request)]).schema : schema
}
