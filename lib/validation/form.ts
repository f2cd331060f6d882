// With `attachFieldsToBody: true`, @fastify/multipart puts an object in the place of each of a form's values.
import type { FastifyRequest } from 'fastify'
import { valueIn } from '../problem/field-key.js'
import { isRecord, textOf } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import type { Finding, PreparedSchema } from '../schema/index.js'

export function isForm({ raw }: FastifyRequest): boolean {
  return /^\s*multipart\//i.test(raw.headers['content-type'] ?? '')
}

/** A form that was read and has no fields leaves no body either. */
export function isUnreadForm(request: FastifyRequest): boolean {
  return request.body === undefined && isForm(request) && !request.raw.readableDidRead
}

const isField = (value: unknown): value is UnknownRecord => isRecord(value) && 'fieldname' in value

export function typedIn(value: unknown): unknown {
  return isField(value) ? value.value : value
}

/** Without each field's way back to the whole form. */
export function formIn(body: unknown): unknown {
  const bare = (value: unknown): unknown => (isField(value) ? { ...value, fields: undefined } : value)
  if (!isRecord(body)) return body ?? {}
  return Object.fromEntries(
    Object.entries(body).map(([name, value]) => [name, Array.isArray(value) ? value.map(bare) : bare(value)])
  )
}

/** Moves each finding from inside a field's object to the field. */
export function asFormFields(findings: Finding[], form: unknown, schema: PreparedSchema | null): Finding[] {
  return findings.map((finding) => {
    const { path, keyword } = finding
    const depth = [1, 2].find((steps) => steps < path.length && isField(valueIn(form, path.slice(0, steps))))
    if (depth === undefined) return finding
    const [member, ...below] = path.slice(depth)
    const field = path.slice(0, depth)
    if (below.length > 0) return { ...finding, path: [...field, ...below] }

    const name = String(path[0])
    const title = textOf(schema?.graph.keyword(schema.graph.property(schema.graph.root, name), 'title'))
    // The field was sent, as a file where text is wanted or the other way round.
    if (keyword === 'required')
      return { path: field, keyword: 'schema', params: {}, title, text: finding.text }
    return {
      ...finding,
      path: field,
      title: member === 'value' ? (title ?? finding.title) : `${title ?? name} ${member}`
    }
  })
}
