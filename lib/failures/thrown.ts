import type { FastifyReply } from 'fastify'
import { hasDefaultNotFoundHandler } from '../fastify-internals.js'
import { ProblemError } from '../problem/problem-error.js'
import { statusProblem } from '../problem/problem.js'
import { isErrorStatus } from '../problem/statuses.js'
import { isRecord, textOf } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import { scopeOf, settingsOf } from '../scope.js'
import { attempt, knownExchange } from '../send/exchange.js'
import type { Failure } from '../send/prepare.js'
import { requestErrors } from '../validation/request-errors.js'
import { problemFrom, validationProblem } from '../validation/validation-problem.js'
import { mappedSource } from './mappings.js'
import { bodyProblem } from './request-body.js'
import { routeMissProblem } from './route-miss.js'
import { isUpstreamError } from './upstream.js'

interface ThrownFailure extends Failure {
  headers?: unknown
}

type Rule<Thrown = UnknownRecord> = (error: Thrown, reply: FastifyReply) => ThrownFailure | undefined

export function thrownFailure(error: unknown, reply: FastifyReply): ThrownFailure {
  const failure = attempt(reply.request, 'Reading the thrown value', () => {
    if (!isRecord(error)) return mapped(error, reply)
    return (
      declared(error, reply) ??
      mapped(error, reply) ??
      invalidRequest(error, reply) ??
      (isUpstreamError(error) ? undefined : withOwnStatus(error, reply))
    )
  }) ?? { problem: statusProblem(500) }
  failure.cause = { error }
  return failure
}

const declared: Rule = (error, { request }) =>
  error instanceof ProblemError ? { problem: problemFrom(request, error), headers: error.headers } : undefined

const mapped: Rule<unknown> = (error, reply) => {
  const source = mappedSource(error, reply.request)
  if (source === undefined) return undefined
  return declared(source as UnknownRecord, reply) ?? { problem: problemFrom(reply.request, source) }
}

const invalidRequest: Rule = (error, reply) => {
  const { request } = reply
  if (typeof error.validationContext === 'string') {
    const fieldErrors = requestErrors(request, error)
    if (fieldErrors) return { problem: validationProblem(request, fieldErrors), isRequestFault: true }
    // The validator itself broke. The 400 is Fastify's, which gives it to whatever a validator rejects with.
    return error.statusCode === 400 && error.expose !== true ? { problem: statusProblem(500) } : undefined
  }

  const problem = bodyProblem(error.code, request)
  if (!problem) return undefined
  // Fastify parses the body of a request that has no route, but the missing route is what matters.
  const isMiss = hasDefaultNotFoundHandler(request)
  return {
    problem: isMiss ? routeMissProblem(reply, settingsOf(scopeOf(request))) : problem,
    isRequestFault: true
  }
}

const withOwnStatus: Rule = (error, reply) => {
  const boom = error.isBoom === true && isRecord(error.output) ? error.output : undefined
  const setBefore = knownExchange(reply.request)?.sendBegan ? undefined : reply.statusCode
  const status = [error.statusCode, error.status, boom?.statusCode, setBefore].find(isErrorStatus)
  if (status === undefined) return undefined

  const isShown = status < 500 ? error.expose !== false : error.expose === true
  const problem = statusProblem(status, isShown ? textOf(error.message) : undefined)
  if (status < 500 && textOf(error.code)) problem.code = error.code
  return { problem, headers: boom?.headers ?? error.headers }
}
