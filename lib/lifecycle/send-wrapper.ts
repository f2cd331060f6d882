// Wraps `reply.send`. Every response and every thrown value passes through it, so the plugin needs no request hook.
import { Readable } from 'node:stream'
import type { FastifyInstance, FastifyReply } from 'fastify'
import { asRecord, isError } from '../data/values.js'
import { isUpstreamError } from '../disclosure/upstream.js'
import { failureFromSentProblem, failureFromUnwrittenBody } from '../failures/sent-body.js'
import { getReplyPrototype, listScopes } from '../fastify-internals.js'
import type { RouteInternals } from '../fastify-internals.js'
import type { Failure } from '../problem/failure.js'
import { getAppState, getScope, isCovered, noteNotFoundCall } from '../scope.js'
import { copyResponseHeaders } from '../send/headers.js'
import { logSideError } from '../send/request-context.js'
import { isClientAbort } from './client-abort.js'
import { handleError, takeOverErrorHandlers } from './error-handlers.js'
import { countAsSent, lateReplyMessage, sendProblem } from './send-problem.js'
import { getStage, markAnswered, markDelayed, markRecovered, markTimedOut } from './stages.js'
import type { Handling } from './stages.js'
import { watchStream } from './stream-failure.js'

type Send = (this: FastifyReply, ...given: unknown[]) => FastifyReply

interface ReplyMethods {
  send: Send
  callNotFound: (this: FastifyReply) => void
}

export function wrapReplyMethods(root: FastifyInstance): void {
  // This empty decorator makes Fastify give the app a Reply class of its own. Otherwise all apps in the process
  // share one, and all would be wrapped.
  root.decorateReply(Symbol('fastify-problem-details'), () => {})

  // Wrapping waits until `onReady`, so that the app is free to decorate these names first.
  root.addHook('onReady', (done) => {
    for (const scope of listScopes(root)) {
      const methods = getReplyPrototype(scope) as unknown as ReplyMethods
      // A child scope's own `send` decorator may call Fastify's directly, and so miss the root's wrapper.
      if (scope === root || Object.hasOwn(methods, 'send'))
        methods.send = wrapSend(methods.send, getAppState(root).routes)
    }
    const methods = getReplyPrototype(root) as unknown as ReplyMethods
    const { callNotFound } = methods
    methods.callNotFound = function () {
      noteNotFoundCall(this.request)
      return callNotFound.call(this)
    }
    done()
  })
}

function wrapSend(send: Send, routes: RouteInternals): Send {
  return function (...given) {
    const [payload] = given
    const { request } = this
    if (!routes.hasReplacedErrorHandlers(request)) {
      if (!isCovered(getScope(request))) return send.call(this, payload)
      takeOverErrorHandlers(request)
    }
    // Fastify logs a second response itself.
    if (this.sent) return send.call(this, payload)
    if (routes.isMarkedThrown(this) || payload instanceof Error) return sendError(send, this, payload, routes)

    const stage = getStage(request)
    if (stage.name === 'sendingProblem') {
      // When an async handler does not return its reply, Fastify follows its response with `send(undefined)`.
      const isFollowUp = payload === undefined && this.statusCode === stage.response.status
      return isFollowUp ? this : sendAndStopRequest(send, this, payload)
    }
    if (stage.name === 'answered' && payload === undefined) return send.call(this, payload)

    const isPassedOn = stage.name === 'handling' && given.length > 0 && passesErrorOn(stage, this, payload)
    // An error from another realm fails `instanceof Error`, so Fastify would send it as data.
    if (isPassedOn || (this.statusCode >= 400 && isError(payload))) {
      routes.markThrown(this)
      return send.call(this, payload)
    }
    return sendResponse(send, this, payload)
  }
}

/** Lets Fastify take a thrown value to the error handlers. */
function sendError(send: Send, reply: FastifyReply, error: unknown, routes: RouteInternals): FastifyReply {
  const { request } = reply
  const stage = getStage(request)
  if (isHandlerTimeout(error)) {
    // A timeout always goes on, because it may be the only thing that ends a hook which hangs.
    markTimedOut(request)
  } else if (
    stage.name === 'sendingProblem' &&
    stage.isDelayed &&
    routes.isMarkedThrown(reply) &&
    !isClientAbort(error, reply)
  ) {
    // The route handler ran on after its problem, and threw. A second response would race the first.
    logSideError(request, lateReplyMessage, error)
    return reply
  }
  return send.call(reply, error)
}

