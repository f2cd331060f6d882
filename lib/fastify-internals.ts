// Every use of Fastify's private symbols. If something that a guarantee needs is missing, the boot fails. Each of the
// other functions says what it falls back to. docs/guarantees.md lists them for users.
import type { FastifyInstance, FastifyReply, FastifyRequest, FastifyServerOptions } from 'fastify'
import { asRecord, isRecord } from './data/values.js'

type Slots = Record<symbol, unknown>

/** The scope that registered this one, which is its prototype. */
export function getParent(fastify: FastifyInstance): FastifyInstance | undefined {
  const parent = Object.getPrototypeOf(fastify) as FastifyInstance | null
  return parent && 'addHook' in parent ? parent : undefined
}

export function getRoot(fastify: FastifyInstance): FastifyInstance {
  const parent = getParent(fastify)
  return parent ? getRoot(parent) : fastify
}

const missingSlot = Symbol('missing')

/** Finds Fastify's private symbol `fastify.<name>` on an object or its prototypes. */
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

/** The options that were given to `Fastify()`. Fastify reads their `ajv` each time that it builds a validator. */
export function getServerOptions(fastify: FastifyInstance): FastifyServerOptions {
  const options = read(fastify, 'options')
  return isRecord(options) && isRecord(options.ajv) ? options : refuseVersion(fastify, 'the server options')
}

type ReplyClass = new (...parameters: unknown[]) => FastifyReply

function getReplyClass(scope: FastifyInstance): ReplyClass {
  const Reply = read(scope, 'Reply')
  return typeof Reply === 'function' ? (Reply as ReplyClass) : refuseVersion(scope, 'the class of replies')
}

/** Where `decorateReply` puts a scope's functions. */
export function getReplyPrototype(scope: FastifyInstance): FastifyReply {
  return getReplyClass(scope).prototype as FastifyReply
}

/** Fastify binds the error and not-found handlers that the app sets, and not its own defaults. */
export function isAppHandler({ name }: { name: string }): boolean {
  return name.startsWith('bound ')
}

export type ErrorHandler = (error: unknown, request: FastifyRequest, reply: FastifyReply) => unknown

/**
 * One link in a route's chain of error handlers. Its prototype is the next link, and the last holds Fastify's
 * default handler.
 */
interface Link {
  func: ErrorHandler
  isReplaced?: true
  /** Gives the name that `printRoutes` shows. */
  toJSON?(): unknown
}

/** What Fastify keeps for a route or for a not-found handler. */
interface Context {
  errorHandler: Link
  handler: { name: string }
  _parserOptions?: { limit?: unknown }
  contentTypeParser?: { getParser?(contentType: string): { bodyLimit?: unknown } | undefined }
}

/** Reads and changes the private state of one app's routes and replies. */
export class RouteInternals {
  readonly #contextSlot: symbol
  readonly #isErrorSlot: symbol
  readonly #notFoundCopies = new WeakMap<Context, Context>()

