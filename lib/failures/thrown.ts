// From a thrown value to a failure. The rules stand in the order of the first table in docs/errors.md.
import { tracingChannel } from 'node:diagnostics_channel'
import type { FastifyReply, FastifyRequest } from 'fastify'
import { asRecord, asText, isRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { decideDisclosure, toCause } from '../disclosure/disclosure.js'
import { isUpstreamError } from '../disclosure/upstream.js'
import { getDeclaration, isProblemType } from '../problem/define-problem.js'
import type { Failure } from '../problem/failure.js'
import { getFieldErrorList } from '../problem/field-errors.js'
import { ProblemError } from '../problem/problem-error.js'
import { createStatusProblem } from '../problem/problem.js'
import { isErrorStatus } from '../problem/statuses.js'
import { getAppState } from '../scope.js'
import { runGuarded } from '../send/request-context.js'
import { hasOverflowedValidator } from '../validation/refusal.js'
import { collectRequestErrors } from '../validation/request-errors.js'
import { createValidationProblem } from '../validation/validation-problem.js'
import { combineErrors, failureFromArgument } from './given.js'
import { applyMappings } from './mappings.js'
import { failureFromBodyError } from './request-body.js'
import { failureFromRouteMiss } from './route-miss.js'

/** `statusSetBefore` is what the app gave `reply.code()` before it threw. */
export function failureFromThrown(
  error: unknown,
  reply: FastifyReply,
  statusSetBefore: number | undefined
): Failure {
  const failure =
    runGuarded(reply.request, 'Reading the thrown value', () => applyRules(error, reply, statusSetBefore)) ??
    unexpected()
  failure.cause ??= { error }
  failure.wasThrown = true
  return failure
}

/** Each rule gives `undefined` for an error that it does not know. */
function applyRules(
  error: unknown,
  reply: FastifyReply,
  statusSetBefore: number | undefined
): Failure | undefined {
  const { request } = reply
  if (isProblemType(error)) return failureFromArgument(request, error)
  if (!isRecord(error)) return fromMapping(error, request)

  const chosenByApp = fromDeclaration(error, request) ?? fromMapping(error, request)
  if (chosenByApp) return chosenByApp

  const failure =
    fromValidator(error, request) ??
    fromBodyParser(error, reply) ??
    fromUpstream(error) ??
    fromStatus(error, statusSetBefore) ??
    fromBadToken(error)
  const isBare500 = !failure || (failure.problem.status === 500 && failure.problem.detail === undefined)
  return (isBare500 && fromMappedCause(error, request)) || failure
}

function unexpected(): Failure {
  return { problem: createStatusProblem(500) }
}

function fromDeclaration(error: UnknownRecord, request: FastifyRequest): Failure | undefined {
  const isDeclared = error instanceof ProblemError || getDeclaration(error) || getFieldErrorList(error)
  return isDeclared ? failureFromArgument(request, error) : undefined
}

function fromMapping(error: unknown, request: FastifyRequest): Failure | undefined {
  const mapped = applyMappings(error, request)
  if (mapped === undefined) return undefined
  const failure = failureFromArgument(request, mapped)
  // A ProblemError from a mapping only says what to send. The error to log is still the one that was thrown.
  if (mapped instanceof ProblemError) failure.cause = undefined
  else if (failure.cause) failure.cause.error = combineErrors(failure.cause.error, error)
  return failure
}

const maxCauses = 5

/** An ORM wraps its driver's error, so the `code` that the app mapped may be on a cause. */
function fromMappedCause(error: UnknownRecord, request: FastifyRequest): Failure | undefined {
  let { cause } = error
  for (let depth = 0; depth < maxCauses && isRecord(cause); depth++, cause = cause.cause) {
    const failure = fromMapping(cause, request)
    if (failure) return failure
  }
  return undefined
}

function fromValidator(error: UnknownRecord, request: FastifyRequest): Failure | undefined {
  if (typeof error.validationContext !== 'string') return undefined
  const cause = { error, blame: 'request' } as const
  const fieldErrors = collectRequestErrors(request, error)
  if (fieldErrors) return { problem: createValidationProblem(request, fieldErrors), cause }
  if (hasOverflowedValidator(request, error)) return { ...unexpected(), cause }
  // The validator itself broke. Fastify puts a 400 on whatever a validator rejects with, and here that is false.
  return error.statusCode === 400 && error.expose !== true ? unexpected() : undefined
}

function fromBodyParser(error: UnknownRecord, reply: FastifyReply): Failure | undefined {
  const { request } = reply
  const failure = error.validationContext === undefined ? failureFromBodyError(error, request) : undefined
  if (!failure) return undefined
  // Fastify also parses the body of a request that has no route. There the missing route matters more.
  const hasNoRoute = getAppState(request.server).routes.hasDefaultNotFoundHandler(request)
  return { ...(hasNoRoute ? failureFromRouteMiss(reply) : failure), cause: { error, blame: 'request' } }
}

function fromUpstream(error: UnknownRecord): Failure | undefined {
  return isUpstreamError(error)
    ? { ...unexpected(), upstreamHeaders: listHeaderTexts(error.headers) }
    : undefined
}

/** The values are read now, while what they throw is still caught. */
function listHeaderTexts(headers: unknown): Record<string, string> {
  const entries = Object.entries(asRecord(headers)).filter(([, value]) => value)
  return Object.fromEntries(entries.map(([name, value]) => [name, String(value)]))
}

const handlerTraces = tracingChannel('fastify.request.handler') as { hasSubscribers?: boolean }

function fromStatus(error: UnknownRecord, statusSetBefore: number | undefined): Failure | undefined {
  const boom = error.isBoom === true && isRecord(error.output) ? error.output : undefined
  // While a tracer is subscribed, Fastify itself sets a 500 before any error handler runs.
  const isFastifys500 = statusSetBefore === 500 && handlerTraces.hasSubscribers === true
  const setByApp = isFastifys500 ? undefined : statusSetBefore
  const status = [error.statusCode, error.status, boom?.statusCode, setByApp].find(isErrorStatus)
  if (status === undefined) return undefined

  const disclosure = decideDisclosure(error, status)
  const problem = createStatusProblem(status, disclosure === 'public' ? asText(error.message) : undefined)
  const cause = toCause(error, disclosure)
  if (disclosure === 'internal') return { problem, cause }
  if (status < 500 && asText(error.code)) problem.code = error.code
  return { problem, cause, headers: boom?.headers ?? error.headers }
}

const badTokenCodes = /^FAST_JWT_(?:MALFORMED|INACTIVE|INVALID_(?:ALGORITHM|CRIT_HEADER|CLAIM_TYPE|PAYLOAD))$/

/** @fastify/jwt gives these errors about a client's token no status. The 500 stays, as in plain Fastify. */
function fromBadToken(error: UnknownRecord): Failure | undefined {
  return badTokenCodes.test(asText(error.code) ?? '')
    ? { ...unexpected(), cause: { error, blame: 'request' } }
    : undefined
}
