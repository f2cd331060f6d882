import { fieldErrors } from '../client/field-errors.js'
import { defaults, tell } from '../messages/index.js'
import type { Locale } from '../messages/index.js'
import { isOwnFrame } from '../problem/exception.js'
import type { Exception, StackFrame } from '../problem/exception.js'
import { reasonPhrase } from '../problem/phrases.js'
import type { ProblemDetails } from '../problem/problem.js'
import { defaultsFor } from '../problem/statuses.js'
import { isLocalUrl, isRecord, textOf } from '../problem/values.js'
import { codeBlock, jsonBlock, page } from './layout.js'
import { markup } from './markup.js'
import type { Markup } from './markup.js'

/** The developer's page where `exposeErrors` has added an exception, and else the friendly one. */
export function errorPage(problem: ProblemDetails, locale: Locale = defaults): string {
  const { exception, ...rest } = problem
  const title = `${problem.status} ${problem.title}`
  if (!isException(exception)) return page(title, friendly(problem, locale), { language: locale.tag })

  const content = markup`<p class="status">${problem.status} · ${exception.name}</p>
<h1>${exception.message || problem.title}</h1>
${frames(exception.stack)}${related(exception)}
<h2>Problem</h2>${jsonBlock(rest)}
<footer><p>This page shows internals because the exposeErrors option is on.</p></footer>`
  return page(title, content, { width: 'wide' })
}

/** An app can send an extension of its own under the same name. */
function isException(value: unknown): value is Exception {
  return (
    isRecord(value) &&
    typeof value.name === 'string' &&
    Array.isArray(value.stack) &&
    value.stack.every(isRecord)
  )
}

function friendly(problem: ProblemDetails, locale: Locale): Markup {
  const words = (key: 'pageOurFault' | 'pageMore' | 'pageReport'): string => tell(locale, { key, facts: {} })
  const { type, title, status, detail, errors, traceId } = problem
  const lead = detail ?? (status >= 500 && words('pageOurFault'))
  // A locale's messages are meant to stand beside their field, and so do not name it.
  const messages = Object.entries(
    fieldErrors({ errors: Array.isArray(errors) && !errors.some(isRecord) ? { '': errors } : errors })
  ).flatMap(([field, own]) =>
    own.map(
      (message) =>
        markup`<li>${locale !== defaults && /[^$]/.test(field) && markup`<code>${field}</code> `}${message}</li>`
    )
  )
  const hasOwnPage = type !== defaultsFor(status).type && (/^https?:\/\//i.test(type) || isLocalUrl(type))
  return markup`<p class="status">${tell(locale, { key: 'pageStatus', facts: { status } })}</p>
<h1>${title || reasonPhrase(status)}</h1>
${lead && markup`<p class="lead">${lead}</p>`}
${messages.length > 0 && markup`<ul>${messages}</ul>`}
${hasOwnPage && markup`<p><a href="${type}">${words('pageMore')}</a></p>`}
${textOf(traceId) && markup`<footer><p>${words('pageReport')}</p><p><code>${traceId}</code></p></footer>`}`
}

function related({ cause, errors = [] }: Exception): Markup {
  const section = (relation: string, inner: Exception): Markup =>
    markup`<h2><span class="soft">${relation}</span> ${inner.name}: ${inner.message}</h2>${frames(inner.stack)}${related(inner)}`
  const members = errors.map((inner, index) => section(`Error ${index + 1} of ${errors.length}`, inner))
  return markup`${members}${cause && section('Caused by', cause)}`
}

function frames(stack: StackFrame[]): Markup {
  const list = (some: StackFrame[]): Markup | false =>
    some.length > 0 && markup`<ol class="frames">${some.map(frame)}</ol>`
  const others = stack.filter((one) => !isOwnFrame(one))
  const summary = `${others.length} ${others.length === 1 ? 'frame' : 'frames'} in Node and packages`
  return markup`${list(stack.filter(isOwnFrame))}${others.length > 0 && markup`<details><summary>${summary}</summary>${list(others)}</details>`}`
}

function frame({ function: name, file, line, column, source }: StackFrame): Markup {
  const lines = source?.map((one) => {
    const numbered = markup`<i>${one.line}</i>${one.text}`
    return one.line === line ? markup`<mark>${numbered}</mark>` : markup`<span>${numbered}</span>`
  })
  return markup`<li><code><b>${name}</b> <span class="soft">${file}:${line}:${column}</span></code>${lines && codeBlock(lines)}</li>`
}
