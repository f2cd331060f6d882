// The `undeclared` option: what happens to a problem that its route does not declare.
import type { FastifyRequest } from 'fastify'
import { truncate } from '../data/values.js'
import { findBreach } from '../openapi/undeclared.js'
import { isCommonMember } from '../problem/extensions.js'
import type { Failure } from '../problem/failure.js'
import { createStatusProblem } from '../problem/problem.js'
import type { ProblemDetails } from '../problem/problem.js'
import type { Settings } from '../settings.js'
import type { FinishedProblem } from './finish.js'
import { getTraceId, runGuarded } from './request-context.js'

/** An app can take a problem's `type` from outside, so each route warns of only so many kinds. */
const maxKinds = 100

const kindsByRoute = new WeakMap<object, Set<string>>()

/** Call this before the failure is finished, which adds members that are not the app's. */
export function createReview(
  request: FastifyRequest,
  { problem: given, problemType, cause }: Failure,
  { undeclared, validation }: Settings
): (finished: FinishedProblem) => Failure | undefined {
  const ownNames = new Set(Object.keys(given).filter((name) => !isCommonMember(name)))

  return ({ json }) =>
    runGuarded(request, 'The undeclared option', () => {
      const sent = JSON.parse(json) as ProblemDetails
      const members = Object.fromEntries(Object.entries(sent).filter(([name]) => ownNames.has(name)))
      const advice = findBreach(request, sent, members, problemType, validation.status)
      if (advice === undefined) return undefined

      const { config, url } = request.routeOptions
      const kind = `${sent.status} of the type ${truncate(sent.type, 200)}`
      const text = `${request.method} ${url} does not declare this ${kind}. ${advice}`
      if (undeclared === 'fail')
        return { problem: createStatusProblem(500, text), cause: cause && { error: cause.error } }

      const kinds = kindsByRoute.get(config) ?? new Set()
      if (kinds.has(kind) || kinds.size >= maxKinds) return undefined
      kindsByRoute.set(config, kinds.add(kind))
      return void request.log.warn(
        { traceId: getTraceId(request), route: { method: request.method, url } },
        text
      )
    })
}
