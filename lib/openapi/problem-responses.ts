// `problemResponses`: declares a route's problems in its response schema.
import type { UnknownRecord } from '../data/values.js'
import { isProblemType } from '../problem/define-problem.js'
import type { AnyProblemType } from '../problem/define-problem.js'
import { getReasonPhrase } from '../problem/phrases.js'
import { problemMediaType } from '../problem/problem.js'
import { ProblemDetailsSchema } from '../problem/schemas.js'
import { isErrorStatus } from '../problem/statuses.js'
import { joinSchemas, toPlainSchema } from './schema-tools.js'

const rangeDescriptions = {
  '4xx': 'Any other client error',
  '5xx': 'Any other server error',
  default: 'Any other error'
}

/** A status from 400 to 599, a range of them, or a declared problem. */
export type ResponseItem = number | '4xx' | '5xx' | 'default' | AnyProblemType

export const responseItemRule =
  "a status from 400 to 599, '4xx', '5xx', 'default', or a type from defineProblem"

export function isResponseItem(item: unknown): item is ResponseItem {
  return (
    isErrorStatus(item) ||
    isProblemType(item) ||
    (typeof item === 'string' && Object.hasOwn(rangeDescriptions, item))
  )
}

type KeyOf<Item> = Item extends AnyProblemType ? Item['status'] : Item

/** The `type` of each declared problem that has this status, or `string` if the status itself is among the items. */
type TypesAt<Item, Key> = Item extends AnyProblemType
  ? Key extends Item['status']
    ? Item['type']
    : never
  : Key extends Item
    ? string
    : never

/** This is an alias and is not exported, so that TypeScript can write it out in an app's declaration files. */
type ProblemResponse<Types> = {
  description: string
  /** Typed as empty, so that a problem adds nothing to the types that a handler may return. */
  content: Record<never, never>
  /** Exists only as a type, for the strict checks. */
  '~problemTypes'?: Types
}

const brand = Symbol.for('fastify-problem-details.problemResponse')

export function isProblemResponse(response: unknown): boolean {
  return typeof response === 'object' && response !== null && brand in response
}

/**
 * Entries for a route's `schema.response`, from statuses, the ranges `'4xx'`, `'5xx'` and `'default'`, and declared
 * problems. Several for one status become a union.
 * @example
 * const schema = { response: { 200: Type.Object({ id: Type.Integer() }), ...problemResponses(404, 409) } }
 * fastify.get('/products/12', { schema }, async (request, reply) => reply.notFound())
 */
export function problemResponses<const Items extends readonly ResponseItem[]>(
  ...items: Items
): { [Key in KeyOf<Items[number]> & (number | string)]: ProblemResponse<TypesAt<Items[number], Key>> } {
  if (!items.every(isResponseItem))
    throw new TypeError(`problemResponses: each argument must be ${responseItemRule}.`)

  const entries = [...new Set(items.map(getKey))].map((key) => {
    const group = [...new Set(items)].filter((item) => getKey(item) === key)
    const content = { [problemMediaType]: { schema: joinSchemas(group.map(createResponseSchema)) } }
    return [key, { description: group.map(describeItem).join('; '), content, [brand]: true }]
  })
  return Object.fromEntries(entries) as never
}

function getKey(item: ResponseItem): number | string {
  return isProblemType(item) ? item.status : item
}

function describeItem(item: ResponseItem): string {
  if (isProblemType(item)) return item.title
  return typeof item === 'number' ? getReasonPhrase(item) : rangeDescriptions[item]
}

function createResponseSchema(item: ResponseItem): UnknownRecord {
  const base = toPlainSchema(ProblemDetailsSchema)
  if (!isProblemType(item)) return base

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
