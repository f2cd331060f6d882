// `problemResponses`: declares a route's problems in its response schema.
import { asRecord, isRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { isProblemType } from '../problem/define-problem.js'
import type { AnyProblemType } from '../problem/define-problem.js'
import { toJsonSchema } from '../problem/extensions.js'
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

type Status = number | '4xx' | '5xx' | 'default'

/** A status or a range, with what the document says about it. */
type DescribedStatus = {
  status: Status
  description?: string | undefined
  /** The schema of each header by its name, as @fastify/swagger takes it. */
  headers?: Record<string, object> | undefined
}

/** A status from 400 to 599, a range of them, either with a description and headers, or a declared problem. */
export type ResponseItem = Status | DescribedStatus | AnyProblemType

export const responseItemRule =
  "a status from 400 to 599, '4xx', '5xx', 'default', or a type from defineProblem, or { status, description, headers }"

const isStatus = (item: unknown): item is Status =>
  isErrorStatus(item) || (typeof item === 'string' && Object.hasOwn(rangeDescriptions, item))

/** What is wrong with an item, or `undefined`. */
export function findItemFault(item: unknown): string | undefined {
  if (isStatus(item) || isProblemType(item)) return undefined
  if (!isRecord(item)) return `each argument must be ${responseItemRule}`
  const { status, description = '', headers = {}, ...others } = item
  const [unknown] = Object.keys(others)
  if (unknown) return `"${unknown}" is unknown, and each argument must be ${responseItemRule}`
  if (!isStatus(status)) return `"status" must be from 400 to 599, '4xx', '5xx' or 'default'`
  if (typeof description !== 'string') return '"description" must be a string'
  const areSchemas = isRecord(headers) && Object.values(headers).every(isRecord)
  return areSchemas ? undefined : '"headers" must have a schema for each header'
}

type KeyOf<Item> = Item extends { status: infer Key } ? Key : Item

/** The `type` of each declared problem that has this status, or `string` if the status itself is among the items. */
type TypesAt<Item, Key> = Item extends AnyProblemType
  ? Key extends Item['status']
    ? Item['type']
    : never
  : Key extends KeyOf<Item>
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

/** Entries for a route's `schema.response`, by status or range. */
export type ProblemEntries = Record<string, UnknownRecord>

export function isProblemResponse(response: unknown): boolean {
  return typeof response === 'object' && response !== null && brand in response
}

/** The items that an entry of a response schema was made from. Any other entry stands for itself. */
export function listItems(response: unknown): unknown[] {
  return isProblemResponse(response) ? [(response as Record<symbol, unknown>)[brand]].flat() : [response]
}

/**
 * Entries for a route's `schema.response`, from statuses, the ranges `'4xx'`, `'5xx'` and `'default'`, declared
 * problems, and `{ status, description, headers }`. Several for one status become a union.
 * @example
 * const schema = { response: { 200: Type.Object({ id: Type.Integer() }), ...problemResponses(404, 409) } }
 * fastify.get('/products/12', { schema }, async (request, reply) => reply.notFound())
 */
export function problemResponses<const Items extends readonly ResponseItem[]>(
  ...items: Items
): { [Key in KeyOf<Items[number]> & (number | string)]: ProblemResponse<TypesAt<Items[number], Key>> } {
  return createResponses(items, 'problemResponses') as never
}

/** `caller` is the name of the function that was given the items, for the error that a wrong one causes. */
export function createResponses(given: readonly unknown[], caller: string): ProblemEntries {
  const fault = given.map(findItemFault).find(Boolean)
  if (fault) throw new TypeError(`${caller}: ${fault}.`)
  const items = [...new Set(given)] as ResponseItem[]

  const entries = [...new Set(items.map(getKey))].map((key) => {
    const group = items.filter((item) => getKey(item) === key)
    const description = [...new Set(group.map(describeItem))].join('; ')
    const headers = group.flatMap(listHeaders)
    const content = { [problemMediaType]: { schema: joinSchemas(group.map(createResponseSchema)) } }
    return [
      key,
      {
        description,
        ...(headers.length > 0 && { headers: Object.fromEntries(headers) }),
        content,
        [brand]: group
      }
    ]
  })
  return Object.fromEntries(entries) as ProblemEntries
}

function getKey(item: ResponseItem): Status {
  return typeof item === 'object' || typeof item === 'function' ? item.status : item
}

function describeItem(item: ResponseItem): string {
  if (isProblemType(item)) return item.title
  if (typeof item === 'object') return item.description ?? describeItem(item.status)
  return typeof item === 'number' ? getReasonPhrase(item) : rangeDescriptions[item]
}

function listHeaders(item: ResponseItem): [string, UnknownRecord][] {
  return Object.entries(asRecord(asRecord(item).headers)).map(([name, schema]) => [
    name,
    toPlainSchema({ ...asRecord(toJsonSchema(schema)), $schema: undefined })
  ])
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
