import type { FastifyReply } from 'fastify'
import { recordOf, textOf } from '../problem/values.js'
import { appOf, hasCalledNotFound, scopeOf, settingsOf } from '../scope.js'
import { missesConstraint, otherMethods, withoutQuery } from '../send/allow.js'
import type { Failure } from '../send/prepare.js'
import { ownProblem } from '../send/translate.js'

/** A hook can answer a request without a route too, but only Fastify's handler names its method and URL. */
export function isFastifysNotFound({ request, statusCode }: FastifyReply, body: unknown): boolean {
  if (statusCode !== 404 || !appOf(request.server).routes.hasDefaultNotFoundHandler(request)) return false
  return textOf(recordOf(body).message)?.includes(`${request.method}:${request.url}`) === true
}

/** A 404, or a 405 with `Allow` where the path exists under other methods. */
export function routeMiss(reply: FastifyReply): Failure {
  const { request } = reply
  const { method, server } = request
  const path = withoutQuery(request.originalUrl, server)
  const allowed =
    settingsOf(scopeOf(request)).methodNotAllowed && !hasCalledNotFound(request) && otherMethods(request)
  if (!allowed || missesConstraint(request))
    return ownProblem(404, { key: 'noRoute', facts: { method, path } })
  reply.header('allow', allowed)
  return ownProblem(405, { key: 'wrongMethod', facts: { method, path } })
}
