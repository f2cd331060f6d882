// Finds the problem in what an HTTP client threw or returned. No client is imported: each is known by its shape.
import { asRecord, asText, isError } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import type { ProblemDetails } from '../problem/problem.js'
import { isFailedEnvelope, parseBody, problemFromBody } from './from-body.js'

/**
 * The problem in a parsed body, or in the error or result of axios, ofetch, Angular's HttpClient, openapi-fetch,
 * hey-api, orval, `fastify.inject` or `ensureOk`. It gives `undefined` for a success, and for a failure that got no
 * response. It never throws.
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
  if (value.name === 'ProblemResponseError') return value.problem as ProblemDetails
  // A problem can have an extension that is named `response` or `headers`, so its `title` is looked for first.
  const response = asText(value.title) ? undefined : [asRecord(value.response), value].find(isResponse)
  if (response) return readResponse(response, value)
  return isError(value) ? readError(value) : readBareBody(value)
}

function isResponse({ status, statusCode, headers }: UnknownRecord): boolean {
  return typeof (status ?? statusCode) === 'number' && typeof headers === 'object'
}

/** `holder` is the client's error or result. Some clients keep the body there, and some on the response. */
function readResponse(response: UnknownRecord, holder: UnknownRecord): ProblemDetails | undefined {
  const status = (response.status ?? response.statusCode) as number
  const headers = response.headers as Partial<Pick<Headers, 'get'>> & UnknownRecord
  const contentType = asText(headers.get?.('content-type') ?? headers['content-type']) ?? ''
  const content = holder.error ?? holder.data ?? response.data ?? response._data ?? response.body
  const body = toMembers(content, contentType)
  // Angular reports a lost connection with the status 0.
  const hasFailed = status >= 400 || (status > 0 && isFailedEnvelope(body))
  return hasFailed ? problemFromBody(body, status) : undefined
}

/** orval's fetch client can throw an error that has only the status, and the body as `info`. */
function readError({ status, info }: UnknownRecord): ProblemDetails | undefined {
  return info !== undefined && isErrorStatus(status)
    ? problemFromBody(toMembers(info, ''), status)
    : undefined
}

/** A body without its response counts only if it says itself that it is a failure. */
function readBareBody(body: UnknownRecord): ProblemDetails | undefined {
  const status = [body.status, body.statusCode].find(isErrorStatus)
  if (status) return problemFromBody(body, status)
  const hasModelState = Boolean(body.ModelState ?? body.modelState)
  // A record of the app's own can have a `type` and a `title` too, but its type is no URI.
  const isProblem = /^(?:about:|urn:|tag:|https?:\/\/)/.test(asText(body.type) ?? '') && asText(body.title)
  if (!hasModelState && !isProblem) return undefined
  return problemFromBody(body, hasModelState || body.errors ? 400 : 500)
}

function isErrorStatus(status: unknown): status is number {
  return typeof status === 'number' && status >= 400 && status < 600
}

/** A stream or a Blob cannot be read without waiting, so it gives no members. */
function toMembers(content: unknown, contentType: string): UnknownRecord {
  const isBytes = content instanceof ArrayBuffer || ArrayBuffer.isView(content)
  const body = isBytes ? new TextDecoder().decode(content as ArrayBuffer) : content
  if (typeof body === 'string') return parseBody(body, contentType)
  const isParsed = Object.prototype.toString.call(body) === '[object Object]' && !asRecord(body).pipe
  return isParsed ? asRecord(body) : {}
}
