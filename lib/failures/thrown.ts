import { tracingChannel } from 'node:diagnostics_channel'
import type { FastifyReply } from 'fastify'
import { disclosureOf } from '../disclosure/disclosure.js'
import { isUpstreamError } from '../disclosure/upstream.js'
import { declarationOf } from '../problem/define-problem.js'
import { fieldErrorsOf } from '../problem/field-errors.js'
import { ProblemError } from '../problem/problem-error.js'
import { statusProblem } from '../problem/problem.js'
import { isErrorStatus } from '../problem/statuses.js'
import { isRecord, textOf } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import { appOf } from '../scope.js'
import { attempt, stageOf } from '../send/exchange.js'
import { dropCopiedHeaders } from '../send/headers.js'
import type { Failure } from '../send/prepare.js'
import { hasOverflowedValidator } from '../validation/refusal.js'
import { requestErrors } from '../validation/request-errors.js'
import { validationProblem } from '../validation/validation-problem.js'
import { both, givenFailure } from './given.js'
import { mappedSource } from './mappings.js'
import { bodyFailure } from './request-body.js'
import { routeMiss } from './route-miss.js'

type Rule<Thrown = UnknownRecord> = (error: Thrown, reply: FastifyReply) => Failure | undefined

export function thrownFailure(error: unknown, reply: FastifyReply): Failure {
  const failure =
    attempt(reply.request, 'Reading the thrown value', () => {
      if (!isRecord(error)) return mapped(error, reply)
      const chosen = declared(error, reply) ?? mapped(error, reply)
      if (chosen) return chosen
      const own = invalidRequest(error, reply) ?? upstream(error, reply) ?? withOwnStatus(error, reply)
      const isBare = !own || (own.problem.status === 500 && own.problem.detail === undefined)
      return (isBare && mappedByCause(error, reply)) || (own ?? badToken(error, reply))
    }) ?? unexpected()
  failure.cause ??= { error }
  failure.wasThrown = true
  return failure
}

const unexpected = (): Failure => ({ problem: statusProblem(500) })

const declared: Rule = (error, { request }) =>
  error instanceof ProblemError || declarationOf(error) || fieldErrorsOf(error)
    ? givenFailure(request, error)
    : undefined

const mapped: Rule<unknown> = (error, { request }) => {
  const source = mappedSource(error, request)
  if (source === undefined) return undefined
  const failure = givenFailure(request, source)
  // A ProblemError says what to send, and the cause is still what was thrown.
  if (source instanceof ProblemError) failure.cause = undefined
  else if (failure.cause) failure.cause.error = both(failure.cause.error, error)
  return failure
}

const maxCauses = 5

/** An ORM wraps its driver's error, and the code is the driver's. */
const mappedByCause: Rule = (error, reply) => {
  let { cause } = error
  for (let depth = 0; depth < maxCauses && isRecord(cause); depth++, cause = cause.cause) {
    const failure = mapped(cause, reply)
    if (failure) return failure
  }
  return undefined
}

const invalidRequest: Rule = (error, reply) => {
  const { request } = reply
  const cause = { error, fault: 'request' } as const
  if (typeof error.validationContext === 'string') {
    const fieldErrors = requestErrors(request, error)
    if (fieldErrors) return { problem: validationProblem(request, fieldErrors), cause }
    if (hasOverflowedValidator(request, error)) return { ...unexpected(), cause }
    // The validator itself broke. The 400 is Fastify's, which gives it to whatever a validator rejects with.
    return error.statusCode === 400 && error.expose !== true ? unexpected() : undefined
  }

  const failure = bodyFailure(error, request)
  if (!failure) return undefined
  // Fastify parses the body of a request that has no route, but the missing route is what matters.
  const isMiss = appOf(request.server).routes.hasDefaultNotFoundHandler(request)
  return { ...(isMiss ? routeMiss(reply) : failure), cause }
}

const upstream: Rule = (error, reply) => {
  if (!isUpstreamError(error)) return undefined
  // An app's handler may have called Fastify's default one, which copies them.
  dropCopiedHeaders(reply, error.headers)
  return unexpected()
}

const withOwnStatus: Rule = (error, reply) => {
  const boom = error.isBoom === true && isRecord(error.output) ? error.output : undefined
  const status = [error.statusCode, error.status, boom?.statusCode, statusSetBefore(reply)].find(
    isErrorStatus
  )
  if (status === undefined) return undefined

  const disclosure = disclosureOf(error, status)
  const problem = statusProblem(status, disclosure === 'public' ? textOf(error.message) : undefined)
  if (disclosure === 'internal') return { problem, cause: { error, fault: 'server' } }
  if (status < 500 && textOf(error.code)) problem.code = error.code
  return { problem, headers: boom?.headers ?? error.headers, cause: { error } }
}

/** @fastify/jwt passes these errors about a client's token on without a status. The 500 stays, as in plain Fastify. */
const badToken: Rule = (error) =>
  /^FAST_JWT_(?:MALFORMED|INACTIVE|INVALID_(?:ALGORITHM|CRIT_HEADER|CLAIM_TYPE|PAYLOAD))$/.test(
    textOf(error.code) ?? ''
  )
    ? { ...unexpected(), cause: { error, fault: 'request' } }
    : undefined

const handlerTraces = tracingChannel('fastify.request.handler') as { hasSubscribers?: boolean }

function statusSetBefore({ request, statusCode }: FastifyReply): number | undefined {
  // For a tracer, Fastify itself sets the 500 before any error handler runs.
  const isFastifys = statusCode === 500 && handlerTraces.hasSubscribers === true
  return isFastifys || stageOf(request).name === 'answered' ? undefined : statusCode
}
