// Hooks that watch what an app sends, for failures that throw nothing.
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import { hasDefaultNotFoundHandler } from '../fastify-internals.js'
import { statusProblem } from '../problem/problem.js'
import type { ProblemDetails } from '../problem/problem.js'
import { recordOf, textOf } from '../problem/values.js'
import { envelopeOf, isCovered, scopeOf, settingsOf } from '../scope.js'
import { attempt, exchangeOf } from '../send/exchange.js'
import { prepareProblem } from '../send/prepare.js'
import { rethrownValue } from './error-handler.js'
import { watchStream } from './late-failure.js'
import { routeMissProblem } from './route-miss.js'

type Done = (error: unknown, payload?: unknown) => void

export function beforeSerializing(
  request: FastifyRequest,
  reply: FastifyReply,
  payload: unknown,
  done: Done
): void {
  // Else the error of a serializer or hook would take the reply's 4xx, and show its message.
  if (reply.statusCode >= 400) exchangeOf(request).sendBegan = true
  done(rethrownValue(reply, payload))
}

export function beforeSending(
  this: FastifyInstance,
  request: FastifyRequest,
  reply: FastifyReply,
  payload: unknown,
  done: Done
): void {
  let body = payload
  if (typeof payload === 'object' && payload !== null && isCovered(this)) {
    if (isResponse(payload)) body = openResponse(payload, reply)
    if (body) watchStream(body, reply)
  }
  if (reply.statusCode < 400) return done(rethrownValue(reply, payload))

  const exchange = exchangeOf(request)
  exchange.sendBegan = true
  if (exchange.outgoing) return done(null)

  const scope = scopeOf(request, this)
  const problem = isCovered(scope) && !reply.raw.headersSent && problemForBody(reply, body, scope)
  done(null, problem ? prepareProblem(reply, { problem }, scope).body : undefined)
}

function isResponse(payload: object): payload is Response {
  return Object.prototype.toString.call(payload) === '[object Response]'
}

/** Gives the body. Fastify applies the status and headers only after the hooks, which is too late for a problem. */
function openResponse({ status, headers, body }: Response, reply: FastifyReply): unknown {
  reply.code(status)
  if (status >= 400 && body === null) for (const [name, value] of headers) reply.header(name, value)
  return body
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
  const isInEnvelope = envelopeOf(scope) !== undefined
  const { rewriteBodies } = settings
  const isRewritten =
    (isJson && isInEnvelope) ||
    (!/^application\/problem\+/i.test(contentType) &&
      (typeof rewriteBodies === 'boolean'
        ? rewriteBodies
        : attempt(request, 'The rewriteBodies option', () => rewriteBodies(request, reply))))
  if (!isRewritten) return undefined

  if (reply.hasHeader('content-encoding')) return statusProblem(statusCode)
  if (isJson) return problemFromJson(statusCode, payload.toString(), isInEnvelope)
  return statusProblem(statusCode, /^text\/plain/i.test(contentType) ? payload.toString() : undefined)
}

function problemFromJson(status: number, json: string, keepsErrors: boolean): ProblemDetails {
  try {
    const body: unknown = JSON.parse(json)
    const { message, error, detail, errors } = recordOf(body)
    const problem = statusProblem(status, textOf(message) ?? textOf(error) ?? textOf(detail) ?? textOf(body))
    if (keepsErrors && errors) problem.errors = errors
    return problem
  } catch {
    return statusProblem(status)
  }
}
