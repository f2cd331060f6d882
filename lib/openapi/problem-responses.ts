import { isProblemType } from '../problem/define-problem.js'
import type { AnyProblemType } from '../problem/define-problem.js'
import { reasonPhrase } from '../problem/phrases.js'
import { problemMediaType } from '../problem/problem.js'
import { ProblemDetailsSchema } from '../problem/schemas.js'
import { isErrorStatus } from '../problem/statuses.js'
import type { UnknownRecord } from '../problem/values.js'
import { plainSchema, unionOf } from './schema-tools.js'

type StatusOf<Item> = Item extends AnyProblemType ? Item['status'] : Item

/**
 * `content` is typed as empty, so that problems add nothing to the types that a handler may return. An alias
 * that is not exported, so that an app's own declaration files can spell it out.
 */
type ProblemResponse = {
  description: string
  content: Record<never, never>
}

const brand = Symbol.for('fastify-problem-details.problemResponse')

export function isProblemResponse(response: unknown): boolean {
  return typeof response === 'object' && response !== null && brand in response
}

/** Entries for a route's `schema.response`. Several for one status become a union. */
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
      .map((item) => (typeof item === 'number' ? reasonPhrase(item) : item.title))
      .join('; ')
    const content = { [problemMediaType]: { schema: unionOf(group.map(schemaOf)) } }
    return [status, { description, content, [brand]: true }]
  })
  return Object.fromEntries(entries) as never
}

function schemaOf(item: number | AnyProblemType): UnknownRecord {
  const base = plainSchema(ProblemDetailsSchema)
  if (typeof item === 'number') return base

  const { type, title, status, description } = item
  const extensions = plainSchema(item.extensions ?? {})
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
