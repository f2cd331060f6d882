// Asks the app's router which methods a path has.
import type { FastifyInstance, FastifyRequest } from 'fastify'
import { recordOf } from '../problem/values.js'
import { routerOptionsOf } from '../unknown-paths.js'
import { attempt } from './exchange.js'

/** The value of `Allow`: the other methods for which the router has a route at the request's path. */
export function otherMethods(request: FastifyRequest): string | undefined {
  const { server, method: refused } = request
  // A GET route answers HEAD too.
  const twin = refused === 'GET' && !request.is404 ? 'HEAD' : refused
  const { methods, constraints: strategies } = routerOf(server)
  const url = withoutQuery(request.url, server)
  return attempt(request, 'Looking for other methods', () => {
    const constraints: Record<string, unknown> = {}
    for (const [name, derive] of strategies) constraints[name] = derive(request.raw)

    let allowed = ''
    for (const method of methods) {
      const route =
        method === refused || method === twin ? null : server.findRoute({ method, url, constraints })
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

export function withoutQuery(url: string, server: FastifyInstance): string {
  const end = url.search(routerOf(server).pathEnd)
  return end < 0 ? url : url.slice(0, end)
}
