import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import type { Settings } from '../options.js'
import { errorPage } from '../pages/error-page.js'
import type { ProblemDetails } from '../problem/problem.js'
import { envelopeOf } from '../scope.js'
import { attempt, localeOf } from './exchange.js'
import type { Outgoing } from './exchange.js'
import { varyOn } from './headers.js'
import { preferredFormat } from './negotiate.js'
import type { Format } from './negotiate.js'
import { problemToXml } from './xml.js'

export const problemContentType = 'application/problem+json; charset=utf-8'

/** The other forms are made from the JSON, so they say what it says, and fall back to it. */
export function represent(
  reply: FastifyReply,
  status: number,
  json: string,
  scope: FastifyInstance,
  settings: Settings
): Outgoing {
  const { request } = reply
  if (settings.html || settings.xml) {
    const negotiated = attempt(request, 'Rendering the problem', () => {
      varyOn(reply, 'Accept')
      return asDocument(request, json, settings)
    })
    if (negotiated) return negotiated
  }
  const envelope = envelopeOf(scope)
  if (envelope) return asEnvelope(json, envelope.alwaysOk)
  return { status, contentType: problemContentType, body: json }
}

function asDocument(request: FastifyRequest, json: string, { html, xml }: Settings): Outgoing | undefined {
  const offered: Format[] = []
  if (html && (!html.when || attempt(request, 'The html.when option', () => html.when?.(request))))
    offered.push('html')
  if (xml) offered.push('xml')
  const format = preferredFormat(request.headers.accept, offered)
  if (format === 'json') return undefined

  const problem = JSON.parse(json) as ProblemDetails
  const { status } = problem
  if (format === 'xml') {
    return { status, contentType: 'application/problem+xml; charset=utf-8', body: problemToXml(problem) }
  }
  const body = attempt(request, 'The html.render option', () => {
    const page: unknown = html?.render ? html.render(problem, request) : errorPage(problem, localeOf(request))
    if (typeof page === 'string' || page instanceof Promise) return page as string
    throw new TypeError('The html.render option must return a string.')
  })
  return body === undefined ? undefined : { status, contentType: 'text/html; charset=utf-8', body }
}

function asEnvelope(json: string, alwaysOk: boolean): Outgoing {
  const { status, title, detail, errors, traceId } = JSON.parse(json) as ProblemDetails
  return {
    status: alwaysOk ? 200 : status,
    contentType: 'application/json; charset=utf-8',
    body: JSON.stringify({ success: false, status, message: detail ?? title, errors, traceId })
  }
}
