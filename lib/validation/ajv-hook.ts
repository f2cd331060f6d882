// Hooks into Fastify's AJV, to learn each validator's schema and options and to keep a refused value as it was sent.
// The validators themselves stay as they are, and they alone decide what is accepted.
import type { Ajv as RealAjv } from '@fastify/ajv-compiler'
import type { FastifyInstance } from 'fastify'
import { asRecord } from '../data/values.js'
import { getServerOptions } from '../fastify-internals.js'
import { prepare, readDialect } from '../schema-walk/index.js'
import type { Ajv, PreparedSchema } from '../schema-walk/index.js'
import { attachHidden, readHidden } from './hidden.js'

/** A route's validation function. The optional members are AJV's. */
export type Validator = ((data: unknown, context?: object) => unknown) & {
  schema?: unknown
  schemaEnv?: { meta?: boolean }
  errors?: unknown
  $async?: unknown
  [sourceKey]?: AjvSource
}

/** What the plugin knows about a validator that Fastify's own AJV compiled. */
interface AjvSource {
  schema: PreparedSchema
  /** The function that Fastify is given: the validator itself, or a wrapper that takes snapshots. */
  exposed: Validator
  /** The snapshot that belongs to a list of errors. It is a method so that another copy of the package can call it. */
  findSnapshot(errors: unknown): { value: unknown } | undefined
}

const sourceKey = Symbol.for('fastify-problem-details.ajvSource')

/** `undefined` for a validator that the app brought. */
export function getAjvSource(validator: Validator | undefined): AjvSource | undefined {
  return validator?.[sourceKey]
}

/**
 * Teaches AJV the keyword `errorMessage`, and registers each validator that it compiles. This goes through the
 * `onCreate` option, because setting a compiler or a schema controller would change which one a scope inherits.
 */
export function hookAjv(fastify: FastifyInstance): void {
  const options = getServerOptions(fastify).ajv as { mode?: string; onCreate?: (ajv: RealAjv) => void }
  const { mode, onCreate } = options
  if (mode === 'JTD') return
  options.onCreate = (ajv) => {
    onCreate?.(ajv)
    if (!ajv.RULES.keywords.errorMessage) ajv.addKeyword({ keyword: 'errorMessage' })
    for (const method of ['compile', 'getSchema'] as const) {
      const original = ajv[method].bind(ajv) as (...given: unknown[]) => Validator | undefined
      ajv[method] = (...given: unknown[]) => {
        const validator = original(...given)
        return (
          validator && !validator.schemaEnv?.meta ? registerValidator(validator, ajv) : validator
        ) as never
      }
    }
  }
}

function registerValidator(validator: Validator, ajv: Ajv): Validator {
  const known = getAjvSource(validator)
  if (known) return known.exposed
  const schema = prepare(validator.schema, readDialect(ajv, { isAsync: Boolean(validator.$async) }))
  const exposed = schema.mayChangeValues ? wrapWithSnapshots(validator, schema) : validator
  const source: AjvSource = { schema, exposed, findSnapshot: readHidden as AjvSource['findSnapshot'] }
  // Not enumerable, or printing a request deeply would print all of AJV.
  Object.defineProperty(validator, sourceKey, { value: source })
  return exposed
}

/** Takes a snapshot of each value before AJV can change it, and keeps the snapshot if AJV refuses the value. */
function wrapWithSnapshots(validator: Validator, schema: PreparedSchema): Validator {
  function validate(this: unknown, data: unknown, context?: object): unknown {
    const snapshot = schema.snapshot(data)
    const result = validator.call(this, data, context)
    if (!snapshot) return result
    if (result === false) attachSnapshot(validator, snapshot)
    else if (result instanceof Promise)
      result.catch(
        (error: unknown) => asRecord(error).ajv === true && attachSnapshot(asRecord(error), snapshot)
      )
    return result
  }
  // The wrapper inherits `schema` and the rest from the validator. `errors` must always be the validator's: if an
  // app's `errors = null` stayed on the wrapper, Fastify would take every later refusal for a pass.
  return Object.defineProperty(Object.setPrototypeOf(validate, validator) as Validator, 'errors', {
    get: () => validator.errors,
    set: (errors: unknown) => (validator.errors = errors)
  })
}

/** The snapshot goes on a copy of the list, because a custom keyword may hand AJV the same list for every request. */
function attachSnapshot(holder: { errors?: unknown }, snapshot: object): void {
  if (Array.isArray(holder.errors)) holder.errors = attachHidden(holder.errors.slice(), snapshot)
}
