// Everything that Fastify's public API cannot tell or do. What a guarantee rests on is checked at boot; the
// rest says what it falls back to.
import type { FastifyInstance, FastifyReply, FastifyRequest, FastifyServerOptions } from 'fastify'
import { isRecord, recordOf } from './problem/values.js'

type Slots = Record<symbol, unknown>

/** A scope inherits from the scope that registered it. */
export function parentOf(fastify: FastifyInstance): FastifyInstance | undefined {
  const parent = Object.getPrototypeOf(fastify) as FastifyInstance | null
  return parent && 'addHook' in parent ? parent : undefined
}

export function rootOf(fastify: FastifyInstance): FastifyInstance {
  const parent = parentOf(fastify)
  return parent ? rootOf(parent) : fastify
}

const missingSlot = Symbol('missing')

function slot(owner: object | null, name: string): symbol {
  if (!owner) return missingSlot
  const own = Object.getOwnPropertySymbols(owner).find((key) => key.description === `fastify.${name}`)
  return own ?? slot(Object.getPrototypeOf(owner) as object | null, name)
}

function read(fastify: FastifyInstance, name: string): unknown {
  return (fastify as unknown as Slots)[slot(fastify, name)]
}

function refuseVersion({ version }: FastifyInstance, what: string): never {
  throw new Error(
    `fastify-problem-details cannot keep its guarantees on Fastify ${version}, where it does not find ${what}.`
  )
}

/** What was given to `Fastify()`. Its `ajv` is read as each validator is built. */
export function serverOptionsOf(fastify: FastifyInstance): FastifyServerOptions {
  const options = read(fastify, 'options')
  return isRecord(options) && isRecord(options.ajv) ? options : refuseVersion(fastify, 'the server options')
}

type ReplyClass = new (...parameters: unknown[]) => FastifyReply

function replyClassOf(scope: FastifyInstance): ReplyClass {
  const Reply = read(scope, 'Reply')
  return typeof Reply === 'function' ? (Reply as ReplyClass) : refuseVersion(scope, 'the class of replies')
}

/** Where `decorateReply` puts a scope's functions. */
export function replyPrototypeOf(scope: FastifyInstance): FastifyReply {
  return replyClassOf(scope).prototype as FastifyReply
}

export type ErrorHandler = (error: unknown, request: FastifyRequest, reply: FastifyReply) => unknown

/** Each link inherits from the next. The last, a plain object, holds Fastify's default handler. */
interface Link {
  func: ErrorHandler
  isReplaced?: true
  /** What `printRoutes` shows. */
  toJSON?(): unknown
}

/** What Fastify keeps for one route, or for one not-found handler. */
interface Context {
  errorHandler: Link
  handler: { name: string }
  _parserOptions?: { limit?: unknown }
  contentTypeParser?: { getParser?(contentType: string): { bodyLimit?: unknown } | undefined }
}

/** One app's way into its failing requests. */
export class Routes {
  readonly #contextSlot: symbol
  readonly #isErrorSlot: symbol
  readonly #twins = new WeakMap<Context, Context>()

