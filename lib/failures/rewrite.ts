// Error bodies that others send, under `rewriteBodies` and in an envelope's scope.
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import { addHookFirst } from '../fastify-internals.js'
import { statusProblem } from '../problem/problem.js'
import type { ProblemDetails } from '../problem/problem.js'
import { recordOf, textOf } from '../problem/values.js'
import { envelopeOf, oncePerApp, scopeOf, settingsOf } from '../scope.js'
import { attempt, stageOf } from '../send/exchange.js'
import { prepareProblem } from '../send/prepare.js'
import { listFromRecord } from '../validation/validation-errors.js'
import { validationProblem } from '../validation/validation-problem.js'

/** A hook, to read the body as its schema filtered it, and the first, so that the app's hooks see the problem. */
export function rewriteBodies(fastify: FastifyInstance): void {
  oncePerApp(fastify, (root) => addHookFirst(root, 'onSend', rewrite), 'rewrite')
}

function rewrite(
  request: FastifyRequest,
  reply: FastifyReply,
  payload: unknown,
  done: (error: null, payload?: string) => void
): void {
  const problem =
    reply.statusCode >= 400 &&
    stageOf(request).name !== 'problem' &&
    (typeof payload === 'string' || Buffer.isBuffer(payload)) &&
    !reply.raw.headersSent &&
    problemForBody(reply, payload)
  done(null, problem ? prepareProblem(reply, { problem }).body : undefined)
}

function problemForBody(reply: FastifyReply, payload: string | Buffer): ProblemDetails | undefined {
  const { request, statusCode } = reply
  const scope = scopeOf(request)
  const contentType = String(reply.getHeader('content-type'))
  const isJson = /^[^;]*json/i.test(contentType)
  const isInEnvelope = envelopeOf(scope) !== undefined
  const option = settingsOf(scope).rewriteBodies
  const isRewritten =
    (isJson && isInEnvelope && !reply.hasHeader('content-disposition')) ||
    (!/^application\/problem\+/i.test(contentType) &&
      (typeof option === 'boolean'
        ? option
        : attempt(request, 'The rewriteBodies option', () => option(request, reply))))
  if (!isRewritten) return undefined

  if (reply.hasHeader('content-encoding')) return statusProblem(statusCode)
  if (isJson) return problemFromJson(reply, payload.toString(), isInEnvelope)
  return statusProblem(statusCode, /^text\/plain/i.test(contentType) ? payload.toString() : undefined)
}

function problemFromJson(
  { request, statusCode: status }: FastifyReply,
  json: string,
  keepsErrors: boolean
): ProblemDetails {
  try {
    const body: unknown = JSON.parse(json)
    const { message, error, detail, errors } = recordOf(body)
    const problem = statusProblem(status, textOf(message) ?? textOf(error) ?? textOf(detail) ?? textOf(body))
    if (keepsErrors && errors) return { ...problem, errors }
    const messages = Array.isArray(message) ? message.filter(textOf) : []
    return messages.length > 0
      ? validationProblem(request, listFromRecord({ '': messages }), problem)
      : problem
  } catch {
    return statusProblem(status)
  }
}
