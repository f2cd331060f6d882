import { validateHeaderName, validateHeaderValue } from 'node:http'
import type { FastifyReply } from 'fastify'
import { isRecord } from '../problem/values.js'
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

/** Clears what an abandoned response left behind, then sets the error's own headers. */
export function resetHeaders(reply: FastifyReply, status: number, errorHeaders: unknown): void {
  for (const name in reply.getHeaders()) {
    // On a 416, Content-Range gives the length that the client overshot (RFC 9110, 15.5.17).
    if (abandoned.has(name) && !(status === 416 && name === 'content-range')) reply.removeHeader(name)
  }
  reply.header('cache-control', 'no-store')
  try {
    setErrorHeaders(reply, errorHeaders)
  } catch (error) {
    logSetback(reply.request, "The error's headers could not be read", error)
  }
}

export function setErrorHeaders(reply: FastifyReply, headers: unknown): void {
  if (!isRecord(headers)) return
  const entries = Symbol.iterator in headers ? headers : Object.entries(headers)
  for (const [name, value] of entries as Iterable<[string, unknown]>) {
    if (value === undefined || value === null) continue
    // As text at once, so that nothing of the error's runs while the head is written.
    reply.header(name, Array.isArray(value) ? Array.from(value, String) : `${value as string}`)
  }
}

/** Removes each header that would garble the problem, or make Node refuse to write it. */
export function dropUnsendableHeaders(reply: FastifyReply): void {
  const isHttp2 = reply.request.raw.httpVersionMajor === 2
  const headers = reply.getHeaders()
  for (const name in headers) {
    if (framing.has(name) || (isHttp2 && connectionSpecific.has(name))) {
      reply.removeHeader(name)
      continue
    }
    try {
      validateHeaderName(name)
      const value = headers[name]
      for (const line of Array.isArray(value) ? value : [value]) validateHeaderValue(name, line as string)
      // HTTP/2 refuses a list for a header that has a single value, and one line means the same.
      if (isHttp2 && Array.isArray(value) && name !== 'set-cookie') reply.header(name, value.join(', '))
    } catch (error) {
      reply.removeHeader(name)
      logSetback(reply.request, 'An invalid header was left out', error)
    }
  }
}

export function varyOnAccept(reply: FastifyReply): void {
  const vary = String(reply.getHeader('vary') ?? '')
  if (!/(?:^|,)\s*(?:accept|\*)\s*(?:,|$)/i.test(vary))
    reply.header('vary', vary ? `${vary}, Accept` : 'Accept')
}
