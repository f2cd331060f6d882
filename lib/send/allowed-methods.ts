// Asks the app's router which methods a path has, for a 405 and its `Allow` header.
import { inspect } from 'node:util'
import type { FastifyInstance, FastifyRequest } from 'fastify'
import { asRecord } from '../data/values.js'
import { getAppState } from '../scope.js'
import { getRouterOptions } from '../unknown-paths.js'
import { runGuarded } from './request-context.js'

type Constraints = Record<string, unknown>

/** The value of `Allow`: the other methods for which the router has a route at the request's path. */
export function listOtherMethods(request: FastifyRequest): string | undefined {
  const { server, method: refused } = request
  // If a GET route sends the 405 itself, its HEAD route would send it too.
  const alsoRefused = refused === 'GET' && !request.is404 ? 'HEAD' : refused
  const url = getPath(request.url, server)
  return runGuarded(request, 'Looking for other methods', () => {
    const constraints = deriveConstraints(request)
    return getRouterFacts(server)
      .methods.filter(
        (method) => method !== refused && method !== alsoRefused && hasRoute(server, method, url, constraints)
      )
      .join(', ')
  })
}

/** Whether the request's method has a route at this path, which asks for another version or other headers. */
export function missesConstraint(request: FastifyRequest): boolean {
  const { server, method } = request
  const url = getPath(request.url, server)
  const found = runGuarded(request, 'Looking for other constraints', () => {
    const sent = deriveConstraints(request)
    // Each host has resources of its own, so the host stays as it was sent.
    return [{ version: '*' }, ...getAppState(server).routeConstraints.values()].some((wanted) =>
      hasRoute(server, method, url, { ...sent, ...wanted, host: sent.host })
    )
  })
  return found === true
}

/** Collects the constraints that routes ask for. The router can be asked about given values, but lists none. */
export function collectRouteConstraints(root: FastifyInstance): void {
  root.addHook('onRoute', ({ constraints }) => {
    const wanted = { ...constraints, host: undefined }
    if (constraints) getAppState(root).routeConstraints.set(inspect(wanted), wanted)
  })
}

function deriveConstraints({ server, raw }: FastifyRequest): Constraints {
  const constraints: Constraints = {}
  for (const [name, derive] of getRouterFacts(server).constraints) constraints[name] = derive(raw)
  return constraints
}

function hasRoute(server: FastifyInstance, method: string, url: string, constraints: Constraints): boolean {
  const route = server.findRoute({ method, url, constraints })
  // For a malformed URL or an over-long parameter, the router gives a stand-in route, which has no `searchParams`.
  // A catch-all route, such as that of CORS, does not count.
  return route?.searchParams !== undefined && !('*' in route.params)
}

type Derive = (request: FastifyRequest['raw']) => unknown

/** What does not change between an app's requests. */
interface RouterFacts {
  methods: string[]
  pathEnd: RegExp
  constraints: [name: string, derive: Derive][]
}

const routers = new WeakMap<FastifyInstance, RouterFacts>()

function getRouterFacts(server: FastifyInstance): RouterFacts {
  let router = routers.get(server)
  if (!router) {
    const { useSemicolonDelimiter, constraints } = getRouterOptions(server)
    const strategies = new Map<string, Derive>([
      ['host', ({ headers }) => headers.host ?? headers[':authority']],
      ['version', ({ headers }) => headers['accept-version']]
    ])
    for (const strategy of Object.values(asRecord(constraints)) as {
      name: string
      deriveConstraint: Derive
    }[]) {
      // A strategy with a third parameter is asynchronous, and the answer is needed at once.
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

export function getPath(url: string, server: FastifyInstance): string {
  const end = url.search(getRouterFacts(server).pathEnd)
  return end < 0 ? url : url.slice(0, end)
}
