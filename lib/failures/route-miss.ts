// From a request that no route takes to a 404 or a 405.
import type { FastifyReply } from 'fastify'
import { asRecord, asText } from '../data/values.js'
import type { Failure } from '../problem/failure.js'
import { getAppState, getScope, getSettings, hasCalledNotFound } from '../scope.js'
import { getPath, listOtherMethods, missesConstraint } from '../send/allowed-methods.js'
import { createPluginFailure } from '../send/translate.js'

/** Whether this is the body of Fastify's own 404. A hook can send a 404 too, but that does not name the method and URL. */
export function isDefaultNotFoundBody({ request, statusCode }: FastifyReply, body: unknown): boolean {
  if (statusCode !== 404 || !getAppState(request.server).routes.hasDefaultNotFoundHandler(request))
    return false
  return asText(asRecord(body).message)?.includes(`${request.method}:${request.url}`) === true
}

/** A 404, or a 405 with `Allow` if the path exists under other methods. */
export function failureFromRouteMiss({ request }: FastifyReply): Failure {
  const facts = { method: request.method, path: getPath(request.originalUrl, request.server) }
  const mayBe405 = getSettings(getScope(request)).methodNotAllowed && !hasCalledNotFound(request)
  const allow = mayBe405 && listOtherMethods(request)
  if (!allow || missesConstraint(request)) return createPluginFailure(404, { key: 'noRoute', facts })
  return { ...createPluginFailure(405, { key: 'wrongMethod', facts }), headers: { allow } }
}
