import { asRecord } from '../data/values.js'
import type { ProblemDetails } from '../problem/problem.js'
import { parseBody, problemFromBody } from './from-body.js'
import { problemOf } from './problem-of.js'
import { readText } from './read-text.js'

/**
 * Reads the problem in a failed `fetch` response, whichever server or proxy sent it. It also takes whatever
 * `problemOf` takes. It never rejects: a value that holds no problem gives a blank one with the status 500.
 * @example
 * const response = await fetch('/api/products/12')
 * if (!response.ok) console.log((await readProblem(response)).title)
 */
export async function readProblem(value: unknown): Promise<ProblemDetails> {
  try {
    const inner = asRecord(value).response
    const response = isFetchResponse(inner) && !inner.bodyUsed ? inner : value
    // ofetch gives a `Response` whose body it has read already.
    if (isFetchResponse(response) && !('_data' in response)) {
      const contentType = response.headers.get('content-type') ?? ''
      const body = parseBody(await readText(response, contentType), contentType)
      return problemFromBody(body, response.status, response.statusText)
    }
  } catch {
    // A getter of the value threw.
  }
  return problemOf(value) ?? problemFromBody({}, 500)
}

function isFetchResponse(value: unknown): value is Response {
  const { ok, body, headers } = asRecord(value)
  return (
    typeof ok === 'boolean' && 'get' in asRecord(headers) && (body === null || 'getReader' in asRecord(body))
  )
}
