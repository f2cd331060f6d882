import type { FastifyReply, FastifyRequest } from 'fastify'
import type { Settings } from '../options.js'
import { statusProblem } from '../problem/problem.js'
import type { ProblemDetails } from '../problem/problem.js'

/** A 404, or a 405 with `Allow` where the path exists under other methods. */
export function routeMissProblem(reply: FastifyReply, settings: Settings): ProblemDetails {
  const { request } = reply
  const { method } = request
  const path = pathOf(request)
  const allowed = settings.methodNotAllowed ? otherMethods(request).sort().join(', ') : ''
  if (!allowed) return statusProblem(404, `No route matches ${method} ${path}.`)
  reply.header('allow', allowed)
  return statusProblem(405, `The method ${method} is not allowed for ${path}.`)
}

function pathOf({ originalUrl, server }: FastifyRequest): string {
  const { useSemicolonDelimiter, routerOptions } = server.initialConfig as Record<string, unknown> & {
    routerOptions?: { useSemicolonDelimiter?: boolean }
  }
  const end = originalUrl.search(
    useSemicolonDelimiter || routerOptions?.useSemicolonDelimiter ? /[?#;]/ : /[?#]/
  )
  return end < 0 ? originalUrl : originalUrl.slice(0, end)
}

function otherMethods(request: FastifyRequest): string[] {
  const { server, url, headers } = request
  const constraints = { host: headers.host ?? headers[':authority'], version: headers['accept-version'] }
  const find = (method: string): { params: object } | null =>
    server.findRoute({ method, url, constraints } as Parameters<typeof server.findRoute>[0])

  const methods = server.supportedMethods.filter((method) => {
    const route = method === request.method ? null : find(method)
    return route !== null && !('*' in route.params)
  })
  // A route for the request's own method has called `reply.callNotFound()`, and that stays a 404.
  return methods.length > 0 && find(request.method) === null ? methods : []
}
