import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import { rootOf } from '../fastify-internals.js'
import type { ErrorHandler } from '../fastify-internals.js'
import { isErrorStatus } from '../problem/statuses.js'
import { recordOf } from '../problem/values.js'
import { appOf, isCovered, outerErrorHandlerOf, scopeOf } from '../scope.js'
import { answered, enter, logSetback, open, stageOf, timedOut } from '../send/exchange.js'
import { restoreHeaders } from '../send/headers.js'
import { cutConnection, resendDirectly, sendProblem } from '../send/send.js'
import { answerNobody, isClientAbort } from './client-abort.js'
import { thrownFailure } from './thrown.js'

/** The app's own error handlers run as they would without the plugin. Ours takes the place of Fastify's. */
export function takeOverErrors(request: FastifyRequest): void {
  const { server } = request
  const watchAll = (handlers: ErrorHandler[]): ErrorHandler[] => {
    const firstOuter = handlers.indexOf(outerErrorHandlerOf(server) as ErrorHandler)
    return handlers.map((handler, index) => watched(handler, firstOuter >= 0 && index >= firstOuter))
  }
  appOf(server).routes.replaceErrorHandlers(request, watchAll, handleError)
}

/** @fastify/static, among others, calls `fastify.errorHandler` itself, and so past the handlers of a route. */
export function watchErrorHandlerCalls(fastify: FastifyInstance): void {
  const unwatched = Object.getOwnPropertyDescriptor(rootOf(fastify), 'errorHandler')
  let watchedOuter: ErrorHandler | undefined
  Object.defineProperty(fastify, 'errorHandler', {
    configurable: true,
    get(this: FastifyInstance): ErrorHandler {
      const handler = unwatched?.get?.call(this) as ErrorHandler
      // Fastify binds an app's handler, and not its own.
      if (!handler.name.startsWith('bound ')) return passOn
      return handler === outerErrorHandlerOf(this) ? (watchedOuter ??= watched(handler, true)) : handler
    }
  })
}

/** Sets the status as Fastify's default does, since a handler of the app's that comes next may set none. */
function passOn(error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const stage = stageOf(request)
  if (reply.statusCode < 400 && stage.name !== 'problem') {
    const { statusCode, status } = recordOf(error)
    reply.code([statusCode, status].find(isErrorStatus) ?? 500)
    enter(request, stage.name === 'handling' ? { ...stage, before: answered } : answered)
  }
  const { routes } = appOf(request.server)
  // The reply that `frameworkErrors` gets is of Fastify's plain class, so its `send` is not wrapped.
  if (!routes.hasReplacedErrorHandlers(request) && isCovered(scopeOf(request))) takeOverErrors(request)
  routes.markThrown(reply)
  reply.send(error)
}

function watched(handler: ErrorHandler, isOuter: boolean): ErrorHandler {
  return (error, request, reply) => {
    const stage = stageOf(request)
    // The handler could send nothing any more.
    if (stage.name === 'problem' && reply.sent) return handleError(error, request, reply)
    // Outer handlers come last, and the problem is about the error that the first of them got.
    if (stage.name !== 'handling' || !stage.outerHeaders) {
      const before = stage.name === 'handling' ? stage.before : stage
      const outerHeaders = isOuter ? reply.getHeaders() : undefined
      enter(request, { name: 'handling', error, status: reply.statusCode, outerHeaders, before })
    }
    try {
      return handler(error, request, reply)
    } catch (thrown) {
      // Else Fastify would send anything but an `Error` as the body.
      appOf(request.server).routes.markThrown(reply)
      throw thrown
    }
  }
}

/** Never throws, since Fastify would hand that error to this function again. */
export function handleError(error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const stage = stageOf(request)
  try {
    if (stage.name !== 'handling') return answer(error, reply)
    enter(request, stage.before)
    if (!stage.outerHeaders || reply.raw.headersSent) return answer(error, reply)
    if (error !== stage.error) logSetback(request, "An error handler above the plugin's scope failed", error)
    restoreHeaders(reply, stage.outerHeaders)
    answer(stage.error, reply.code(stage.status))
  } catch (setback) {
    if (answerAgain(setback, reply)) return
    logSetback(request, 'The problem could not be made', setback)
    cutConnection(reply)
  }
}

function answer(error: unknown, reply: FastifyReply): void {
  if (stageOf(reply.request) === timedOut) enter(reply.request, open)
  if (isClientAbort(error, reply)) answerNobody(error, reply)
  else if (!answerAgain(error, reply)) sendProblem(reply, thrownFailure(error, reply))
}

/** An error that stops a problem on its way does not replace it. */
function answerAgain(error: unknown, reply: FastifyReply): boolean {
  const stage = stageOf(reply.request)
  if (stage.name !== 'problem' || reply.raw.headersSent) return false
  logSetback(reply.request, 'An error arose while a problem was being sent', error)
  resendDirectly(reply, stage.outgoing)
  return true
}
