// `problemResponses`: declares a route's problems in its response schema.
import type { UnknownRecord } from '../data/values.js'
import { isProblemType } from '../problem/define-problem.js'
import type { AnyProblemType } from '../problem/define-problem.js'
import { getReasonPhrase } from '../problem/phrases.js'
import { problemMediaType } from '../problem/problem.js'
import { ProblemDetailsSchema } from '../problem/schemas.js'
import { isErrorStatus } from '../problem/statuses.js'
import { joinSchemas, toPlainSchema } from './schema-tools.js'

type StatusOf<Item> = Item extends AnyProblemType ? Item['status'] : Item

/**
 * `content` is typed as empty, so that a problem adds nothing to the types that a handler may return. This is an
 * alias and is not exported, so that TypeScript can write it out in an app's declaration files.
 */
type ProblemResponse = {
  description: string
  content: Record<never, never>
}

const brand = Symbol.for('fastify-problem-details.problemResponse')

export function isProblemResponse(response: unknown): boolean {
  return typeof response === 'object' && response !== null && brand in response
}

/**
 * Entries for a route's `schema.response`, from statuses and declared problems. Several for one status become a
 * union.
 * @example
 * const schema = { response: { 200: Type.Object({ id: Type.Integer() }), ...problemResponses(404, 409) } }
 * fastify.get('/products/12', { schema }, async (request, reply) => reply.notFound())
 */
export function problemResponses<const Items extends readonly (number | AnyProblemType)[]>(
  ...items: Items
): { [Status in StatusOf<Items[number]> & number]: ProblemResponse } {
  if (!items.every((item) => isErrorStatus(item) || isProblemType(item))) {
    throw new TypeError(
      'problemResponses: each argument must be a status from 400 to 599, or a type from defineProblem.'
    )
  }
  const statusOf = (item: number | AnyProblemType): number => (typeof item === 'number' ? item : item.status)

  const entries = [...new Set(items.map(statusOf))].map((status) => {
    const group = [...new Set(items)].filter((item) => statusOf(item) === status)
    const description = group
      .map((item) => (typeof item === 'number' ? getReasonPhrase(item) : item.title))
      .join('; ')
    const content = { [problemMediaType]: { schema: joinSchemas(group.map(createResponseSchema)) } }
    return [status, { description, content, [brand]: true }]
  })
  return Object.fromEntries(entries) as never
}

function createResponseSchema(item: number | AnyProblemType): UnknownRecord {
  const base = toPlainSchema(ProblemDetailsSchema)
  if (typeof item === 'number') return base

  const { type, title, status, description } = item
  const extensions = toPlainSchema(item.extensions ?? {})
  const { traceId, ...standard } = base.properties as UnknownRecord
  return {
    ...base,
    title,
    ...(description && { description }),
    required: [...(base.required as string[]), ...((extensions.required as string[] | undefined) ?? [])],
    properties: {
      ...standard,
      type: { type: 'string', enum: [type] },
      status: { type: 'integer', enum: [status] },
      ...(extensions.properties as UnknownRecord | undefined),
      traceId
    }
  }
}
