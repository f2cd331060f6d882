// `fastify.mapError`: the app's rules for errors that know nothing of HTTP.
import type { FastifyInstance, FastifyRequest } from 'fastify'
import { asText, isRecord } from '../data/values.js'
import { getParent } from '../fastify-internals.js'
import type { ProblemSource } from '../problem/field-errors.js'
import { isErrorStatus } from '../problem/statuses.js'
import { getScope } from '../scope.js'
import { runGuarded } from '../send/request-context.js'

export type ErrorClass<Instance> = abstract new (...parameters: never[]) => Instance

/** Says what to send for an error. Returning `undefined` passes the error to the next mapping. */
export type ErrorMapper<Thrown> = (error: Thrown, request: FastifyRequest) => ProblemSource | undefined

interface Mapping {
  match: string | number | ErrorClass<unknown>
  to: number | ErrorMapper<unknown>
}

const mappingsKey = Symbol.for('fastify-problem-details.mappings')

type Scope = FastifyInstance & { [mappingsKey]?: Mapping[] }

/** The mappings that were declared in this very scope, without those that it inherits. */
function getScopeMappings(scope: Scope): Mapping[] {
  return (Object.hasOwn(scope, mappingsKey) && scope[mappingsKey]) || []
}

export function mapError(this: Scope, match: Mapping['match'], to: Mapping['to']): FastifyInstance {
  if (!asText(match) && !Number.isFinite(match) && !(typeof match === 'function' && match.prototype)) {
    throw new TypeError('mapError: "match" must be a class or an error code.')
  }
  if (!isErrorStatus(to) && typeof to !== 'function') {
    throw new TypeError('mapError: "to" must be a status from 400 to 599, or a function.')
  }
  this[mappingsKey] = [...getScopeMappings(this), { match, to }]
  return this
}

/** The result of the first mapping that takes the error. The innermost scope comes first, then the order of declaration. */
export function applyMappings(error: unknown, request: FastifyRequest): ProblemSource | undefined {
  for (let scope: Scope | undefined = getScope(request); scope?.[mappingsKey]; scope = getParent(scope)) {
    for (const { match, to } of getScopeMappings(scope)) {
      const matches =
        typeof match === 'function' ? error instanceof match : isRecord(error) && error.code === match
      if (!matches) continue
      if (typeof to === 'number') return { status: to }

      // `null` means that the function passed the error on, and `undefined` that it threw.
      const source = runGuarded(request, 'A mapError function', () => to(error, request) ?? null)
      if (source !== null) return source ?? { status: 500 }
    }
  }
  return undefined
}
