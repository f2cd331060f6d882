// The chain of error handlers. The app's handlers run first, as they would without the plugin, and `handleError`
// comes last in place of Fastify's default. An "outer" handler is one that was set above the plugin's scope.
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import { asRecord } from '../data/values.js'
import { failureFromThrown } from '../failures/thrown.js'
import { getRoot, isAppHandler } from '../fastify-internals.js'
import type { ErrorHandler } from '../fastify-internals.js'
import { isErrorStatus } from '../problem/statuses.js'
import { getAppState, getOuterErrorHandler, getScope, isCovered } from '../scope.js'
import { restoreHeaders } from '../send/headers.js'
import { logSideError } from '../send/request-context.js'
import { answerClientAbort, isClientAbort } from './client-abort.js'
import { cutConnection, resendWithoutHooks, sendProblem } from './send-problem.js'
import { acceptTimeout, beginHandling, endHandling, getStage, markStatusAsDefault } from './stages.js'

/** Gives the request's route the plugin's chain. The send wrapper calls this for a route's first response. */
export function takeOverErrorHandlers(request: FastifyRequest): void {
  const { server } = request
  const wrapAll = (handlers: ErrorHandler[]): ErrorHandler[] => {
    const firstOuter = handlers.indexOf(getOuterErrorHandler(server) as ErrorHandler)
    return handlers.map((handler, index) => wrapErrorHandler(handler, firstOuter >= 0 && index >= firstOuter))
  }
  getAppState(server).routes.replaceErrorHandlers(request, wrapAll, handleError)
}

function wrapErrorHandler(handler: ErrorHandler, isOuter: boolean): ErrorHandler {
  return (error, request, reply) => {
    // The response has ended, so the app's handler could not send anything. `handleError` logs the error.
    if (getStage(request).name === 'sendingProblem' && reply.sent) return handleError(error, request, reply)

    beginHandling(reply, error, isOuter)
    try {
      return handler(error, request, reply)
    } catch (thrown) {
      // Fastify catches this and calls `reply.send(thrown)`. Unmarked, a value that is no `Error` would be the body.
      getAppState(request.server).routes.markThrown(reply)
      throw thrown
    }
  }
}

/** The plugin's error handler. It never throws, because Fastify would hand that error back to it. */
export function handleError(error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const stage = getStage(request)
  try {
    endHandling(request)
    if (stage.name !== 'handling' || !stage.outerHeaders || reply.raw.headersSent)
      return answerError(error, reply)

    // An outer handler has thrown, or sent its own error body. Undo its status and headers, and answer the error
    // that it was given.
    if (error !== stage.error)
      logSideError(request, "An error handler above the plugin's scope failed", error)
    restoreHeaders(reply, stage.outerHeaders)
    answerError(stage.error, reply.code(stage.status))
  } catch (sideError) {
    if (hasUnsentProblem(reply)) return resendWithoutHooks(reply, sideError)
    logSideError(request, 'The problem could not be made', sideError)
    cutConnection(reply)
  }
}

function answerError(error: unknown, reply: FastifyReply): void {
  const { request } = reply
  acceptTimeout(request)
  if (isClientAbort(error, reply)) return answerClientAbort(error, reply)
  // The error stopped a problem on its way out, most often in an `onSend` hook. That problem still stands.
  if (hasUnsentProblem(reply)) return resendWithoutHooks(reply, error)

  const stage = getStage(request).name
  const statusSetBefore = stage === 'answered' || stage === 'disconnected' ? undefined : reply.statusCode
  sendProblem(reply, failureFromThrown(error, reply, statusSetBefore))
}

function hasUnsentProblem({ request, raw }: FastifyReply): boolean {
  return getStage(request).name === 'sendingProblem' && !raw.headersSent
}

/** Covers plugins such as @fastify/static, which call `fastify.errorHandler` directly and so skip a route's chain. */
export function wrapErrorHandlerProperty(fastify: FastifyInstance): void {
  const original = Object.getOwnPropertyDescriptor(getRoot(fastify), 'errorHandler')
  let wrappedOuter: ErrorHandler | undefined
  Object.defineProperty(fastify, 'errorHandler', {
    configurable: true,
    get(this: FastifyInstance): ErrorHandler {
      const handler = original?.get?.call(this) as ErrorHandler
      if (!isAppHandler(handler)) return forwardError
      return handler === getOuterErrorHandler(this)
        ? (wrappedOuter ??= wrapErrorHandler(handler, true))
        : handler
    }
  })
}

/** What `fastify.errorHandler` is in place of Fastify's default: it sends the error into the route's chain. */
function forwardError(error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  // Fastify's default sets a status, and the app's next handler may rely on that.
  if (reply.statusCode < 400 && getStage(request).name !== 'sendingProblem') {
    const { statusCode, status } = asRecord(error)
    reply.code([statusCode, status].find(isErrorStatus) ?? 500)
    markStatusAsDefault(request)
  }
  const { routes } = getAppState(request.server)
  // The reply that `frameworkErrors` gets is of Fastify's plain class, so its `send` is not wrapped.
  if (!routes.hasReplacedErrorHandlers(request) && isCovered(getScope(request)))
    takeOverErrorHandlers(request)
  routes.markThrown(reply)
  reply.send(error)
}