/** Sends what the app gave. A problem goes out in its place if that is a problem, or an error status without a body. */
function sendResponse(send: Send, reply: FastifyReply, payload: unknown): FastifyReply {
  const { request } = reply
  const sentProblem = failureFromSentProblem(reply, payload)
  // `reply.created(location, problem)` has set a `Location`, and nothing was created.
  if (sentProblem) return sendProblemInstead(send, reply.removeHeader('location'), sentProblem)

  const response = isResponse(payload) ? payload : undefined
  const status = response ? response.status : reply.statusCode
  const body = response ? (response.body ?? undefined) : payload

  if (status >= 400 && !reply.raw.headersSent) {
    const stage = getStage(request)
    if (stage.name === 'handling' && stage.outerHeaders) return replaceOuterResponse(reply, body, stage)
    const failure = failureFromUnwrittenBody(reply, status, body)
    if (failure) {
      if (response) copyResponseHeaders(reply, response)
      return sendProblemInstead(send, reply, failure)
    }
  }

  if (isStream(body)) watchStream(body, reply)
  if (status < 400) {
    markRecovered(request)
    return send.call(reply, payload)
  }
  markAnswered(request)
  // The `rewriteBodies` hook may still turn this body into a problem.
  return sendAndStopRequest(send, reply, payload)
}

/** This does not call `reply.send` again, which the app may have wrapped to let only one call through. */
function sendProblemInstead(send: Send, reply: FastifyReply, failure: Failure): FastifyReply {
  return sendProblem(reply, failure, (body) => sendAndStopRequest(send, reply, body))
}

/**
 * An outer error handler has sent an error response. It is dropped, and the error that the handler was given
 * becomes the problem.
 */
function replaceOuterResponse(reply: FastifyReply, body: unknown, { error }: Handling): FastifyReply {
  if (body instanceof Readable) body.on('error', () => {}).destroy()
  handleError(error, reply.request, reply)
  return reply
}

/**
 * Sends, and makes sure that the request goes no further. A guard is a hook that turns a request away. If a guard
 * sends without `return`, Fastify skips the route handler only where `reply.sent` is already true. Compression or
 * HTTP/2 may stream a problem, and then `sent` would come too late.
 */
function sendAndStopRequest(send: Send, reply: FastifyReply, payload: unknown): FastifyReply {
  const { raw, request } = reply
  // Each `pipe` into the response adds one such listener.
  const pipesBefore = raw.listenerCount('unpipe')
  send.call(reply, payload)
  if (reply.sent || getStage(request).name !== 'sendingProblem') return reply

  markDelayed(request)
  // This stays true after the pipe is undone, which happens when its stream fails or the client leaves.
  let wasPiped = raw.listenerCount('unpipe') > pipesBefore
  raw.once('pipe', () => (wasPiped = true))
  countAsSent(reply, () => wasPiped || raw.headersSent)
  return reply
}

/**
 * Whether an error handler is handing on the value that it was given, as `reply.send(error)` does for an `Error`.
 * If the handler chose an error status of its own for that value, the value is its response.
 */
function passesErrorOn({ error, status }: Handling, { statusCode }: FastifyReply, payload: unknown): boolean {
  if (payload !== error) return false
  const isAppsErrorResponse =
    isResponse(payload) && payload.status >= 400 && !isUpstreamError(asRecord(payload))
  if (isAppsErrorResponse) return false
  return statusCode === status || (statusCode < 400 && payload !== undefined)
}

function isHandlerTimeout(error: unknown): boolean {
  try {
    return asRecord(error).code === 'FST_ERR_HANDLER_TIMEOUT'
  } catch {
    // Anything can be thrown, also an object whose getters throw.
    return false
  }
}

function isResponse(payload: unknown): payload is Response {
  return (payload as Record<symbol, unknown> | undefined)?.[Symbol.toStringTag] === 'Response'
}

function isStream(body: unknown): body is object {
  const { pipe, getReader } = asRecord(body)
  return typeof pipe === 'function' || typeof getReader === 'function'
}
