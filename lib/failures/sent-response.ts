// Hooks that watch what an app sends, for failures that throw nothing.
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import { hasDefaultNotFoundHandler } from '../fastify-internals.js'
import { statusProblem } from '../problem/problem.js'
import type { ProblemDetails } from '../problem/problem.js'
import { isRecord, textOf } from '../problem/values.js'
import { envelopeOf, isCovered, scopeOf, settingsOf } from '../scope.js'
import { attempt, exchangeOf, logSetback } from '../send/exchange.js'
import { prepareProblem } from '../send/prepare.js'
import { isClientAbort } from './client-abort.js'
import { routeMissProblem } from './route-miss.js'

type Done = (error: null, payload?: unknown) => void

/** Without this, the error of a serializer or hook would take the reply's 4xx and show its message. */
export function noteSendBegan(
  request: FastifyRequest,
  reply: FastifyReply,
  _payload: unknown,
  done: Done
): void {
  if (reply.statusCode >= 400) exchangeOf(request).sendBegan = true
  done(null)
}

export function replaceErrorBody(
  this: FastifyInstance,
  request: FastifyRequest,
  reply: FastifyReply,
  payload: unknown,
  done: Done
): void {
  if (typeof payload === 'object' && isNodeStream(payload)) logLateFailure(payload, reply, this)
  if (reply.statusCode < 400) return done(null)

  const exchange = exchangeOf(request)
  exchange.sendBegan = true
  if (exchange.outgoing) return done(null)

  const scope = scopeOf(request, this)
  const problem = isCovered(scope) && !reply.raw.headersSent && problemForBody(reply, payload, scope)
  done(null, problem ? prepareProblem(reply, { problem }, scope).body : undefined)
}

function problemForBody(
  reply: FastifyReply,
  payload: unknown,
  scope: FastifyInstance
): ProblemDetails | undefined {
  const { request, statusCode } = reply
  const settings = settingsOf(scope)
  if (payload === undefined || payload === null) return statusProblem(statusCode)
  if (typeof payload !== 'string' && !Buffer.isBuffer(payload)) return undefined
  if (payload.length === 0) return statusProblem(statusCode)

  // The text tells Fastify's own 404 from one that a hook sent.
  if (
    statusCode === 404 &&
    hasDefaultNotFoundHandler(request) &&
    payload.includes(`Route ${request.method}:`)
  ) {
    return routeMissProblem(reply, settings)
  }

  const contentType = String(reply.getHeader('content-type'))
  const isJson = /^[^;]*json/i.test(contentType)
  const { rewriteBodies } = settings
  const isRewritten =
    (isJson && envelopeOf(scope) !== undefined) ||
    (!/^application\/problem\+/i.test(contentType) &&
      (typeof rewriteBodies === 'boolean'
        ? rewriteBodies
        : attempt(request, 'The rewriteBodies option', () => rewriteBodies(request, reply))))
  if (!isRewritten) return undefined

  if (reply.hasHeader('content-encoding')) return statusProblem(statusCode)
  if (isJson) return statusProblem(statusCode, messageIn(payload.toString()))
  return statusProblem(statusCode, /^text\/plain/i.test(contentType) ? payload.toString() : undefined)
}

function messageIn(json: string): string | undefined {
  try {
    const body: unknown = JSON.parse(json)
    return isRecord(body) ? (textOf(body.message) ?? textOf(body.error) ?? textOf(body.detail)) : textOf(body)
  } catch {
    return undefined
  }
}

function isNodeStream(payload: object | null): payload is NodeJS.ReadableStream {
  return payload !== null && 'pipe' in payload && 'once' in payload
}

/** Fastify ends the connection, but only warns, and not even that with request logging off. */
function logLateFailure(stream: NodeJS.ReadableStream, reply: FastifyReply, scope: FastifyInstance): void {
  if (!isCovered(scope) || reply.request.method === 'HEAD') return
  stream.once('error', (error: unknown) => {
    if (!reply.raw.headersSent || isClientAbort(error, reply)) return
    logSetback(reply.request, 'The request failed after its response had begun', error)
  })
}