  constructor(root: FastifyInstance) {
    const reply = new (getReplyClass(root))()
    this.#contextSlot = slot(reply, 'context')
    this.#isErrorSlot = slot(reply, 'reply.isError')
    // The only context that exists at boot is the not-found handler's. Check on it that contexts still have the
    // expected shape.
    const sample = Object.getOwnPropertySymbols(root)
      .map((key) => asRecord((root as unknown as Slots)[key]))
      .find(({ handler, errorHandler }) => handler && typeof asRecord(errorHandler).func === 'function')
    if (!sample || this.#contextSlot === missingSlot) refuseVersion(root, "a route's error handlers")
    if (this.#isErrorSlot === missingSlot) refuseVersion(root, 'the mark of a thrown value')
  }

  #getContext(request: FastifyRequest): Context {
    return (request as unknown as Slots)[this.#contextSlot] as Context
  }

  /** Whether the value that is being sent was thrown. Fastify marks the reply before it sends such a value. */
  isMarkedThrown(reply: FastifyReply): boolean {
    return (reply as unknown as Slots)[this.#isErrorSlot] === true
  }

  /** Makes the next `send` pass its value to the next error handler, even if that value is no `Error`. */
  markThrown(reply: FastifyReply): void {
    ;(reply as unknown as Slots)[this.#isErrorSlot] = true
  }

  hasReplacedErrorHandlers(request: FastifyRequest): boolean {
    return this.#getContext(request).errorHandler.isReplaced === true
  }

  /**
   * Replaces the route's chain with the app's handlers as `wrap` returns them, followed by `last`. Fastify's
   * default handler is left out. The public `setErrorHandler` can only put a handler at the front.
   */
  replaceErrorHandlers(
    request: FastifyRequest,
    wrap: (handlers: ErrorHandler[]) => ErrorHandler[],
    last: ErrorHandler
  ): void {
    const context = this.#getContext(request)
    const replacement = (): Link =>
      buildChain(wrap(listHandlers(context.errorHandler)), last, context.errorHandler)
    if (!request.is404) return void (context.errorHandler = replacement())

    // All unknown paths share one context, also those outside the plugin's scope. So the request gets a copy.
    let copy = this.#notFoundCopies.get(context)
    if (!copy) {
      copy = Object.assign(Object.create(context) as Context, { errorHandler: replacement() })
      this.#notFoundCopies.set(context, copy)
    }
    ;(request as unknown as Slots)[this.#contextSlot] = copy
  }

  hasDefaultNotFoundHandler(request: FastifyRequest): boolean {
    return request.is404 && !isAppHandler(this.#getContext(request).handler)
  }

  /**
   * The limit that the request's body broke, which may be its parser's own. Falls back to the route's or the
   * server's.
   */
  getBodyLimit(request: FastifyRequest): number {
    const { _parserOptions, contentTypeParser } = this.#getContext(request)
    const limit =
      _parserOptions?.limit ??
      contentTypeParser?.getParser?.(request.headers['content-type'] ?? '')?.bodyLimit
    return typeof limit === 'number' ? limit : request.routeOptions.bodyLimit
  }
}

function listHandlers(link: Link): ErrorHandler[] {
  const next = Object.getPrototypeOf(link) as Link
  return next === Object.prototype ? [] : [link.func, ...listHandlers(next)]
}

/**
 * The plugin's handler is in the chain several times, because sending a problem can fail too. Two turns always end
 * the response, and the others are spare.
 */
const lastHandlerTurns = 4

/**
 * For each error of one request, Fastify takes the next link. If that link is `Object.prototype`, Fastify sends the
 * error's own text. If it is `null`, Fastify goes back to the first link. So this chain ends in `null`.
 */
function buildChain(handlers: ErrorHandler[], last: ErrorHandler, original: Link): Link {
  const toJSON = (): unknown => original.toJSON?.()
  let chain: Link | null = null
  for (const func of [...handlers, ...Array<ErrorHandler>(lastHandlerTurns).fill(last)].reverse())
    chain = Object.assign(Object.create(chain) as Link, { func, isReplaced: true, toJSON } as const)
  return chain as Link
}

/** A scope and all scopes beneath it. Falls back to the scope alone. */
export function listScopes(scope: FastifyInstance): FastifyInstance[] {
  const children = read(scope, 'children')
  return [scope, ...(Array.isArray(children) ? (children as FastifyInstance[]).flatMap(listScopes) : [])]
}

/** Adds a hook in front of the hooks that are there already. Falls back to adding it after them. */
export function addHookFirst(fastify: FastifyInstance, name: string, hook: unknown): void {
  // The new hook is found by its position, because a tracer such as @fastify/otel replaces each hook with a
  // wrapper.
  let lists: { hooks: unknown[]; lengthBefore: number }[] = []
  fastify.after(() => {
    lists = listScopes(fastify)
      .map((scope) => asRecord(read(scope, 'hooks'))[name])
      .filter((hooks) => Array.isArray(hooks))
      .map((hooks) => ({ hooks, lengthBefore: hooks.length }))
  })
  fastify.addHook(name as 'onSend', hook as never).after(() => {
    for (const { hooks, lengthBefore } of lists) hooks.unshift(...hooks.splice(lengthBefore))
  })
}

/** Falls back to true, so that the app's own formatter is never replaced. */
export function hasSchemaErrorFormatter(fastify: FastifyInstance): boolean {
  return read(fastify, 'schemaErrorFormatter') !== null
}

/**
 * Returns a test for whether Fastify logs a request. It reads the `logController` option, and falls back to the
 * older `disableRequestLogging`.
 */
export function readRequestLogging(fastify: FastifyInstance): (request?: FastifyRequest) => boolean {
  const controller = read(fastify, 'logController')
  const { disableRequestLogging, isLogDisabled } = asRecord(controller ?? read(fastify, 'options'))
  const isOff = [isLogDisabled, disableRequestLogging].find((option) => typeof option === 'function')
  return (request) => !(request && isOff ? isOff.call(controller, request) : disableRequestLogging === true)
}
