import type { FastifyReply } from 'fastify'
import { statusProblem } from '../problem/problem.js'
import type { ProblemDetails } from '../problem/problem.js'
import { recordOf, textOf } from '../problem/values.js'
import { appOf, hasCalledNotFound, scopeOf, settingsOf } from '../scope.js'
import { otherMethods, withoutQuery } from '../send/allow.js'

/** A hook can answer a request without a route too, but only Fastify's handler names its method and URL. */
export function isFastifysNotFound({ request, statusCode }: FastifyReply, body: unknown): boolean {
  if (statusCode !== 404 || !appOf(request.server).routes.hasDefaultNotFoundHandler(request)) return false
  return textOf(recordOf(body).message)?.includes(`${request.method}:${request.url}`) === true
}

/** A 404, or a 405 with `Allow` where the path exists under other methods. */
export function routeMissProblem(reply: FastifyReply): ProblemDetails {
  const { request } = reply
  const { method, server } = request
  const path = withoutQuery(request.originalUrl, server)
  const allowed =
    settingsOf(scopeOf(request)).methodNotAllowed && !hasCalledNotFound(request) && otherMethods(request)
  if (!allowed) return statusProblem(404, `No route matches ${method} ${path}.`)
  reply.header('allow', allowed)
  return statusProblem(405, `The method ${method} is not allowed for ${path}.`)
}
