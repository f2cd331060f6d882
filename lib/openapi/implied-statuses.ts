// The failures that a route can have without declaring them. The document lists them, and `undeclared` allows them.
import { asRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'

export interface RouteFacts {
  method: string
  hasBodySchema: boolean
  /** Whether a parameter in the path, the query or the headers can be invalid. */
  hasParameterRules: boolean
  security: unknown
  validationStatus: number
}

/** Fastify parses a body for these methods, whether or not the route has a schema for one. */
const methodsWithBody = new Set(['DELETE', 'OPTIONS', 'PATCH', 'POST', 'PUT', 'QUERY'])

/** The statuses that can have field errors, and those of plain problems. */
export function listImpliedStatuses(route: RouteFacts): { validation: number[]; plain: number[] } {
  const { method, hasBodySchema, hasParameterRules, security, validationStatus } = route
  const takesBody = hasBodySchema || methodsWithBody.has(method)
  // `{}` alone means that the route takes no credentials. Beside another requirement, wrong ones can still be refused.
  const takesCredentials =
    Array.isArray(security) && security.some((requirement) => Object.keys(asRecord(requirement)).length > 0)
  return {
    validation: [
      ...(hasBodySchema || hasParameterRules ? [validationStatus] : []),
      ...(takesBody ? [400] : [])
    ],
    plain: [...(takesBody ? [413, 415] : []), ...(takesCredentials ? [401] : []), 500]
  }
}

const nonValidatingKeys = new Set(['type', 'in', 'name', 'required', 'description'])

/** A path parameter that may be any string cannot be invalid. That is how @fastify/swagger lists one without a schema. */
export function isAnyString(rules: UnknownRecord): boolean {
  return rules.type === 'string' && Object.keys(rules).every((key) => nonValidatingKeys.has(key))
}
