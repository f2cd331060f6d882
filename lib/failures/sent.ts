// Every response, and every thrown value, passes through `reply.send`. So that is where the plugin looks, and a
// success runs none of its hooks.
import { Readable } from 'node:stream'
import type { FastifyInstance, FastifyReply } from 'fastify'
import { replyPrototypeOf, scopesWithin } from '../fastify-internals.js'
import type { Routes } from '../fastify-internals.js'
import { statusProblem } from '../problem/problem.js'
import { isError, recordOf } from '../problem/values.js'
import { appOf, isCovered, noteNotFoundCall, scopeOf } from '../scope.js'
import { answered, enter, logSetback, open, stageOf, timedOut } from '../send/exchange.js'
import type { Handling } from '../send/exchange.js'
import { copyResponseHeaders } from '../send/headers.js'
import type { Failure } from '../send/prepare.js'
import { lateReplyMessage, sendProblem } from '../send/send.js'
import { isClientAbort } from './client-abort.js'
import { countAsSent } from './counts-as-sent.js'
import { handleError, takeOverErrors } from './error-handler.js'
import { watchStream } from './late-failure.js'
import { isFastifysNotFound, routeMiss } from './route-miss.js'

const decorated = Symbol('fastify-problem-details')

export function watchReplies(root: FastifyInstance): void {
  // Fastify gives the routes of an app without any reply decorator a class that all apps share.
  root.decorateReply(decorated, () => {})
  // Not sooner, so that the app is free to decorate these names too.
  root.addHook('onReady', (done) => {
    for (const scope of scopesWithin(root)) {
      const prototype = replyPrototypeOf(scope) as unknown as { send: Send }
      // A scope's own `send` decorator may call Fastify's directly, past the root's wrapper.
      if (scope === root || Object.hasOwn(prototype, 'send'))
        prototype.send = watching(prototype.send, appOf(root).routes)
    }
    const prototype = replyPrototypeOf(root) as unknown as { callNotFound: (this: FastifyReply) => void }
    const { callNotFound } = prototype
    prototype.callNotFound = function () {
      noteNotFoundCall(this.request)
      return callNotFound.call(this)
    }
    done()
  })
}

type Send = (this: FastifyReply, ...given: unknown[]) => FastifyReply

function watching(send: Send, routes: Routes): Send {
  return function (...given) {
    const [payload] = given
    const { request } = this
    if (!routes.hasReplacedErrorHandlers(request)) {
      if (!isCovered(scopeOf(request))) return send.call(this, payload)
      takeOverErrors(request)
    }
    if (this.sent) return send.call(this, payload)
    const stage = stageOf(request)
    if (
      stage.name === 'problem' &&
      stage.isInHooks &&
      routes.isMarkedThrown(this) &&
      isTheAppsOwn(payload, this)
    ) {
      // A second response would race the problem.
      logSetback(request, lateReplyMessage, payload)
      return this
    }
    if (routes.isMarkedThrown(this) || payload instanceof Error) {
      if (stage === open && isTimeout(payload)) enter(request, timedOut)
      return send.call(this, payload)
    }

    const handling = stage.name === 'handling' ? stage : undefined
    // An async handler that did not return its reply makes Fastify send nothing after the answer.
    if (stage.name === 'answered' && payload === undefined) return send.call(this, payload)
    if (stage.name === 'problem') {
      if (payload === undefined && this.statusCode === stage.outgoing.status) return this
    } else if (
      (handling && given.length > 0 && passesOn(handling, this, payload)) ||
      isForeignError(this, payload)
    ) {
      routes.markThrown(this)
    } else if (sendsProblemInstead(send, this, payload, handling)) {
      return this
    }
    return stageOf(request) === open ? send.call(this, payload) : sendAndStop(send, this, payload)
  }
}

/** Compression and HTTP/2 can write a problem in pieces, where the body that it replaced would have gone out whole. */
function sendAndStop(send: Send, reply: FastifyReply, payload: unknown): FastifyReply {
  const { raw, request } = reply
  const pipes = raw.listenerCount('unpipe')
  send.call(reply, payload)
  const stage = stageOf(request)
  if (stage.name !== 'problem' || reply.sent) return reply
  enter(request, { ...stage, isInHooks: true })
  // Remembered, since a pipe is undone when its stream fails or the client leaves.
  let isPiped = raw.listenerCount('unpipe') > pipes
  raw.once('pipe', () => (isPiped = true))
  countAsSent(reply, () => isPiped || raw.headersSent)
  return reply
}

/** A timeout may be that of a hook which never lets the problem go, and an abort is nobody's fault. */
function isTheAppsOwn(error: unknown, reply: FastifyReply): boolean {
  return !isTimeout(error) && !isClientAbort(error, reply)
}

function isTimeout(error: unknown): boolean {
  try {
    return recordOf(error).code === 'FST_ERR_HANDLER_TIMEOUT'
  } catch {
    return false
  }
}

/** Whether an error handler sends what was thrown without making a response of it. */
function passesOn({ error, status }: Handling, { statusCode }: FastifyReply, payload: unknown): boolean {
  if (payload !== error || isOwnRefusal(payload)) return false
  return statusCode === status || (statusCode < 400 && payload !== undefined)
}

/** A `Response` with an error status that the app built. One that it fetched has a URL, or another's cookies. */
function isOwnRefusal(payload: unknown): boolean {
  return isResponse(payload) && payload.status >= 400 && !payload.url && !payload.headers.has('set-cookie')
}

/** Fastify takes an error from another realm for data. */
function isForeignError({ statusCode }: FastifyReply, payload: unknown): boolean {
  return statusCode >= 400 && isError(payload)
}

function sendsProblemInstead(
  send: Send,
  reply: FastifyReply,
  payload: unknown,
  handling: Handling | undefined
): boolean {
  const { request } = reply
  const response = isResponse(payload) ? payload : undefined
  const status = response ? response.status : reply.statusCode
  const body = response ? (response.body ?? undefined) : payload

  if (status >= 400 && !reply.raw.headersSent) {
    if (handling?.outerHeaders) {
      if (body instanceof Readable) body.on('error', () => {}).destroy()
      handleError(handling.error, request, reply)
      return true
    }
    const failure: Failure | false = isEmpty(body)
      ? { problem: statusProblem(status) }
      : isFastifysNotFound(reply, body) && routeMiss(reply)
    if (failure) {
      if (response) copyResponseHeaders(reply, response)
      // Not through `reply.send` again, which the app may have wrapped to let only one call through.
      sendProblem(reply, failure, (body) => sendAndStop(send, reply, body))
      return true
    }
  }
  if (handling) enter(request, status >= 400 ? { name: 'answered', error: handling.error } : open)
  else if (status >= 400) enter(request, answered)
  if (isStream(body)) watchStream(body, reply)
  return false
}

function isResponse(payload: unknown): payload is Response {
  return (payload as Record<symbol, unknown> | undefined)?.[Symbol.toStringTag] === 'Response'
}

function isStream(body: unknown): body is object {
  const { pipe, getReader } = recordOf(body)
  return typeof pipe === 'function' || typeof getReader === 'function'
}

function isEmpty(body: unknown): boolean {
  return body === undefined || body === '' || (ArrayBuffer.isView(body) && body.byteLength === 0)
}
