// From what the app gave `reply.send` to a failure.
import type { FastifyReply } from 'fastify'
import { asRecord, asText } from '../data/values.js'
import { getDeclaration, isProblemType } from '../problem/define-problem.js'
import type { Failure } from '../problem/failure.js'
import { getFieldErrorList } from '../problem/field-errors.js'
import type { ProblemSource } from '../problem/field-errors.js'
import { createStatusProblem } from '../problem/problem.js'
import type { ProblemDetails } from '../problem/problem.js'
import { getEnvelope, getScope, getSettings } from '../scope.js'
import { runGuarded } from '../send/request-context.js'
import { createErrorList } from '../validation/validation-errors.js'
import { createValidationProblem } from '../validation/validation-problem.js'
import { failureFromArgument } from './given.js'
import { failureFromRouteMiss, isDefaultNotFoundBody } from './route-miss.js'

/** The failure for a declared problem or a `ValidationErrors` that a handler returned or sent as if it were a body. */
export function failureFromSentProblem(
  { request, statusCode }: FastifyReply,
  payload: unknown
): Failure | undefined {
  const list = getFieldErrorList(payload)
  // A route that only checks a form returns an empty list for a valid one.
  const isProblem = list
    ? list.errors.length > 0 || statusCode >= 400
    : getDeclaration(payload) || isProblemType(payload)
  if (!isProblem) return undefined
  // A `ValidationErrors` has no status of its own, so it keeps an error status that the handler has set.
  const status = list && statusCode >= 400 ? statusCode : undefined
  const read = (): Failure => failureFromArgument(request, payload as ProblemSource, status)
  return runGuarded(request, 'Reading the sent problem', read) ?? { problem: createStatusProblem(500) }
}

/** The failure for an error response whose body the app did not write: an empty one, or Fastify's own 404. */
export function failureFromUnwrittenBody(
  reply: FastifyReply,
  status: number,
  body: unknown
): Failure | undefined {
  const isEmpty = body === undefined || body === '' || (ArrayBuffer.isView(body) && body.byteLength === 0)
  if (isEmpty) return { problem: createStatusProblem(status) }
  return isDefaultNotFoundBody(reply, body) ? failureFromRouteMiss(reply) : undefined
}

/** The failure for an error body that the app or a plugin wrote, if `rewriteBodies` or an envelope asks for one. */
export function failureFromWrittenBody(reply: FastifyReply, body: string | Buffer): Failure | undefined {
  const { request, statusCode } = reply
  const contentType = String(reply.getHeader('content-type'))
  // A message is looked for in whatever may be JSON, such as `text/json`. A body that is not just gives none.
  const mayBeJson = /^[^;]*json/i.test(contentType)
  const isInEnvelope = getEnvelope(getScope(request)) !== undefined
  const needsEnvelope = mayBeJson && isInEnvelope && !reply.hasHeader('content-disposition')
  const isProblem = /^application\/problem\+/i.test(contentType)
  if (!needsEnvelope && (isProblem || !isChosenByOption(reply))) return undefined

  // A compressed body cannot be read here.
  if (reply.hasHeader('content-encoding')) return { problem: createStatusProblem(statusCode) }
  if (mayBeJson) return { problem: readJsonBody(reply, body.toString(), isInEnvelope) }
  return {
    problem: createStatusProblem(statusCode, /^text\/plain/i.test(contentType) ? body.toString() : undefined)
  }
}

function isChosenByOption(reply: FastifyReply): boolean {
  const { request } = reply
  const { rewriteBodies } = getSettings(getScope(request))
  if (typeof rewriteBodies === 'boolean') return rewriteBodies
  return Boolean(runGuarded(request, 'The rewriteBodies option', () => rewriteBodies(request, reply)))
}

function readJsonBody(
  { request, statusCode }: FastifyReply,
  json: string,
  keepsErrors: boolean
): ProblemDetails {
  try {
    const body: unknown = JSON.parse(json)
    const { message, error, detail, errors } = asRecord(body)
    const problem = createStatusProblem(
      statusCode,
      asText(message) ?? asText(error) ?? asText(detail) ?? asText(body)
    )
    if (keepsErrors && errors) return { ...problem, errors }
    // NestJS sends a list of validation messages under `message`.
    const messages = Array.isArray(message) ? message.filter(asText) : []
    return messages.length > 0
      ? createValidationProblem(request, createErrorList({ '': messages }), problem)
      : problem
  } catch {
    return createStatusProblem(statusCode)
  }
}
