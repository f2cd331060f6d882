import { validateHeaderName, validateHeaderValue } from 'node:http'
import type { FastifyReply } from 'fastify'
import { isRecord, recordOf } from '../problem/values.js'
import { logSetback } from './exchange.js'

/** With any of these from another body, a client could not read the problem. */
const framing = new Set(['content-length', 'content-encoding', 'transfer-encoding', 'trailer'])

/** These describe the response that an error cut short. */
const abandoned = new Set([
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

/** HTTP/2 refuses a response that has one (RFC 9113, 8.2.2). */
const connectionSpecific = new Set([
  'connection',
  'keep-alive',
  'proxy-connection',
  'te',
  'upgrade',
  'http2-settings'
])

/** Clears what an abandoned response left behind. Says whether it left any header at all. */
export function dropAbandonedHeaders(reply: FastifyReply, status: number): boolean {
  const names = Object.keys(reply.getHeaders())
  for (const name of names) {
    // On a 416, Content-Range gives the length that the client overshot (RFC 9110, 15.5.17).
    if (abandoned.has(name) && !(status === 416 && name === 'content-range')) removeHeader(reply, name)
  }
  reply.header('cache-control', 'no-store')
  return names.length > 0
}

export function setErrorHeaders(reply: FastifyReply, headers: unknown): void {
  try {
    if (!isRecord(headers)) return
    const entries = Symbol.iterator in headers ? headers : Object.entries(headers)
    for (const [name, value] of entries as Iterable<[string, unknown]>) {
      if (value === undefined || value === null) continue
      // As text at once, so that nothing of the error's runs while the head is written.
      reply.header(name, Array.isArray(value) ? Array.from(value, String) : `${value as string}`)
    }
  } catch (error) {
    logSetback(reply.request, "The error's headers could not be read", error)
  }
}

/** All but those that are about the connection that the response came over (RFC 9110, 7.6.1). */
export function copyResponseHeaders(reply: FastifyReply, { headers }: Response): void {
  const listed = (headers.get('connection') ?? '').toLowerCase().split(/\s*,\s*/)
  for (const [name, value] of headers) {
    if (!connectionSpecific.has(name) && !listed.includes(name)) reply.header(name, value)
  }
}

export function restoreHeaders(reply: FastifyReply, headers: ReturnType<FastifyReply['getHeaders']>): void {
  for (const name in reply.getHeaders()) removeHeader(reply, name)
  reply.headers(headers)
}

/** Two servers can well set a CORS or a security header alike, but not one of these. */
const tellsOfCopy = /^(?:date|server|via|set-cookie|(?:www|proxy)-authenticate)$/i

export function dropCopiedHeaders(reply: FastifyReply, headers: unknown): void {
  // Fastify clears these two before each error handler.
  const given = Object.entries(recordOf(headers)).filter(
    ([name, value]) => value && !/^content-(?:type|length)$/i.test(name)
  )
  const alike = given.filter(
    ([name, value]) => reply.hasHeader(name) && String(reply.getHeader(name)).includes(String(value))
  )
  if (alike.length === given.length || alike.some(([name]) => tellsOfCopy.test(name)))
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
    if (framing.has(name) || (isHttp2 && connectionSpecific.has(name))) {
      removeHeader(reply, name)
      continue
    }
    try {
      validateHeaderName(name)
      const value = headers[name]
      for (const line of Array.isArray(value) ? value : [value]) validateHeaderValue(name, line as string)
      // HTTP/2 refuses a list for a header that has a single value, and one line means the same.
      if (isHttp2 && Array.isArray(value) && name !== 'set-cookie') reply.header(name, value.join(', '))
    } catch (error) {
      removeHeader(reply, name)
      logSetback(reply.request, 'An invalid header was left out', error)
    }
  }
}

export function varyOn(reply: FastifyReply, header: 'Accept' | 'Accept-Language'): void {
  const vary = String(reply.getHeader('vary') ?? '')
  const names = vary ? vary.toLowerCase().split(/\s*,\s*/) : []
  if (!names.includes('*') && !names.includes(header.toLowerCase()))
    reply.header('vary', vary ? `${vary}, ${header}` : header)
}
