// From the body of a failed response, in whichever error format it is, to a problem.
import { asRecord, asText, isRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { getReasonPhrase } from '../problem/phrases.js'
import type { ProblemDetails } from '../problem/problem.js'

/** An `alwaysOk` envelope comes as HTTP 200, and has its real status in the body. */
export function isFailedEnvelope(body: UnknownRecord): body is UnknownRecord & { status: number } {
  return body.success === false && typeof body.status === 'number'
}

export function problemFromBody(
  body: UnknownRecord,
  sentStatus: number,
  statusText?: unknown
): ProblemDetails {
  const { type, title, detail, instance, traceId, errors, ...extensions } = body
  delete extensions.status
  const status = sentStatus < 300 && isFailedEnvelope(body) ? body.status : sentStatus
  // Other error formats keep their text under names such as `message`. In a real problem, those are extensions.
  const other = type && title ? {} : body
  const sentence = [detail, other.message, other.Message, other.error, asRecord(other.error).message].find(
    asText
  )
  // A problem's `detail` is text, so a list that is sent under that name is kept as `errors`.
  const fields =
    errors ?? other.ModelState ?? other.modelState ?? (Array.isArray(detail) && detail.length > 0 && detail)

  const members = {
    type: asText(type) ?? 'about:blank',
    title:
      asText(title) ?? (status === sentStatus ? asText(statusText) : undefined) ?? getReasonPhrase(status),
    status,
    detail: sentence,
    instance: asText(instance),
    ...extensions,
    errors: typeof fields === 'object' ? fields : undefined,
    traceId: asText(traceId)
  }
  return Object.fromEntries(
    Object.entries(members).filter(([, value]) => value !== undefined)
  ) as ProblemDetails
}

/** The members of a body that a client has read. A stream or a Blob cannot be read without waiting, so it gives none. */
export function toMembers(content: unknown, contentType: string): UnknownRecord {
  const isBytes = content instanceof ArrayBuffer || ArrayBuffer.isView(content)
  const body = isBytes ? new TextDecoder().decode(content as ArrayBuffer) : content
  if (typeof body === 'string') return parseBody(body, contentType)
  const isParsed =
    Object.prototype.toString.call(body) === '[object Object]' && typeof asRecord(body).pipe !== 'function'
  return isParsed ? asRecord(body) : {}
}

/** The members of a JSON body. Plain text becomes the `detail`, and anything else gives no members. */
export function parseBody(untrimmed: string, contentType: string): UnknownRecord {
  const text = untrimmed.trim()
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
