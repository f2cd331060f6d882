// Builds the URL of a route from its `operationId`, for `createdAtRoute`, `acceptedAtRoute` and `redirectToRoute`.
import type { FastifyInstance, RouteOptions } from 'fastify'
import { getRoot } from '../fastify-internals.js'

const routesKey = Symbol.for('fastify-problem-details.namedRoutes')

type Scope = FastifyInstance & { [routesKey]?: Map<string, string[]> }

export function rememberRoute(this: FastifyInstance, { schema, url }: RouteOptions): void {
  const name = (schema as { operationId?: unknown } | undefined)?.operationId
  if (typeof name !== 'string') return
  const root: Scope = getRoot(this)
  const routes = (root[routesKey] ??= new Map<string, string[]>())
  routes.set(name, [...(routes.get(name) ?? []), url])
}

// The router's syntax: an escaped colon, a parameter with its optional regular expression, or a wildcard.
const placeholder = /::|(\/?):([^(./?-]+)(?:\((?:\\.|[^\\()]|\((?:\\.|[^\\()]|\([^()]*\))*\))*\))?(\?)?|\*/g

const encode = (value: unknown): string => encodeURIComponent(String(value).toWellFormed())

function countSharedSegments(url: string, prefix: string): number {
  const segments = url.split('/')
  return [...prefix.split('/'), undefined].findIndex(
    (segment, index) => segment === undefined || segment !== segments[index]
  )
}

export function buildRouteUrl(scope: Scope, name: string, params: object = {}): string {
  const candidates = scope[routesKey]?.get(name) ?? []
  // A plugin that is registered under two prefixes declares each name twice. Take the route nearest to the caller's
  // prefix.
  const [route] = candidates.toSorted(
    (one, other) => countSharedSegments(other, scope.prefix) - countSharedSegments(one, scope.prefix)
  )
  if (route === undefined) {
    throw new Error(
      `No route has the operationId "${name}". Routes are known only if declared after \`await fastify.register(problemPlugin)\`.`
    )
  }

  const unused = new Map(Object.entries(params as Record<string, string | string[] | undefined>))
  const path = route.replace(
    placeholder,
    (match, slash: string = '', param: string = '*', optional?: string) => {
      if (match === '::') return ':'
      const value = String(unused.get(param) ?? '')
      unused.delete(param)
      if (value === '' && optional) return ''
      if (value === '') throw new Error(`The route "${name}" (${route}) needs the param "${param}".`)
      // A wildcard keeps its slashes. Only a leading one is encoded, because it could make the path read as
      // `//host`.
      return slash + (param === '*' ? encode(value).replace(/(?!^)%2F/g, '/') : encode(value))
    }
  )

  // Encoding would not help, because browsers read `%2e%2e` as `..` too.
  if (/\/\.\.?(?:\/|$)/.test(path)) {
    throw new Error(`A param of the route "${name}" (${route}) is "." or "..", which leads to another path.`)
  }

  const query = [...unused].flatMap(([key, value]) =>
    [value ?? []].flat().map((item) => `${encode(key)}=${encode(item)}`)
  )
  return (path || '/') + (query.length > 0 ? `?${query.join('&')}` : '')
}
