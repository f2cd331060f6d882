// Serves a page at the `type` of each declared problem, as RFC 9457 (3.1.1) recommends.
import type { FastifyInstance } from 'fastify'
import { asRecord, asText, isLocalUrl } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { getRoot } from '../fastify-internals.js'
import type { AnyProblemType } from '../problem/define-problem.js'
import { getReasonPhrase } from '../problem/phrases.js'
import { createExampleObject, listChoices, listProperties } from '../problem/schema-example.js'
import { renderJson, renderPage } from './layout.js'
import { markup } from './markup.js'
import type { Markup } from './markup.js'

const hiddenFromOpenApi: object = { schema: { hide: true } }

export function serveCatalog(fastify: FastifyInstance, catalog: readonly AnyProblemType[]): void {
  const local = catalog.filter(({ type }) => isLocalUrl(type))
  // Types that differ only in their fragment share a page.
  for (const url of new Set(local.map(toRoutePath))) {
    // A parent scope's catalog may serve it already.
    if (fastify.hasRoute({ method: 'GET', url })) continue
    const types = local.filter((type) => toRoutePath(type) === url)
    const body = renderPage(types.map(({ title }) => title).join(', '), markup`${types.map(renderArticle)}`)

    // A type is a whole path. If it lies outside the scope's prefix, its route goes on the root.
    const scope = url.startsWith(`${fastify.prefix}/`) ? fastify : getRoot(fastify)
    scope.get(url.slice(scope.prefix.length), hiddenFromOpenApi, (_request, reply) => {
      reply.type('text/html; charset=utf-8').send(body)
    })
  }
}

function toRoutePath({ type }: AnyProblemType): string {
  return decodeURI(type.replace(/[?#].*/, '')).replaceAll(':', '::')
}

function renderArticle({ type, title, status, description, extensions }: AnyProblemType): Markup {
  const required: unknown[] = Array.isArray(extensions?.required) ? extensions.required : []
  const rows = listProperties(extensions).map(
    ([name, schema]) =>
      markup`<tr><td><code>${name}</code></td><td>${describeType(schema)}${!required.includes(name) && ', optional'}</td><td>${asText(schema.description)}</td></tr>`
  )
  const anchor = type.split('#')[1]
  return markup`<article${anchor && markup` id="${anchor}"`}>
<p class="status">${status} ${getReasonPhrase(status)}</p>
<h1>${title}</h1>
${description && markup`<p class="lead">${description}</p>`}
<p class="soft">A response with this problem has the type <code>${type}</code>.</p>
${rows.length > 0 && markup`<h2>Extension members</h2><table><thead><tr><th>Name</th><th>Type</th><th>Description</th></tr></thead><tbody>${rows}</tbody></table>`}
<h2>Example</h2>
${renderJson({ type, title, status, ...createExampleObject(extensions) })}
</article>`
}

function describeType(schema: UnknownRecord): string {
  if ('const' in schema) return JSON.stringify(schema.const)
  if (schema.type === 'array') return `array of ${describeType(asRecord(schema.items))}`
  const names =
    listChoices(schema)?.map(describeType) ??
    [(schema.type as string | string[] | undefined) ?? 'any value'].flat()
  return names.join(' or ') + (asText(schema.format) ? ` (${String(schema.format)})` : '')
}
