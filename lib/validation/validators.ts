// A route's validators, and what is built once for each.
import type { FastifyRequest } from 'fastify'
import type { RequestPart } from '../problem/field-errors.js'
import { isRecord } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import { ajvSetupOf } from './compiler-hook.js'
import { SchemaGraph } from '../schema/schema-graph.js'
import { ValueChecks } from '../schema/value-checks.js'
import type { AjvSetup } from '../schema/value-checks.js'

export type Validator = ((data: unknown) => unknown) & {
  schema?: unknown
  errors?: unknown
  $async?: unknown
}

export function validatorOf(request: FastifyRequest, part: RequestPart): Validator | undefined {
  const found: unknown = request.getValidationFunction(part)
  return (isRecord(found) ? found[mediaTypeOf(request)] : found) as Validator | undefined
}

const withCustomKeywords = new WeakMap<AjvSetup, ValueChecks>()
const withoutCustomKeywords = new WeakMap<AjvSetup, ValueChecks>()

export function checksFor(setup: AjvSetup, runsCustom: boolean): ValueChecks {
  const known = runsCustom ? withCustomKeywords : withoutCustomKeywords
  let checks = known.get(setup)
  if (!checks) known.set(setup, (checks = new ValueChecks(setup, runsCustom)))
  return checks
}

const graphs = new WeakMap<Validator, SchemaGraph | undefined>()

export function graphOf(
  request: FastifyRequest,
  part: RequestPart,
  validator: Validator
): SchemaGraph | undefined {
  if (!graphs.has(validator)) {
    const { server } = request
    const schema = validator.schema ?? declaredSchema(request, part)
    // Zod's and Joi's schemas are class instances.
    const isJsonSchema =
      typeof schema === 'boolean' ||
      (isRecord(schema) && (ajvSetupOf(validator) || schema.constructor === Object))
    graphs.set(
      validator,
      isJsonSchema ? new SchemaGraph(schema, () => Object.values(server.getSchemas())) : undefined
    )
  }
  return graphs.get(validator)
}

function declaredSchema(request: FastifyRequest, part: RequestPart): unknown {
  const schema: unknown = request.routeOptions.schema?.[part]
  if (part !== 'body' || !isRecord(schema) || !isRecord(schema.content)) return schema
  return (schema.content[mediaTypeOf(request)] as UnknownRecord | undefined)?.schema
}

/** `request.mediaType` came with Fastify 5.9. */
function mediaTypeOf({ headers }: FastifyRequest): string {
  return (headers['content-type'] ?? '').replace(/;.*/s, '').trim().toLowerCase()
}
