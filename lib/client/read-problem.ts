import { reasonPhrase } from '../problem/phrases.js'
import type { ProblemDetails } from '../problem/problem.js'
import { isRecord, textOf } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import { readText } from './read-text.js'

/** The problem in a failed response, whatever sent it. Never rejects. */
export async function readProblem(response: Response): Promise<ProblemDetails> {
  const contentType = response.headers.get('content-type') ?? ''
  const body = parse((await readText(response, contentType)).trim(), contentType)
  const { type, title, status, detail, instance, traceId, errors, ...extensions } = body

  // Other formats have their text under other names, which in a true problem are extensions.
  const other = type && title ? {} : body
  const fields = errors ?? other.ModelState ?? other.modelState
  // An `alwaysOk` envelope is the one body that knows the status better than the response does.
  const ownStatus =
    response.ok && body.success === false && typeof status === 'number' ? status : response.status

  const members = {
    type: textOf(type) ?? 'about:blank',
    title:
      textOf(title) ??
      (ownStatus === response.status ? textOf(response.statusText) : undefined) ??
      reasonPhrase(ownStatus),
    status: ownStatus,
    detail: textOf(detail) ?? textOf(other.message) ?? textOf(other.Message) ?? textOf(other.error),
    instance: textOf(instance),
    ...extensions,
    errors: typeof fields === 'object' ? (fields ?? undefined) : undefined,
    traceId: textOf(traceId)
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
