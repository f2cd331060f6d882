// `fastify.mapError`: the app's rules for errors that know nothing of HTTP.
import type { FastifyInstance, FastifyRequest } from 'fastify'
import { asText, isRecord } from '../data/values.js'
import { getParent } from '../fastify-internals.js'
import { callIfDeclared, isProblemType } from '../problem/define-problem.js'
import type { ProblemSource } from '../problem/field-errors.js'
import { isErrorStatus } from '../problem/statuses.js'
import { getScope } from '../scope.js'
import { runGuarded } from '../send/request-context.js'

export type ErrorClass<Instance> = abstract new (...parameters: never[]) => Instance

/** Says what to send for an error: a status, or a problem. Returning `undefined` passes the error to the next mapping. */
export type ErrorMapper<Thrown> = (
  error: Thrown,
  request: FastifyRequest
) => ProblemSource | number | undefined

/** A class of errors, or an error's `code`. */
export type ErrorMatch = string | number | ErrorClass<unknown>

/** What a mapping's function is given for a class or a code. */
export type Matched<Match> =
  Match extends ErrorClass<infer Instance> ? Instance : Error & Record<string, unknown>

interface Mapping {
  matches: ErrorMatch[]
  to: number | ErrorMapper<unknown>
}

const mappingsKey = Symbol.for('fastify-problem-details.mappings')

type Scope = FastifyInstance & { [mappingsKey]?: Mapping[] }

/** The mappings that were declared in this very scope, without those that it inherits. */
function getScopeMappings(scope: Scope): Mapping[] {
  return (Object.hasOwn(scope, mappingsKey) && scope[mappingsKey]) || []
}

export function mapError(this: Scope, match: unknown, to: unknown): FastifyInstance {
  const matches = [match].flat()
  if (matches.length === 0 || !matches.every(isErrorMatch))
    throw new TypeError('mapError: "match" must be a class or an error code, or a list of those.')
  this[mappingsKey] = [...getScopeMappings(this), { matches, to: readTarget(to) }]
  return this
}

function isErrorMatch(match: unknown): match is ErrorMatch {
  return (
    asText(match) !== undefined ||
    Number.isFinite(match) ||
    (typeof match === 'function' && Boolean(match.prototype))
  )
}

function readTarget(to: unknown): Mapping['to'] {
  if (isErrorStatus(to)) return to
  if (typeof to !== 'function')
    throw new TypeError(
      'mapError: "to" must be a status from 400 to 599, or a function, or a declared problem.'
    )
  if (!isProblemType(to)) return to as ErrorMapper<unknown>

  const required = to.extensions?.required
  if (Array.isArray(required) && required.length > 0)
    throw new TypeError(
      `mapError: "to" needs the members ${required.join(', ')}. Give a function that supplies them.`
    )
  // It is called without the thrown value, whose members it would send.
  return () => callIfDeclared(to)
}

function isMatch(error: unknown, match: ErrorMatch): boolean {
  if (typeof match === 'function') return error instanceof match
  return isRecord(error) && (error.code === match || error.code === String(match))
}

/** The result of the first mapping that takes the error. The innermost scope comes first, then the order of declaration. */
export function applyMappings(error: unknown, request: FastifyRequest): ProblemSource | undefined {
  for (let scope: Scope | undefined = getScope(request); scope?.[mappingsKey]; scope = getParent(scope)) {
    for (const { matches, to } of getScopeMappings(scope)) {
      if (!matches.some((match) => isMatch(error, match))) continue
      if (typeof to === 'number') return { status: to }

      // `null` means that the function passed the error on, and `undefined` that it threw.
      const source = runGuarded(request, 'A mapError function', () => to(error, request) ?? null)
      if (typeof source === 'number') return { status: source }
      if (source !== null) return source ?? { status: 500 }
    }
  }
  return undefined
}
