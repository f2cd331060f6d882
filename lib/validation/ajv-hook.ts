// Fastify's own validators stay as they are, and alone decide what is accepted.
import type { Ajv } from '@fastify/ajv-compiler'
import type { FastifyInstance } from 'fastify'
import { serverOptionsOf } from '../fastify-internals.js'
import { recordOf } from '../problem/values.js'
import { copierOf, mayChange, SchemaGraph } from '../schema/index.js'
import type { Copy, Schema } from '../schema/index.js'
import { Hidden } from './hidden.js'

export type Validator = ((data: unknown, context?: object) => unknown) & {
  schema?: unknown
  schemaEnv?: { meta?: boolean }
  errors?: unknown
  $async?: unknown
  [sourceKey]?: Source
}

/** Where a validator came from. */
interface Source {
  ajv: Ajv
  graph: SchemaGraph
  /** What Fastify gets in its place. */
  standIn: Validator
  /** Here, since another copy of the package may be the one that asks. Not for a validator that changes nothing. */
  sentFor: typeof sentFor | undefined
}

/** By a list of errors, the value as it was before the validator refused it. */
const sentFor = (errors: unknown): { value: unknown } | undefined => Hidden.in(errors) as never

const sourceKey = Symbol.for('fastify-problem-details.validatorSource')

/** For a validator that Fastify's own AJV compiled. */
export function sourceOf(validator: Validator): Source | undefined {
  return validator[sourceKey]
}

/**
 * Teaches AJV the keyword `errorMessage`, and notes which AJV built each validator. Through `onCreate`, since
 * setting a compiler or a controller would change which one a scope inherits.
 */
export function hookAjv(fastify: FastifyInstance): void {
  const options = serverOptionsOf(fastify).ajv as { mode?: string; onCreate?: (ajv: Ajv) => void }
  const { mode, onCreate } = options
  if (mode === 'JTD') return
  options.onCreate = (ajv) => {
    onCreate?.(ajv)
    if (!ajv.RULES.keywords.errorMessage) ajv.addKeyword({ keyword: 'errorMessage' })
    for (const method of ['compile', 'getSchema'] as const) {
      const original = ajv[method].bind(ajv) as (...given: unknown[]) => Validator | undefined
      ajv[method] = (...given: unknown[]) => {
        const validator = original(...given)
        return (validator && !validator.schemaEnv?.meta ? adopted(validator, ajv) : validator) as never
      }
    }
  }
}

function adopted(validator: Validator, ajv: Ajv): Validator {
  const known = sourceOf(validator)
  if (known) return known.standIn
  const graph = new SchemaGraph(validator.schema as Schema, () =>
    Object.values(ajv.schemas).map((shared) => shared?.schema)
  )
  const source: Source = { ajv, graph, standIn: validator, sentFor: undefined }
  // Not enumerable, or printing a request deeply would print all of AJV.
  Object.defineProperty(validator, sourceKey, { value: source })
  const { coerceTypes, useDefaults, removeAdditional } = ajv.opts
  if ((coerceTypes || useDefaults || removeAdditional) && mayChange(graph.root, ajv))
    source.standIn = keepingWhatWasSent(validator, source)
  return source.standIn
}

function keepingWhatWasSent(validator: Validator, source: Source): Validator {
  source.sentFor = sentFor
  let copy: Copy | undefined | null = null

  function standIn(this: unknown, data: unknown, context?: object): unknown {
    if (copy === null) copy = copierOf(source.graph, source.ajv)
    if (!copy) return validator.call(this, data, context)
    const value = copy(data)
    const result = validator.call(this, data, context)
    if (result === false) stamp(validator, value)
    else if (result instanceof Promise)
      result.catch((error: unknown) => recordOf(error).ajv === true && stamp(recordOf(error), value))
    return result
  }
  // So that `schema` and the rest are the validator's own. Fastify takes `errors: null` for a pass, so no write may hide them.
  return Object.defineProperty(Object.setPrototypeOf(standIn, validator) as Validator, 'errors', {
    get: () => validator.errors,
    set: (errors: unknown) => (validator.errors = errors)
  })
}

/** On a new list, since AJV passes on that of a keyword, which may give the same one to every request. */
function stamp(holder: { errors?: unknown }, value: unknown): void {
  if (Array.isArray(holder.errors)) holder.errors = Hidden.put(holder.errors.slice(), { value })
}
