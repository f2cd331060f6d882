// The two HTML pages for a problem: a friendly one, and the developer's page with the stack.
import { fieldErrors } from '../client/field-errors.js'
import { asText, isLocalUrl, isRecord } from '../data/values.js'
import { defaults, formatProblemMessage } from '../messages/index.js'
import type { Locale } from '../messages/index.js'
import { isAppFrame } from '../problem/exception.js'
import type { Exception, StackFrame } from '../problem/exception.js'
import { getReasonPhrase } from '../problem/phrases.js'
import type { ProblemDetails } from '../problem/problem.js'
import { getStatusDefaults } from '../problem/statuses.js'
import { renderCode, renderJson, renderPage } from './layout.js'
import { markup } from './markup.js'
import type { Markup } from './markup.js'

/** The developer's page if `exposeErrors` has added an `exception`, and otherwise the friendly page. */
export function renderErrorPage(problem: ProblemDetails, locale: Locale = defaults): string {
  const { exception, ...rest } = problem
  const title = `${problem.status} ${problem.title}`
  if (!isException(exception))
    return renderPage(title, renderFriendlyContent(problem, locale), { language: locale.tag })

  const content = markup`<p class="status">${problem.status} · ${exception.name}</p>
<h1>${exception.message || problem.title}</h1>
${renderStack(exception.stack)}${renderRelatedErrors(exception)}
<h2>Problem</h2>${renderJson(rest)}
<footer><p>This page shows internals because the exposeErrors option is on.</p></footer>`
  return renderPage(title, content, { width: 'wide' })
}

/** The shape is checked, because the app can send an extension of its own named `exception`. */
function isException(value: unknown): value is Exception {
  return (
    isRecord(value) &&
    typeof value.name === 'string' &&
    Array.isArray(value.stack) &&
    value.stack.every(isRecord)
  )
}

function renderFriendlyContent(problem: ProblemDetails, locale: Locale): Markup {
  const words = (key: 'pageOurFault' | 'pageMore' | 'pageReport'): string =>
    formatProblemMessage(locale, { key, facts: {} })
  const { type, title, status, detail, errors, traceId } = problem
  const lead = detail ?? (status >= 500 && words('pageOurFault'))
  // A locale's messages do not name their field, so the page puts the field's key in front of each.
  const messages = Object.entries(fieldErrors({ errors })).flatMap(([field, own]) =>
    own.map(
      (message) =>
        markup`<li>${locale !== defaults && /[^$]/.test(field) && markup`<code>${field}</code> `}${message}</li>`
    )
  )
  const hasOwnPage =
    type !== getStatusDefaults(status).type && (/^https?:\/\//i.test(type) || isLocalUrl(type))
  return markup`<p class="status">${formatProblemMessage(locale, { key: 'pageStatus', facts: { status } })}</p>
<h1>${title || getReasonPhrase(status)}</h1>
${lead && markup`<p class="lead">${lead}</p>`}
${messages.length > 0 && markup`<ul>${messages}</ul>`}
${hasOwnPage && markup`<p><a href="${type}">${words('pageMore')}</a></p>`}
${asText(traceId) && markup`<footer><p>${words('pageReport')}</p><p><code>${traceId}</code></p></footer>`}`
}

function renderRelatedErrors({ cause, errors = [] }: Exception): Markup {
  const section = (relation: string, inner: Exception): Markup =>
    markup`<h2><span class="soft">${relation}</span> ${inner.name}: ${inner.message}</h2>${renderStack(inner.stack)}${renderRelatedErrors(inner)}`
  const members = errors.map((inner, index) => section(`Error ${index + 1} of ${errors.length}`, inner))
  return markup`${members}${cause && section('Caused by', cause)}`
}

function renderStack(stack: StackFrame[]): Markup {
  const list = (some: StackFrame[]): Markup | false =>
    some.length > 0 && markup`<ol class="frames">${some.map(renderFrame)}</ol>`
  const others = stack.filter((one) => !isAppFrame(one))
  const summary = `${others.length} ${others.length === 1 ? 'frame' : 'frames'} in Node and packages`
  return markup`${list(stack.filter(isAppFrame))}${others.length > 0 && markup`<details><summary>${summary}</summary>${list(others)}</details>`}`
}

function renderFrame({ function: name, file, line, column, source }: StackFrame): Markup {
  const lines = source?.map((one) => {
    const numbered = markup`<i>${one.line}</i>${one.text}`
    return one.line === line ? markup`<mark>${numbered}</mark>` : markup`<span>${numbered}</span>`
  })
  return markup`<li><code><b>${name}</b> <span class="soft">${file}:${line}:${column}</span></code>${lines && renderCode(lines)}</li>`
}
