// Multipart forms. With `attachFieldsToBody: true`, @fastify/multipart puts an object such as `{ fieldname, value,
// fields }` in the place of each value, and errors must still name the form's own fields.
import type { FastifyRequest } from 'fastify'
import { getValueAt } from '../data/paths.js'
import { isRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import type { Finding } from '../problem/finding.js'
import type { PreparedSchema } from '../schema-walk/index.js'

export function isMultipart({ raw }: FastifyRequest): boolean {
  return /^\s*multipart\//i.test(raw.headers['content-type'] ?? '')
}

/** Whether nothing has read the form. The body alone cannot tell, because a form without fields leaves none either. */
export function isUnreadMultipart(request: FastifyRequest): boolean {
  return request.body === undefined && isMultipart(request) && !request.raw.readableDidRead
}

const isField = (value: unknown): value is UnknownRecord => isRecord(value) && 'fieldname' in value

/** What the user typed into a field. */
export function unwrapField(value: unknown): unknown {
  return isField(value) ? value.value : value
}

/** A copy of the body in which no field refers back to the whole form, so that it can be walked. */
export function detachFields(body: unknown): unknown {
  const bare = (value: unknown): unknown => (isField(value) ? { ...value, fields: undefined } : value)
  if (!isRecord(body)) return body ?? {}
  return Object.fromEntries(
    Object.entries(body).map(([name, value]) => [name, Array.isArray(value) ? value.map(bare) : bare(value)])
  )
}

/** Moves a finding such as `photo.value` or `photo.mimetype` to the field `photo`. */
export function moveFindingsToFields(
  findings: Finding[],
  form: unknown,
  schema: PreparedSchema | undefined
): Finding[] {
  return findings.map((finding) => {
    const { path, keyword } = finding
    // A name that the form has several times holds a list of field objects, one step further in.
    const depth = [1, 2].find(
      (steps) => steps < path.length && isField(getValueAt(form, path.slice(0, steps)))
    )
    if (depth === undefined) return finding
    const [member, ...below] = path.slice(depth)
    const field = path.slice(0, depth)
    if (below.length > 0) return { ...finding, path: [...field, ...below] }

    const name = String(path[0])
    const title = schema?.getPropertyTitle(name)
    // A member of the field's object is missing, so a file was sent where text is wanted, or the reverse.
    if (keyword === 'required')
      return { path: field, keyword: 'schema', params: {}, title, text: finding.text }
    return {
      ...finding,
      path: field,
      title: member === 'value' ? (title ?? finding.title) : `${title ?? name} ${member}`
    }
  })
}
