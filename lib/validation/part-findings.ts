// The errors of one part of a request, from its validator and from an inspection of its schema.
import type { FastifyRequest } from 'fastify'
import type { RequestPart } from '../problem/field-errors.js'
import { pointerTo } from '../problem/field-key.js'
import { isRecord } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import { attempt } from '../send/exchange.js'
import { boundedCopy, tooLarge } from './bounded-copy.js'
import { ajvSetupOf } from './compiler-hook.js'
import { isUnion, isWithin } from './finding.js'
import type { Finding } from './finding.js'
import { inspect } from './inspection.js'
import type { Inspected } from './inspection.js'
import { reportedEntries, reportedFindings } from './reported.js'
import { SchemaGraph } from './schema-graph.js'
import { ValueChecks } from './value-checks.js'
import type { AjvSetup } from './value-checks.js'

type Validator = ((data: unknown) => unknown) & { schema?: unknown; errors?: unknown; $async?: unknown }

const nothing: Inspected = { findings: [], isComplete: true }

/** `refusal` is what Fastify got from this part's validator. The parts after that one have none. */
export function partFindings(
  request: FastifyRequest,
  part: RequestPart,
  limit: number,
  refusal?: UnknownRecord
): Inspected {
  const validator = validatorOf(request, part)
  if (!validator && !refusal) return nothing
  const data = (part === 'querystring' ? request.query : request[part]) ?? null
  const copy = boundedCopy(data)
  const setup = validator && ajvSetupOf(validator)
  const inspectWith = (checks: ValueChecks, graph: SchemaGraph | undefined, value: unknown): Inspected =>
    (graph && value !== tooLarge && inspect(value, graph, checks, limit)) || {
      findings: [],
      isComplete: false
    }

  if (setup) {
    const inspected = attempt(request, 'Listing the validation errors', () =>
      inspectWith(checksFor(setup, !validator.$async), graphOf(request, part, validator), copy)
    ) ?? { findings: [], isComplete: false }
    if (!refusal || inspected.findings.length >= limit || hasPlaceOf(inspected, refusal)) return inspected
    // Fastify's own error is added where the inspection has nothing to say about its place.
    const unexplained = reported(refusal, data, limit).findings.filter(
      ({ path }) => !inspected.findings.some((finding) => isWithin(finding.path, path))
    )
    return unexplained.length > 0
      ? { ...inspected, findings: [...unexplained, ...inspected.findings] }
      : inspected
  }

  // The app's own validator says what is wrong. Where it reads JSON Schema, the inspection only words that.
  if (!refusal && copy === tooLarge) return { findings: [], isComplete: false }
  const result = refusal ?? (validator && attempt(request, 'A validator', () => verdictOf(validator, copy)))
  if (!result) return nothing
  const own = reported(result, data, limit)
  const graph = validator && graphOf(request, part, validator)
  if (!graph) return own
  try {
    const checks = checksFor(part === 'body' ? exactTypes : coercedTypes, false)
    return { ...own, findings: reworded(own.findings, inspectWith(checks, graph, copy).findings) }
  } catch {
    // A schema that only the app's validator understands keeps that validator's words.
    return own
  }
}

/** The usual case, told without parsing: Fastify has one error, and the inspection's first is in its place. */
function hasPlaceOf({ findings: [first] }: Inspected, { validation }: UnknownRecord): boolean {
  if (!first || !Array.isArray(validation) || validation.length !== 1) return false
  const { keyword, instancePath } = validation[0] as UnknownRecord
  const path = keyword === 'required' ? first.path.slice(0, -1) : first.path
  return keyword === first.keyword && instancePath === pointerTo(path)
}

function validatorOf(request: FastifyRequest, part: RequestPart): Validator | undefined {
  const found: unknown = request.getValidationFunction(part)
  return (isRecord(found) ? found[mediaTypeOf(request)] : found) as Validator | undefined
}

function mediaTypeOf({ headers }: FastifyRequest): string {
  return headers['content-type']?.split(';', 1)[0]?.trim().toLowerCase() ?? ''
}

/** Asks a validator that Fastify did not reach. An async one is not asked: it may have side effects. */
function verdictOf(validator: Validator, data: unknown): unknown {
  if (validator.$async || validator.constructor.name === 'AsyncFunction') return undefined
  const result = validator(data)
  if (result instanceof Promise) return void result.catch(() => {})
  return result === false ? validator.errors : isRecord(result) && result.error
}

function reported(result: unknown, data: unknown, limit: number): Inspected {
  const entries = reportedEntries(result)
  // Room for the branch errors that unions are about to drop.
  const kept = limit * 5 + 100
  return { findings: reportedFindings(entries.slice(0, kept), data), isComplete: entries.length <= kept }
}

function reworded(own: Finding[], inspected: Finding[]): Finding[] {
  return own.flatMap((finding) => {
    if (finding.text !== undefined) return finding
    const matches = inspected.filter(
      ({ path }) => (path.length === finding.path.length || isUnion(finding)) && isWithin(path, finding.path)
    )
    return matches.length > 0 ? matches : finding
  })
}

const exactTypes: AjvSetup = {
  customOptions: { coerceTypes: false, removeAdditional: false, useDefaults: false, $data: true }
}
const coercedTypes: AjvSetup = { customOptions: { ...exactTypes.customOptions, coerceTypes: 'array' } }

const withCustomKeywords = new WeakMap<AjvSetup, ValueChecks>()
const withoutCustomKeywords = new WeakMap<AjvSetup, ValueChecks>()

function checksFor(setup: AjvSetup, runsCustom: boolean): ValueChecks {
  const known = runsCustom ? withCustomKeywords : withoutCustomKeywords
  let checks = known.get(setup)
  if (!checks) known.set(setup, (checks = new ValueChecks(setup, runsCustom)))
  return checks
}

const graphs = new WeakMap<Validator, SchemaGraph | undefined>()

function graphOf(request: FastifyRequest, part: RequestPart, validator: Validator): SchemaGraph | undefined {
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
