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

/** Which scope has a path that no route has. Fastify's own kind of router decides, with the app's options. */
export class UnknownPaths {
  readonly #root: FastifyInstance
  #byPrefix: ReturnType<typeof createRouter> | undefined
  #withoutPrefix: FastifyInstance | undefined

  constructor(root: FastifyInstance) {
    this.#root = root
  }

  /** Of two scopes with one prefix the later has it, and of those with none the first. */
  add(scope: FastifyInstance): void {
    const prefix = scope.prefix.replace(/\/$/, '')
    if (!prefix) return void (this.#withoutPrefix ??= scope)

    const router = (this.#byPrefix ??= this.#createRouter())
    for (const path of [prefix, `${prefix}/*`]) {
      const route = router.findRoute('GET', path) as { store: { scope: FastifyInstance } } | null
      if (route) route.store.scope = scope
      else router.on('GET', path, () => {}, { scope })
    }
  }

  ownerOf(url: string): FastifyInstance | undefined {
    const router = this.#byPrefix
    // A malformed URL still has a prefix.
    const match = router && (router.find('GET', url) ?? router.find('GET', url.replaceAll('%', '%25')))
    return (match?.store as { scope: FastifyInstance } | undefined)?.scope ?? this.#withoutPrefix
  }

  #createRouter(): ReturnType<typeof createRouter> {
    const options = routerOptionsOf(this.#root)
    const router = {
      caseSensitive: options.caseSensitive !== false,
      ignoreDuplicateSlashes: options.ignoreDuplicateSlashes === true,
      useSemicolonDelimiter: options.useSemicolonDelimiter === true,
      // The app's router has judged the prefix's patterns, and a 414 belongs to a scope too.
      allowUnsafeRegex: true,
      maxParamLength: Infinity,
      querystringParser: () => ({})
    }
    return createRouter(router)
  }
}
