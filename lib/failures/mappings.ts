import type { FastifyInstance, FastifyRequest } from 'fastify'
import { parentOf } from '../fastify-internals.js'
import type { ProblemSource } from '../problem/field-errors.js'
import { isErrorStatus } from '../problem/statuses.js'
import { isRecord, textOf } from '../problem/values.js'
import { scopeOf } from '../scope.js'
import { attempt } from '../send/exchange.js'

export type ErrorClass<Instance> = abstract new (...parameters: never[]) => Instance

/** `undefined` passes the error to the next mapping. */
export type ErrorMapper<Thrown> = (error: Thrown, request: FastifyRequest) => ProblemSource | undefined

interface Mapping {
  match: string | number | ErrorClass<unknown>
  to: number | ErrorMapper<unknown>
}

const mappingsKey = Symbol.for('fastify-problem-details.mappings')

type Scope = FastifyInstance & { [mappingsKey]?: Mapping[] }

function ownMappings(scope: Scope): Mapping[] {
  return (Object.hasOwn(scope, mappingsKey) && scope[mappingsKey]) || []
}

export function mapError(this: Scope, match: Mapping['match'], to: Mapping['to']): FastifyInstance {
  if (!textOf(match) && !Number.isFinite(match) && !(typeof match === 'function' && match.prototype)) {
    throw new TypeError('mapError: "match" must be a class or an error code.')
  }
  if (!isErrorStatus(to) && typeof to !== 'function') {
    throw new TypeError('mapError: "to" must be a status from 400 to 599, or a function.')
  }
  this[mappingsKey] = [...ownMappings(this), { match, to }]
  return this
}

/** What the first mapping that takes `error` makes of it: innermost scope first, then in the order declared. */
export function mappedSource(error: unknown, request: FastifyRequest): ProblemSource | undefined {
  for (let scope: Scope | undefined = scopeOf(request); scope?.[mappingsKey]; scope = parentOf(scope)) {
    for (const { match, to } of ownMappings(scope)) {
      const matches =
        typeof match === 'function' ? error instanceof match : isRecord(error) && error.code === match
      if (!matches) continue
      if (typeof to === 'number') return { status: to }

      const passed = Symbol()
      const source = attempt(request, 'A mapError function', () => to(error, request) ?? passed)
      if (source !== passed) return source ?? { status: 500 }
    }
  }
  return undefined
}
