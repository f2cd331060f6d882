import { asText, isRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { getReasonPhrase } from '../problem/phrases.js'
import type { ProblemDetails } from '../problem/problem.js'
import { readText } from './read-text.js'

/**
 * Reads the problem in a failed `fetch` response, whichever server or proxy sent it. It never rejects.
 * @example
 * const response = await fetch('/api/products/12')
 * if (!response.ok) console.log((await readProblem(response)).title)
 */
export async function readProblem(response: Response): Promise<ProblemDetails> {
  const contentType = response.headers.get('content-type') ?? ''
  const body = parse((await readText(response, contentType)).trim(), contentType)
  const { type, title, status, detail, instance, traceId, errors, ...extensions } = body

  // Other error formats keep their text under names such as `message`. In a real problem, those are extensions.
  const other = type && title ? {} : body
  const fields = errors ?? other.ModelState ?? other.modelState
  // An `alwaysOk` envelope comes as HTTP 200, and has its real status in the body.
  const ownStatus =
    response.ok && body.success === false && typeof status === 'number' ? status : response.status

  const members = {
    type: asText(type) ?? 'about:blank',
    title:
      asText(title) ??
      (ownStatus === response.status ? asText(response.statusText) : undefined) ??
      getReasonPhrase(ownStatus),
    status: ownStatus,
    detail: asText(detail) ?? asText(other.message) ?? asText(other.Message) ?? asText(other.error),
    instance: asText(instance),
    ...extensions,
    errors: typeof fields === 'object' ? (fields ?? undefined) : undefined,
    traceId: asText(traceId)
  }
  return Object.fromEntries(
    Object.entries(members).filter(([, value]) => value !== undefined)
  ) as ProblemDetails
}

function parse(text: string, contentType: string): UnknownRecord {
  try {
    const json: unknown = JSON.parse(text)
    if (isRecord(json)) return json
    if (typeof json === 'string' && !isMarkup(json)) return { detail: json }
  } catch {
    // Not JSON, or not all of it.
  }
  const isPlainText =
    /^(?:text\/plain|$)/i.test(contentType) && !/^\{|^\[\s*[[{"]|\0/.test(text) && !isMarkup(text)
  return isPlainText ? { detail: text } : {}
}

function isMarkup(text: string): boolean {
  return /^<|<\/[a-z]|<(?:br|hr|img|script)\b/i.test(text)
}
