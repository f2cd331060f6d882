import { asRecord, asText } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import type { ProblemDetails } from '../problem/problem.js'
import { findResponse } from './find-response.js'
import { parseBody, problemFromBody } from './from-body.js'
import { getHeldProblem, problemOf, readBareBody } from './problem-of.js'
import { isUnread, readText } from './read-text.js'

/**
 * Reads the problem in a failed `fetch` response, whichever server or proxy sent it. It also takes whatever
 * `problemOf` takes, and waits for a body that is a stream or a Blob. It never rejects: a value that holds no problem
 * gives a blank one with the status 500.
 * @example
 * const response = await fetch('/api/products/12')
 * if (!response.ok) console.log((await readProblem(response)).title)
 */
export async function readProblem(value: unknown): Promise<ProblemDetails> {
  try {
    const holder = asRecord(value)
    const problem = getHeldProblem(holder) ?? (await readUnreadProblem(holder))
    if (problem) return problem
  } catch {
    // A getter of the value threw.
  }
  return problemOf(value) ?? problemFromBody({}, 500)
}

/** Gives `undefined` if the value has no body to wait for. */
async function readUnreadProblem(value: UnknownRecord): Promise<ProblemDetails | undefined> {
  const response = isFetchResponse(value.response) && !value.response.bodyUsed ? value.response : value
  // ofetch gives a `Response` whose body it has moved to `_data`.
  if (isFetchResponse(response) && !('_data' in response)) {
    const body = await readBody(response.body, response.headers.get('content-type') ?? '')
    return problemFromBody(body, response.status, response.statusText)
  }

  const found = findResponse(value)
  if (found) {
    // The stream of a successful download is left for the app to read.
    if (found.status < 400 || !isUnread(found.content)) return undefined
    return problemFromBody(await readBody(found.content, found.contentType), found.status)
  }

  if (!isUnread(value)) return undefined
  const body = await readBody(value, asText(value.type) ?? '')
  return readBareBody(body) ?? problemFromBody(body, 500)
}

async function readBody(source: unknown, contentType: string): Promise<UnknownRecord> {
  return parseBody(await readText(source, contentType), contentType)
}

function isFetchResponse(value: unknown): value is Response {
  const { ok, body, headers } = asRecord(value)
  return typeof ok === 'boolean' && 'get' in asRecord(headers) && (body === null || isUnread(body))
}
