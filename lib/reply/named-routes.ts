import type { FastifyInstance, RouteOptions } from 'fastify'
import { rootOf } from '../fastify-internals.js'

type ParamValue = string | number | bigint | boolean

export type RouteParams = Readonly<Record<string, ParamValue | readonly ParamValue[] | null | undefined>>

const routesKey = Symbol.for('fastify-problem-details.namedRoutes')

type Scope = FastifyInstance & { [routesKey]?: Map<string, { url: string; prefix: string }[]> }

export function rememberRoute(this: FastifyInstance, { schema, url }: RouteOptions): void {
  const name = (schema as { operationId?: unknown } | undefined)?.operationId
  if (typeof name !== 'string') return
  const root: Scope = rootOf(this)
  const routes = (root[routesKey] ??= new Map<string, { url: string; prefix: string }[]>())
  routes.set(name, [...(routes.get(name) ?? []), { url, prefix: this.prefix }])
}

// The router's syntax: an escaped colon, a parameter with its optional regular expression, or a wildcard.
const placeholder = /::|(\/?):([^(./?-]+)(?:\((?:\\.|[^\\()]|\((?:\\.|[^\\()]|\([^()]*\))*\))*\))?(\?)?|\*/g

const encode = (value: unknown): string => encodeURIComponent(String(value).toWellFormed())

export function urlOfRoute(scope: Scope, name: string, params: RouteParams = {}): string {
  const candidates = scope[routesKey]?.get(name) ?? []
  // One plugin under two prefixes declares each name twice.
  const route = candidates.find(({ prefix }) => prefix === scope.prefix) ?? candidates[0]
  if (!route) {
    throw new Error(
      `No route has the operationId "${name}". Routes are known only if declared after \`await fastify.register(problemPlugin)\`.`
    )
  }

  const unused = new Map(Object.entries(params))
  const path = route.url.replace(
    placeholder,
    (match, slash: string = '', param: string = '*', optional?: string) => {
      if (match === '::') return ':'
      const value = String(unused.get(param) ?? '')
      unused.delete(param)
      if (value === '' && optional) return ''
      if (value === '') throw new Error(`The route "${name}" (${route.url}) needs the param "${param}".`)
      // A wildcard keeps its slashes, but for a first one, which could make the path read as `//host`.
      return slash + (param === '*' ? encode(value).replace(/(?!^)%2F/g, '/') : encode(value))
    }
  )

  const query = [...unused].flatMap(([key, value]) =>
    [value ?? []].flat().map((item) => `${encode(key)}=${encode(item)}`)
  )
  return (path || '/') + (query.length > 0 ? `?${query.join('&')}` : '')
}
