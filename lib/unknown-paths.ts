import type { FastifyInstance } from 'fastify'
import createRouter from 'find-my-way'
import { serverOptionsOf } from './fastify-internals.js'
import { recordOf } from './problem/values.js'
import type { UnknownRecord } from './problem/values.js'

/** Fastify 5.5 moved these from the top level. */
export function routerOptionsOf(fastify: FastifyInstance): UnknownRecord {
  const options = recordOf(serverOptionsOf(fastify))
  return { ...options, ...recordOf(options.routerOptions) }
}

type Router = ReturnType<typeof createRouter>

/** Which scope has a path that no route has. Fastify's own kind of router decides, with the app's options. */
export class UnknownPaths {
  /** A router each, since one router refuses two prefixes that differ only in a pattern. The first match wins. */
  readonly #prefixed: { scope: FastifyInstance; router: Router; rank: number }[] = []
  #withoutPrefix: FastifyInstance | undefined

  /** The longest prefix wins, then the one with fewest parameters, then the latest. With none, the first does. */
  add(scope: FastifyInstance): void {
    const prefix = scope.prefix.replace(/\/$/, '')
    if (!prefix) return void (this.#withoutPrefix ??= scope)

    const router = routerLike(scope)
    router.on('GET', prefix, () => {})
    if (!prefix.endsWith('*')) router.on('GET', `${prefix.replace(/\?$/, '')}/*`, () => {})
    const rank = 100 * prefix.split('/').length - prefix.split(/[:*]/).length
    this.#prefixed.unshift({ scope, router, rank })
    this.#prefixed.sort((one, other) => other.rank - one.rank)
  }

  ownerOf(url: string): FastifyInstance | undefined {
    for (const { router, scope } of this.#prefixed) {
      // A malformed URL still has a prefix.
      if (router.find('GET', url) ?? (url.includes('%') && router.find('GET', url.replaceAll('%', '%25'))))
        return scope
    }
    return this.#withoutPrefix
  }
}

function routerLike(fastify: FastifyInstance): Router {
  const given = routerOptionsOf(fastify)
  const options = {
    caseSensitive: given.caseSensitive !== false,
    ignoreDuplicateSlashes: given.ignoreDuplicateSlashes === true,
    useSemicolonDelimiter: given.useSemicolonDelimiter === true,
    // The app's router has judged the prefix's patterns, and a 414 belongs to a scope too.
    allowUnsafeRegex: true,
    maxParamLength: Infinity,
    querystringParser: () => ({})
  }
  return createRouter(options)
}
