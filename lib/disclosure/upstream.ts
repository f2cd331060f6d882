// Recognises the errors of calls to other servers (upstreams), by what they keep of the request or the response.
import { asText, isRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { findOriginFile, hasStatusAndClass } from './origin.js'

/** Where HTTP clients and SDKs keep the response that they received. */
const responseHolders = ['response', '$response', '$metadata', 'responseHeaders', 'rawHeaders']

/** A server writes these headers. An app does not set them on its own error. */
const serverHeaders = ['date', 'server', 'via']

/** Nearly every received response has one of these, and an error that is to be sent has no use for them. */
const receivedHeaders = ['content-type', 'content-length', 'transfer-encoding', 'connection']

/** An SDK keeps one of these beside the `headers` that it received. They are a weak sign, as an app's own error can have them. */
const responseParts = ['body', 'bodyUsed', 'requestId', 'requestID', 'request_id']

/** Whether an error's status, headers and text are another server's. */
export function isUpstreamError(error: UnknownRecord): boolean {
  // A NestJS exception has a `response` too, but that is the response which it is meant to become.
  if (typeof error.getResponse === 'function' && typeof error.getStatus === 'function') return false
  if (responseHolders.some((name) => typeof error[name] === 'object' && error[name] !== null)) return true
  if (error.isAxiosError === true) return true
  // @hapi/wreck throws Boom errors, and Elasticsearch's client keeps the response under `meta`.
  if (isRecord(error.data) && error.data.isResponseError === true) return true
  if (isRecord(error.meta) && 'statusCode' in error.meta && 'headers' in error.meta) return true

  const { headers } = error
  if (typeof headers !== 'object' || headers === null) return false
  const names = listHeaderNames(headers)
  if (serverHeaders.some((name) => names.includes(name)) || asText(error.code)?.startsWith('UND_ERR'))
    return true
  if (error instanceof Response) return error.url !== '' || error.headers.has('set-cookie')
  return responseParts.some((name) => name in error) && !isMeantToBeSent(error, names)
}

function listHeaderNames(headers: object): string[] {
  const names =
    Symbol.iterator in headers && 'keys' in headers ? (headers as Headers).keys() : Object.keys(headers)
  return Array.from(names, (name) => String(name).toLowerCase())
}

/** Whether an error with `headers` was made as this server's answer, and not from an SDK's response. */
function isMeantToBeSent(error: UnknownRecord, headerNames: string[]): boolean {
  if (error.expose === true || error.name === 'FastifyError') return true
  if (receivedHeaders.some((name) => headerNames.includes(name))) return false
  // better-auth's APIError records no stack frames, so it also counts as created outside a package.
  return hasStatusAndClass(error) && !findOriginFile(error).includes('/node_modules/')
}

/** Whether this is any error of an outgoing call, including a call that got no response. */
export function isFailedCall(error: UnknownRecord): boolean {
  const { code, request, options, metadata, details } = error
  return (
    isUpstreamError(error) ||
    /^(?:UND_ERR|ERR_GOT_)/.test(asText(code) ?? '') ||
    (error.name === 'TypeError' && error.message === 'fetch failed') ||
    // ky keeps its `request`, and got its `options`. ofetch and node-fetch name their errors `FetchError`. gRPC's
    // have a numeric code.
    request instanceof Request ||
    (isRecord(options) && 'headers' in options && 'url' in options) ||
    error.name === 'FetchError' ||
    (typeof code === 'number' && typeof details === 'string' && isRecord(metadata))
  )
}
