// Every response, and every thrown value, passes through `reply.send`. So that is where the plugin looks, and a
// success runs none of its hooks.
import type { FastifyInstance, FastifyReply } from 'fastify'
import { replyPrototypeOf } from '../fastify-internals.js'
import { statusProblem } from '../problem/problem.js'
import { isError, recordOf } from '../problem/values.js'
import { appOf, isCovered, scopeOf } from '../scope.js'
import { answered, enter, open, stageOf } from '../send/exchange.js'
import type { Handling } from '../send/exchange.js'
import { copyResponseHeaders } from '../send/headers.js'
import { sendProblem } from '../send/send.js'
import { handleError, takeOverErrors } from './error-handler.js'
import { watchStream } from './late-failure.js'
import { isFastifysNotFound, routeMissProblem } from './route-miss.js'

export function watchReplies(root: FastifyInstance): void {
  const { routes } = appOf(root)
  // eslint-disable-next-line @typescript-eslint/unbound-method -- called with its reply
  const send = replyPrototypeOf(root).send

  root.decorateReply('send', function (this: FastifyReply, ...given: unknown[]): FastifyReply {
    const [payload] = given
    const { request } = this
    if (!routes.hasReplacedErrorHandlers(request)) {
      if (!isCovered(scopeOf(request))) return send.call(this, payload)
      takeOverErrors(request)
    }
    if (routes.isThrown(this, payload) || this.sent) return send.call(this, payload)

    const stage = stageOf(request)
    if (stage.name === 'problem') {
      // An async handler that did not return its reply makes Fastify send nothing after the problem.
      return payload === undefined && this.statusCode === stage.outgoing.status
        ? this
        : send.call(this, payload)
    }
    const handling = stage.name === 'handling' ? stage : undefined
    const isPassedOn = handling && given.length > 0 && passesOn(handling, this, payload)
    // Fastify takes an error from another realm for data.
    if (isPassedOn || (this.statusCode >= 400 && isError(payload))) routes.markThrown(this)
    else if (sendsProblemInstead(this, payload, handling)) return this
    return send.call(this, payload)
  } as never)
}

/** Whether an error handler sends what was thrown without making a response of it. */
function passesOn({ error, status }: Handling, { statusCode }: FastifyReply, payload: unknown): boolean {
  return payload === error && (statusCode === status || (statusCode < 400 && payload !== undefined))
}

function sendsProblemInstead(reply: FastifyReply, payload: unknown, handling: Handling | undefined): boolean {
  const { request } = reply
  const response = isResponse(payload) ? payload : undefined
  const status = response ? response.status : reply.statusCode
  const body = response ? (response.body ?? undefined) : payload

  if (status >= 400 && !reply.raw.headersSent) {
    if (handling?.isOuter) {
      if (isStream(body)) (body as { destroy?(): void }).destroy?.()
      handleError(handling.error, request, reply)
      return true
    }
    const problem = isEmpty(body)
      ? statusProblem(status)
      : isFastifysNotFound(reply, body) && routeMissProblem(reply)
    if (problem) {
      if (response) copyResponseHeaders(reply, response)
      sendProblem(reply, { problem, cause: handling && { error: handling.error } })
      return true
    }
  }
  if (status >= 400 || handling) enter(request, status >= 400 ? answered : open)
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
