// Decides which of the plugin's scopes answers a path that has no route.
import type { FastifyInstance } from 'fastify'
import createRouter from 'find-my-way'
import { asRecord } from './data/values.js'
import type { UnknownRecord } from './data/values.js'
import { getServerOptions } from './fastify-internals.js'

/** The router's options. Before Fastify 5.5 they stood among the server's. */
export function getRouterOptions(fastify: FastifyInstance): UnknownRecord {
  const options = asRecord(getServerOptions(fastify))
  return { ...options, ...asRecord(options.routerOptions) }
}

type Router = ReturnType<typeof createRouter>

/** Matches a path to a scope's prefix with the router that Fastify uses, and with the app's router options. */
export class UnknownPaths {
  /**
   * In the order in which they are tried. Each has its own router, because one router refuses two prefixes that
   * differ only in a pattern.
   */
  readonly #prefixed: { scope: FastifyInstance; router: Router; rank: number }[] = []
  #withoutPrefix: FastifyInstance | undefined

  /**
   * The prefix with the most segments wins, then the one with the fewest parameters, then the latest. Of the scopes
   * without a prefix, the first wins.
   */
  add(scope: FastifyInstance): void {
    const prefix = scope.prefix.replace(/\/$/, '')
    if (!prefix) return void (this.#withoutPrefix ??= scope)

    const router = createRouterLike(scope)
    router.on('GET', prefix, () => {})
    if (!prefix.endsWith('*')) router.on('GET', `${prefix.replace(/\?$/, '')}/*`, () => {})
    const rank = 100 * prefix.split('/').length - prefix.split(/[:*]/).length
    this.#prefixed.unshift({ scope, router, rank })
    this.#prefixed.sort((one, other) => other.rank - one.rank)
  }

  findOwner(url: string): FastifyInstance | undefined {
    for (const { router, scope } of this.#prefixed) {
      // The router refuses a malformed URL, which still has a prefix. So try it again with each `%` escaped.
      if (router.find('GET', url) ?? (url.includes('%') && router.find('GET', url.replaceAll('%', '%25'))))
        return scope
    }
    return this.#withoutPrefix
  }
}

function createRouterLike(fastify: FastifyInstance): Router {
  const given = getRouterOptions(fastify)
  const options = {
    caseSensitive: given.caseSensitive !== false,
    ignoreDuplicateSlashes: given.ignoreDuplicateSlashes === true,
    useSemicolonDelimiter: given.useSemicolonDelimiter === true,
    // The app's router has already checked the prefix's patterns. An over-long parameter must match too, for its
    // 414.
    allowUnsafeRegex: true,
    maxParamLength: Infinity,
    querystringParser: () => ({})
  }
  return createRouter(options)
}
