// Finds the problem in a value, without waiting for a body.
import { asRecord, asText, isError } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import type { ProblemDetails } from '../problem/problem.js'
import { isErrorStatus } from '../problem/statuses.js'
import { findResponse } from './find-response.js'
import type { FoundResponse } from './find-response.js'
import { isFailedEnvelope, problemFromBody, toMembers } from './from-body.js'

/**
 * The problem in a parsed body, in a `ProblemError`, or in the error or result of an HTTP client, such as axios,
 * ofetch, RTK Query, supertest, `fastify.inject` or `ensureOk`. It gives `undefined` for a success, and for a failure
 * that got no response. It never throws. If the body may be unread, use `readProblem`.
 * @example
 * const response = await fetch('/api/products/12')
 * console.log(problemOf(await response.json())?.title)
 */
export function problemOf(value: unknown): ProblemDetails | undefined {
  try {
    return findProblem(asRecord(value))
  } catch {
    // A getter of the value threw.
    return undefined
  }
}

function findProblem(value: UnknownRecord): ProblemDetails | undefined {
  const held = getHeldProblem(value)
  if (held) return held
  const response = findResponse(value)
  if (response) return readResponse(response)
  return isError(value) ? undefined : readBareBody(value)
}

/** The mark of the server's `ProblemError`. The class is not imported, so that it stays out of a browser's bundle. */
const problemErrorBrand = Symbol.for('fastify-problem-details.ProblemError')

/** The `problem` of this package's own errors, from any copy of the package. */
export function getHeldProblem(value: UnknownRecord): ProblemDetails | undefined {
  const isOurs = value.name === 'ProblemResponseError' || problemErrorBrand in value
  // A copy of an error, such as the one in a Redux store, can keep the name and lose the problem.
  return isOurs && typeof asRecord(value.problem).title === 'string'
    ? (value.problem as ProblemDetails)
    : undefined
}

function readResponse({ status, contentType, content }: FoundResponse): ProblemDetails | undefined {
  const body = toMembers(content, contentType)
  // Angular reports a lost connection with the status 0.
  const hasFailed = status >= 400 || (status > 0 && isFailedEnvelope(body))
  return hasFailed ? problemFromBody(body, status) : undefined
}

/** A body without its response counts only if it says itself that it is a failure. */
export function readBareBody(body: UnknownRecord): ProblemDetails | undefined {
  const status = [body.status, body.statusCode].find(isErrorStatus)
  if (status) return problemFromBody(body, status)
  const hasModelState = Boolean(body.ModelState ?? body.modelState)
  // A record of the app's own can have a `type` and a `title` too, but its type is no URI.
  const isProblem = /^(?:about:|urn:|tag:|https?:\/\/)/.test(asText(body.type) ?? '') && asText(body.title)
  if (!hasModelState && !isProblem) return undefined
  return problemFromBody(body, hasModelState || body.errors ? 400 : 500)
}
