// A page at each declared problem's `type`, which is what RFC 9457 (3.1.1) asks of a type that can be fetched.
import type { FastifyInstance } from 'fastify'
import { rootOf } from '../fastify-internals.js'
import type { AnyProblemType } from '../problem/define-problem.js'
import { reasonPhrase } from '../problem/phrases.js'
import { choicesOf, exampleObject, propertiesOf } from '../problem/schema-example.js'
import { isLocalUrl, recordOf, textOf } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import { jsonBlock, page } from './layout.js'
import { markup } from './markup.js'
import type { Markup } from './markup.js'

const hiddenFromOpenApi: object = { schema: { hide: true } }

export function serveCatalog(fastify: FastifyInstance, catalog: readonly AnyProblemType[]): void {
  const local = catalog.filter(({ type }) => isLocalUrl(type))
  // Types that differ only in their fragment share a page.
  for (const url of new Set(local.map(routeOf))) {
    // A parent scope's catalog may serve it already.
    if (fastify.hasRoute({ method: 'GET', url })) continue
    const types = local.filter((type) => routeOf(type) === url)
    const body = page(types.map(({ title }) => title).join(', '), markup`${types.map(article)}`)

    // A type is a whole path, so a prefix is not put before it.
    const scope = url.startsWith(`${fastify.prefix}/`) ? fastify : rootOf(fastify)
    scope.get(url.slice(scope.prefix.length), hiddenFromOpenApi, (_request, reply) => {
      reply.type('text/html; charset=utf-8').send(body)
    })
  }
}

function routeOf({ type }: AnyProblemType): string {
  return decodeURI(type.replace(/[?#].*/, '')).replaceAll(':', '::')
}

function article({ type, title, status, description, extensions }: AnyProblemType): Markup {
  const required: unknown[] = Array.isArray(extensions?.required) ? extensions.required : []
  const rows = propertiesOf(extensions).map(
    ([name, schema]) =>
      markup`<tr><td><code>${name}</code></td><td>${typeName(schema)}${!required.includes(name) && ', optional'}</td><td>${textOf(schema.description)}</td></tr>`
  )
  const anchor = type.split('#')[1]
  return markup`<article${anchor && markup` id="${anchor}"`}>
<p class="status">${status} ${reasonPhrase(status)}</p>
<h1>${title}</h1>
${description && markup`<p class="lead">${description}</p>`}
<p class="soft">A response with this problem has the type <code>${type}</code>.</p>
${rows.length > 0 && markup`<h2>Extension members</h2><table><thead><tr><th>Name</th><th>Type</th><th>Description</th></tr></thead><tbody>${rows}</tbody></table>`}
<h2>Example</h2>
${jsonBlock({ type, title, status, ...exampleObject(extensions) })}
</article>`
}

function typeName(schema: UnknownRecord): string {
  if ('const' in schema) return JSON.stringify(schema.const)
  if (schema.type === 'array') return `array of ${typeName(recordOf(schema.items))}`
  const names =
    choicesOf(schema)?.map(typeName) ?? [(schema.type as string | string[] | undefined) ?? 'any value'].flat()
  return names.join(' or ') + (textOf(schema.format) ? ` (${String(schema.format)})` : '')
}
