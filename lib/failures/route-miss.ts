import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import { statusProblem } from '../problem/problem.js'
import type { ProblemDetails } from '../problem/problem.js'
import { recordOf, textOf } from '../problem/values.js'
import { appOf, scopeOf, settingsOf } from '../scope.js'
import { attempt } from '../send/exchange.js'
import { routerOptionsOf } from '../unknown-paths.js'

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
    settingsOf(scopeOf(request)).methodNotAllowed &&
    !appOf(server).routes.hasCalledNotFound(request) &&
    allowedMethods(request, method)
  if (!allowed) return statusProblem(404, `No route matches ${method} ${path}.`)
  reply.header('allow', allowed)
  return statusProblem(405, `The method ${method} is not allowed for ${path}.`)
}

/** The value of `Allow`: the methods but `refused` for which the router has a route at the request's path. */
export function allowedMethods(request: FastifyRequest, refused: string): string | undefined {
  const { server } = request
  const { methods, constraints: strategies } = routerOf(server)
  const url = withoutQuery(request.url, server)
  return attempt(request, 'Looking for other methods', () => {
    const constraints: Record<string, unknown> = {}
    for (const [name, derive] of strategies) constraints[name] = derive(request.raw)

    let allowed = ''
    for (const method of methods) {
      const route = method === refused ? null : server.findRoute({ method, url, constraints })
      // The router answers a malformed URL or an over-long parameter with a stand-in, which has no query.
      if (route?.searchParams && !('*' in route.params)) allowed += allowed ? `, ${method}` : method
    }
    return allowed
  })
}

type Derive = (request: FastifyRequest['raw']) => unknown

interface Router {
  methods: string[]
  pathEnd: RegExp
  constraints: [name: string, derive: Derive][]
}

const routers = new WeakMap<FastifyInstance, Router>()

function routerOf(server: FastifyInstance): Router {
  let router = routers.get(server)
  if (!router) {
    const { useSemicolonDelimiter, constraints } = routerOptionsOf(server)
    const strategies = new Map<string, Derive>([
      ['host', ({ headers }) => headers.host ?? headers[':authority']],
      ['version', ({ headers }) => headers['accept-version']]
    ])
    for (const strategy of Object.values(recordOf(constraints)) as {
      name: string
      deriveConstraint: Derive
    }[]) {
      // One that takes a callback cannot answer in time.
      if (strategy.deriveConstraint.length < 3)
        strategies.set(strategy.name, (raw) => strategy.deriveConstraint(raw))
    }
    router = {
      methods: server.supportedMethods.toSorted(),
      pathEnd: useSemicolonDelimiter === true ? /[?#;]/ : /[?#]/,
      constraints: [...strategies].filter(([name]) => server.hasConstraintStrategy(name))
    }
    routers.set(server, router)
  }
  return router
}

function withoutQuery(url: string, server: FastifyInstance): string {
  const end = url.search(routerOf(server).pathEnd)
  return end < 0 ? url : url.slice(0, end)
}
