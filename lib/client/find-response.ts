// Finds the response in what an HTTP client threw or returned. No client is imported: each is known by its shape.
import { asRecord, asText, isError } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { isErrorStatus } from '../problem/statuses.js'

export interface FoundResponse {
  status: number
  contentType: string
  /** The body as the client keeps it: parsed, as text, as bytes, or still unread. */
  content: unknown
}

export function findResponse(value: UnknownRecord): FoundResponse | undefined {
  // A problem can have an extension that is named `response`, `headers` or `data`, so its `title` is looked for first.
  if (asText(value.title)) return undefined
  const response = [asRecord(value.response), value].find(hasStatusAndHeaders)
  if (!response) return findHeaderlessResponse(value)

  const headers = response.headers as Partial<Pick<Headers, 'get'>> & UnknownRecord
  // Some clients keep the body on their error or result, and some on the response. superagent's `error` is `false`
  // or an Error, and its `body` is `{}` for plain text. Node's own response is the stream of its body.
  const { error, data } = value
  const places = [error, data, response.data, response._data, asText(response.text), response.body]
  return {
    status: (response.status ?? response.statusCode) as number,
    contentType: asText(headers.get?.('content-type') ?? headers['content-type']) ?? '',
    content: places.find((place) => place && !isError(place)) ?? (response.pipe && response)
  }
}

function hasStatusAndHeaders({ status, statusCode, headers }: UnknownRecord): boolean {
  return typeof (status ?? statusCode) === 'number' && typeof headers === 'object'
}

/** The errors of orval's fetch client and of RTK Query keep only the status and the body. */
function findHeaderlessResponse(value: UnknownRecord): FoundResponse | undefined {
  const { status, originalStatus, info, data } = value
  const withStatus = (code: unknown, content: unknown): FoundResponse | undefined =>
    isErrorStatus(code) ? { status: code, contentType: '', content } : undefined

  if (isError(value)) return info === undefined ? undefined : withStatus(status, info)
  if (status === 'PARSING_ERROR') return withStatus(originalStatus, data)
  // A server's own envelope can have `status` and `data` too, but it has more members, such as a `message`.
  return 'data' in value && Object.keys(value).length === 2 ? withStatus(status, data) : undefined
}
