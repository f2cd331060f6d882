// Chooses the form of a problem: JSON, XML, an HTML page or an envelope.
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import Negotiator from 'negotiator'
import { cutList } from '../data/values.js'
import { renderErrorPage } from '../pages/error-page.js'
import type { ProblemDetails } from '../problem/problem.js'
import { getEnvelope } from '../scope.js'
import type { Settings } from '../settings.js'
import { addVary } from './headers.js'
import { getLocale, runGuarded } from './request-context.js'
import { problemToXml } from './xml.js'

/** A problem in the form that goes on the wire. */
export interface PreparedResponse {
  status: number
  contentType: string
  body: string
}

export const problemContentType = 'application/problem+json; charset=utf-8'

/** Every other form is made from the JSON, so all forms say the same. If one fails, the JSON is sent. */
export function renderProblem(
  reply: FastifyReply,
  status: number,
  json: string,
  scope: FastifyInstance,
  settings: Settings
): PreparedResponse {
  const { request } = reply
  if (settings.html || settings.xml) {
    const document = runGuarded(request, 'Rendering the problem', () => {
      addVary(reply, 'Accept')
      return renderDocument(request, json, settings)
    })
    if (document) return document
  }
  const envelope = getEnvelope(scope)
  if (envelope) return renderEnvelope(json, envelope.alwaysOk)
  return { status, contentType: problemContentType, body: json }
}

/** XML or HTML, or `undefined` if the client prefers neither. */
function renderDocument(
  request: FastifyRequest,
  json: string,
  { html, xml }: Settings
): PreparedResponse | undefined {
  const offered: Format[] = []
  if (html && (!html.when || runGuarded(request, 'The html.when option', () => html.when?.(request))))
    offered.push('html')
  if (xml) offered.push('xml')
  const format = negotiateFormat(request.headers.accept, offered)
  if (format === 'json') return undefined

  const problem = JSON.parse(json) as ProblemDetails
  const { status } = problem
  if (format === 'xml')
    return { status, contentType: 'application/problem+xml; charset=utf-8', body: problemToXml(problem) }

  const body = runGuarded(request, 'The html.render option', () => {
    const page: unknown = html?.render
      ? html.render(problem, request)
      : renderErrorPage(problem, getLocale(request))
    // `runGuarded` reports a promise as a mistake.
    if (typeof page === 'string' || page instanceof Promise) return page as string
    throw new TypeError('The html.render option must return a string.')
  })
  return body === undefined ? undefined : { status, contentType: 'text/html; charset=utf-8', body }
}

function renderEnvelope(json: string, alwaysOk: boolean): PreparedResponse {
  const { status, title, detail, errors, traceId } = JSON.parse(json) as ProblemDetails
  return {
    status: alwaysOk ? 200 : status,
    contentType: 'application/json; charset=utf-8',
    body: JSON.stringify({ success: false, status, message: detail ?? title, errors, traceId })
  }
}

type Format = 'json' | 'xml' | 'html'

const mediaTypes: Record<Format, string[]> = {
  json: ['application/problem+json', 'application/json'],
  xml: ['application/problem+xml', 'application/xml', 'text/xml'],
  html: ['text/html']
}

/** Negotiator takes quadratic time on a header with many quotes. A browser's has under 200 characters. */
const maxAcceptLength = 1024

/** The format that the `Accept` header prefers. JSON is always offered, and wins a tie. */
function negotiateFormat(accept: string | undefined, others: Format[]): Format {
  if (!accept) return 'json'
  const coversJson = (range: string): number => Number(/json|application\/\*/i.test(range))
  const ranges = cutList(accept, maxAcceptLength)
    .split(',')
    // Negotiator matches `application/json;charset=utf-8` only to an offer with that parameter, so keep only the weight.
    .map((range) => range.replace(/;(?!\s*q=)[^;]*/gi, ''))
    // Negotiator gives a tie to the range that comes first.
    .sort((first, second) => coversJson(second) - coversJson(first))
  const offers = [...mediaTypes.json, ...others.flatMap((format) => mediaTypes[format])]
  const best = new Negotiator({ headers: { accept: ranges.join(',') } }).mediaType(offers) ?? ''
  return others.find((format) => mediaTypes[format].includes(best)) ?? 'json'
}
