// Adds and removes the headers of a problem's response.
import { validateHeaderName, validateHeaderValue } from 'node:http'
import type { FastifyReply } from 'fastify'
import { isRecord } from '../data/values.js'
import { logSideError } from './request-context.js'

/** These say how another body is framed. With any of them, the client could not read the problem. */
const framingHeaders = new Set(['content-length', 'content-encoding', 'transfer-encoding', 'trailer'])

/** These describe the body that the handler meant to send. */
const bodyHeaders = new Set([
  'accept-ranges',
  'age',
  'cdn-cache-control',
  'content-digest',
  'content-disposition',
  'content-language',
  'content-location',
  'content-md5',
  'content-range',
  'digest',
  'etag',
  'expires',
  'last-modified',
  'location',
  'repr-digest',
  'surrogate-control'
])

/** HTTP/2 refuses a response that has any of these (RFC 9113, 8.2.2). */
const connectionHeaders = new Set([
  'connection',
  'keep-alive',
  'proxy-connection',
  'te',
  'upgrade',
  'http2-settings'
])

/**
 * Removes the headers of the response that a thrown error interrupted, and keeps the problem out of caches. Returns
 * whether the reply had any headers.
 */
export function dropAbandonedHeaders(reply: FastifyReply, status: number): boolean {
  const names = Object.keys(reply.getHeaders())
  for (const name of names) {
    // A 416 needs `Content-Range`, which gives the resource's real length (RFC 9110, 15.5.17).
    if (bodyHeaders.has(name) && !(status === 416 && name === 'content-range')) removeHeader(reply, name)
  }
  reply.header('cache-control', 'no-store')
  return names.length > 0
}

/** Sets the `headers` of an error, which may be an object, a `Map` or a `Headers`. */
export function setErrorHeaders(reply: FastifyReply, headers: unknown): void {
  try {
    if (!isRecord(headers)) return
    const entries = Symbol.iterator in headers ? headers : Object.entries(headers)
    for (const [name, value] of entries as Iterable<[string, unknown]>) {
      if (value === undefined || value === null) continue
      // Convert to text now, so that a `toString` of the app's cannot throw later, while Node writes the head.
      reply.header(name, Array.isArray(value) ? Array.from(value, String) : `${value as string}`)
    }
  } catch (error) {
    logSideError(reply.request, "The error's headers could not be read", error)
  }
}

/** Copies a fetch `Response`'s headers, except those that describe its own connection (RFC 9110, 7.6.1). */
export function copyResponseHeaders(reply: FastifyReply, { headers }: Response): void {
  const listed = (headers.get('connection') ?? '').toLowerCase().split(/\s*,\s*/)
  for (const [name, value] of headers) {
    if (!connectionHeaders.has(name) && !listed.includes(name)) reply.header(name, value)
  }
}

export function restoreHeaders(reply: FastifyReply, headers: ReturnType<FastifyReply['getHeaders']>): void {
  for (const name in reply.getHeaders()) removeHeader(reply, name)
  reply.headers(headers)
}

/**
 * Headers that show that an upstream's headers were copied, if the reply has the same value. A CORS or security
 * header does not, because the app may well set the same one itself.
 */
const unmistakableHeaders = /^(?:date|server|via|set-cookie|(?:www|proxy)-authenticate)$/i

/** Removes an upstream's headers from the reply, if they look as though they were copied there from its error. */
export function dropCopiedHeaders(reply: FastifyReply, headers: Record<string, string>): void {
  // Fastify removes `content-type` and `content-length` before each error handler, so they prove nothing.
  const given = Object.entries(headers).filter(([name]) => !/^content-(?:type|length)$/i.test(name))
  const alike = given.filter(
    ([name, value]) => reply.hasHeader(name) && String(reply.getHeader(name)).includes(value)
  )
  if (alike.length === given.length || alike.some(([name]) => unmistakableHeaders.test(name)))
    for (const [name] of alike) removeHeader(reply, name)
}

/** Before Fastify 5.9, `removeHeader` misses what a stream has already copied to the raw response. */
function removeHeader(reply: FastifyReply, name: string): void {
  reply.removeHeader(name).raw.removeHeader(name)
}

/** Removes each header that would garble the problem, or make Node refuse to write it. */
export function dropUnsendableHeaders(reply: FastifyReply): void {
  const isHttp2 = reply.request.raw.httpVersionMajor === 2
  const headers = reply.getHeaders()
  for (const name in headers) {
    if (framingHeaders.has(name) || (isHttp2 && connectionHeaders.has(name))) {
      removeHeader(reply, name)
      continue
    }
    try {
      validateHeaderName(name)
      const value = headers[name]
      for (const line of Array.isArray(value) ? value : [value]) validateHeaderValue(name, line as string)
      // HTTP/2 refuses a list of values for most headers. One line with commas means the same.
      if (isHttp2 && Array.isArray(value) && name !== 'set-cookie') reply.header(name, value.join(', '))
    } catch (error) {
      removeHeader(reply, name)
      logSideError(reply.request, 'An invalid header was left out', error)
    }
  }
}

export function addVary(reply: FastifyReply, header: 'Accept' | 'Accept-Language'): void {
  const vary = String(reply.getHeader('vary') ?? '')
  const names = vary ? vary.toLowerCase().split(/\s*,\s*/) : []
  if (!names.includes('*') && !names.includes(header.toLowerCase()))
    reply.header('vary', vary ? `${vary}, ${header}` : header)
}