  constructor(root: FastifyInstance) {
    const reply = new (replyClassOf(root))()
    this.#contextSlot = slot(reply, 'context')
    this.#isErrorSlot = slot(reply, 'reply.isError')
    // The not-found handler's context is the one that can be seen at boot.
    const specimen = Object.getOwnPropertySymbols(root)
      .map((key) => recordOf((root as unknown as Slots)[key]))
      .find(({ handler, errorHandler }) => handler && typeof recordOf(errorHandler).func === 'function')
    if (!specimen || this.#contextSlot === missingSlot) refuseVersion(root, "a route's error handlers")
    if (this.#isErrorSlot === missingSlot) refuseVersion(root, 'the mark of a thrown value')
  }

  #contextOf(request: FastifyRequest): Context {
    return (request as unknown as Slots)[this.#contextSlot] as Context
  }

  /** Fastify marks the reply before it sends what a handler or a hook threw. */
  isMarkedThrown(reply: FastifyReply): boolean {
    return (reply as unknown as Slots)[this.#isErrorSlot] === true
  }

  /** Makes the next `send` go to the next error handler, whatever it is given. */
  markThrown(reply: FastifyReply): void {
    ;(reply as unknown as Slots)[this.#isErrorSlot] = true
  }

  hasReplacedErrorHandlers(request: FastifyRequest): boolean {
    return this.#contextOf(request).errorHandler.isReplaced === true
  }

  /**
   * Gives the request's route the handlers that `wrap` makes of the app's, and then `last` for ever, so that
   * Fastify's default is never reached. `setErrorHandler` can only put a handler in front of the others.
   */
  replaceErrorHandlers(
    request: FastifyRequest,
    wrap: (handlers: ErrorHandler[]) => ErrorHandler[],
    last: ErrorHandler
  ): void {
    const context = this.#contextOf(request)
    const replacement = (): Link =>
      chainOf(wrap(handlersIn(context.errorHandler)), last, context.errorHandler)
    if (!request.is404) return void (context.errorHandler = replacement())

    // Unknown paths outside the plugin's scope share this context, so it stays as it is.
    let twin = this.#twins.get(context)
    if (!twin) {
      twin = Object.assign(Object.create(context) as Context, { errorHandler: replacement() })
      this.#twins.set(context, twin)
    }
    ;(request as unknown as Slots)[this.#contextSlot] = twin
  }

  /** Fastify binds an app's not-found handler, and not its own. */
  hasDefaultNotFoundHandler(request: FastifyRequest): boolean {
    return request.is404 && !this.#contextOf(request).handler.name.startsWith('bound ')
  }

  /** Covers a content-type parser's own `bodyLimit`. Falls back to the route's or the server's. */
  bodyLimitOf(request: FastifyRequest): number {
    const { _parserOptions, contentTypeParser } = this.#contextOf(request)
    const limit =
      _parserOptions?.limit ??
      contentTypeParser?.getParser?.(request.headers['content-type'] ?? '')?.bodyLimit
    return typeof limit === 'number' ? limit : request.routeOptions.bodyLimit
  }
}

function handlersIn(link: Link): ErrorHandler[] {
  const next = Object.getPrototypeOf(link) as Link
  return next === Object.prototype ? [] : [link.func, ...handlersIn(next)]
}

/** Enough for the plugin's handler to send a problem, send it again without the hooks, and cut the connection. */
const lastHandlerTurns = 4

/**
 * Fastify moves one link on for each error of a request. At a link without a handler it would send the error's
 * own text. So the chain ends in `null`, where Fastify starts again from the first link.
 */
function chainOf(handlers: ErrorHandler[], last: ErrorHandler, original: Link): Link {
  const toJSON = (): unknown => original.toJSON?.()
  let chain: Link | null = null
  for (const func of [...handlers, ...Array<ErrorHandler>(lastHandlerTurns).fill(last)].reverse())
    chain = Object.assign(Object.create(chain) as Link, { func, isReplaced: true, toJSON } as const)
  return chain as Link
}

/** A scope and all that are beneath it. Falls back to the scope alone. */
export function scopesWithin(scope: FastifyInstance): FastifyInstance[] {
  const children = read(scope, 'children')
  return [scope, ...(Array.isArray(children) ? (children as FastifyInstance[]).flatMap(scopesWithin) : [])]
}

/** Adds a hook ahead of the hooks that were added before it. Falls back to leaving it after them. */
export function addHookFirst(fastify: FastifyInstance, name: string, hook: unknown): void {
  // By position and not by identity, because a tracer such as @fastify/otel wraps each hook that is added.
  let lists: { hooks: unknown[]; lengthBefore: number }[] = []
  fastify.after(() => {
    lists = scopesWithin(fastify)
      .map((scope) => recordOf(read(scope, 'hooks'))[name])
      .filter((hooks) => Array.isArray(hooks))
      .map((hooks) => ({ hooks, lengthBefore: hooks.length }))
  })
  fastify.addHook(name as 'onSend', hook as never).after(() => {
    for (const { hooks, lengthBefore } of lists) hooks.unshift(...hooks.splice(lengthBefore))
  })
}

/** Falls back to true, so that a formatter of the app's is never displaced. */
export function hasSchemaErrorFormatter(fastify: FastifyInstance): boolean {
  return read(fastify, 'schemaErrorFormatter') !== null
}

/** Covers the `logController` option. Falls back to the older `disableRequestLogging`. */
export function requestLoggingOf(fastify: FastifyInstance): (request?: FastifyRequest) => boolean {
  const controller = read(fastify, 'logController')
  const { disableRequestLogging, isLogDisabled } = recordOf(controller ?? read(fastify, 'options'))
  const isOff = [isLogDisabled, disableRequestLogging].find((option) => typeof option === 'function')
  return (request) => !(request && isOff ? isOff.call(controller, request) : disableRequestLogging === true)
}
