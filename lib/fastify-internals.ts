// Everything that Fastify's public API cannot tell or do. Each function checks the shape that it finds, and
// says what it falls back to.
import type { FastifyInstance, FastifyReply, FastifyRequest, FastifyServerOptions } from 'fastify'
import { isRecord, recordOf } from './problem/values.js'
import type { UnknownRecord } from './problem/values.js'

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

function slot(owner: object, name: string): symbol {
  const description = `fastify.${name}`
  return Object.getOwnPropertySymbols(owner).find((key) => key.description === description) ?? missingSlot
}

function read(fastify: FastifyInstance, name: string): unknown {
  return (fastify as unknown as Slots)[slot(rootOf(fastify), name)]
}

function readRecord(fastify: FastifyInstance, name: string): UnknownRecord {
  return recordOf(read(fastify, name))
}

type ErrorHandler = (error: unknown, request: FastifyRequest, reply: FastifyReply) => unknown

/**
 * Puts `handler` behind the error handlers that this scope has set, twice: the second gets what goes wrong
 * while the first one's response is sent, which Fastify's default handler would show to the client.
 * `setErrorHandler`, the fallback, can only put it in front, and warns if the app calls it too.
 */
export function addErrorHandlerLast(fastify: FastifyInstance, handler: ErrorHandler): void {
  const parent = parentOf(fastify)
  const inherited = parent && read(parent, 'errorHandler')
  const ownHandlers: unknown[] = []
  let link = read(fastify, 'errorHandler')
  if (!isRecord(link) || link.func !== fastify.errorHandler) {
    fastify.setErrorHandler(handler)
    return
  }

  // Each link inherits from the next. The last, a plain object, holds Fastify's default.
  while (link !== inherited && Object.getPrototypeOf(link) !== Object.prototype) {
    ownHandlers.unshift((link as UnknownRecord).func)
    link = Object.getPrototypeOf(link)
  }
  if (ownHandlers.includes(handler)) return
  for (const func of [handler, handler, ...ownHandlers]) {
    link = Object.assign(Object.create(link as object) as object, { func })
  }
  ;(fastify as unknown as Slots)[slot(rootOf(fastify), 'errorHandler')] = link
}

/** Adds a hook ahead of the hooks that were added before it. Falls back to leaving it after them. */
export function addHookFirst(fastify: FastifyInstance, name: string, hook: unknown): void {
  fastify.addHook(name as 'onSend', hook as never).after(() => moveHookFirst(fastify, name, hook))
}

function moveHookFirst(fastify: FastifyInstance, name: string, hook: unknown): void {
  const hooks = readRecord(fastify, 'hooks')[name]
  if (Array.isArray(hooks) && hooks.includes(hook))
    hooks.unshift(...(hooks.splice(hooks.indexOf(hook), 1) as unknown[]))
  const children = read(fastify, 'children')
  if (Array.isArray(children))
    for (const child of children) moveHookFirst(child as FastifyInstance, name, hook)
}

/** Falls back to true, so that a formatter of the app's is never displaced. */
export function hasSchemaErrorFormatter(fastify: FastifyInstance): boolean {
  return read(fastify, 'schemaErrorFormatter') !== null
}

/** What was given to `Fastify()`. Falls back to nothing. */
export function serverOptionsOf(fastify: FastifyInstance): FastifyServerOptions {
  return readRecord(fastify, 'options')
}

/** The live state, whose `closing` is set before any `preClose` hook runs. Falls back to an empty one. */
export function serverStateOf(fastify: FastifyInstance): { closing?: unknown } {
  return readRecord(fastify, 'state')
}

let logControllerSlot: symbol | undefined

/** Covers the `logController` option. Falls back to the older `disableRequestLogging`. */
export function isRequestLoggingOff(server: FastifyInstance, request?: FastifyRequest): boolean {
  // Looked up again for a server from another copy of Fastify.
  if (!logControllerSlot || !(logControllerSlot in server))
    logControllerSlot = slot(rootOf(server), 'logController')
  const controller = (server as unknown as Slots)[logControllerSlot] as
    { isLogDisabled?(request: FastifyRequest): unknown; disableRequestLogging?: unknown } | undefined
  if (request && controller?.isLogDisabled) return Boolean(controller.isLogDisabled(request))
  return (controller ?? server.initialConfig).disableRequestLogging === true
}

interface RouteContext {
  _parserOptions?: { limit?: unknown }
  contentTypeParser?: { getParser?(contentType: string): { bodyLimit?: unknown } | undefined }
}

/** Covers a content-type parser's own `bodyLimit`. Falls back to the route's or the server's. */
export function bodyLimitOf(request: FastifyRequest): number {
  const context = (request as unknown as Slots)[slot(request, 'context')] as RouteContext | undefined
  const limit =
    context?._parserOptions?.limit ??
    context?.contentTypeParser?.getParser?.(request.headers['content-type'] ?? '')?.bodyLimit
  return typeof limit === 'number' ? limit : request.routeOptions.bodyLimit
}

/** Whether Fastify's own not-found handler has this request. It binds an app's handler, and not its own. */
export function hasDefaultNotFoundHandler(request: FastifyRequest): boolean {
  return request.is404 && !request.routeOptions.handler.name.startsWith('bound ')
}
