// Asks the app's router which methods a path has.
import { inspect } from 'node:util'
import type { FastifyInstance, FastifyRequest } from 'fastify'
import { recordOf } from '../problem/values.js'
import { appOf } from '../scope.js'
import { routerOptionsOf } from '../unknown-paths.js'
import { attempt } from './exchange.js'

type Constraints = Record<string, unknown>

/** The value of `Allow`: the other methods for which the router has a route at the request's path. */
export function otherMethods(request: FastifyRequest): string | undefined {
  const { server, method: refused } = request
  // A GET route answers HEAD too.
  const twin = refused === 'GET' && !request.is404 ? 'HEAD' : refused
  const url = withoutQuery(request.url, server)
  return attempt(request, 'Looking for other methods', () => {
    const constraints = constraintsOf(request)
    return routerOf(server)
      .methods.filter(
        (method) => method !== refused && method !== twin && hasRoute(server, method, url, constraints)
      )
      .join(', ')
  })
}

/** Whether the request's method has a route at this path, which asks for another version or other headers. */
export function missesConstraint(request: FastifyRequest): boolean {
  const { server, method } = request
  const url = withoutQuery(request.url, server)
  const found = attempt(request, 'Looking for other constraints', () => {
    const sent = constraintsOf(request)
    // Each host has resources of its own, so the host stays as it was sent.
    return [{ version: '*' }, ...appOf(server).routeConstraints.values()].some((wanted) =>
      hasRoute(server, method, url, { ...sent, ...wanted, host: sent.host })
    )
  })
  return found === true
}

/** Collects the constraints that routes ask for. The router can be asked about given values, but lists none. */
export function collectRouteConstraints(root: FastifyInstance): void {
  root.addHook('onRoute', ({ constraints }) => {
    const wanted = { ...constraints, host: undefined }
    if (constraints) appOf(root).routeConstraints.set(inspect(wanted), wanted)
  })
}

function constraintsOf({ server, raw }: FastifyRequest): Constraints {
  const constraints: Constraints = {}
  for (const [name, derive] of routerOf(server).constraints) constraints[name] = derive(raw)
  return constraints
}

function hasRoute(server: FastifyInstance, method: string, url: string, constraints: Constraints): boolean {
  const route = server.findRoute({ method, url, constraints })
  // The router answers a malformed URL or an over-long parameter with a stand-in, which has no query.
  return route?.searchParams !== undefined && !('*' in route.params)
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
