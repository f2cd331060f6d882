// `defineProblem`: one declaration of a kind of problem, for handlers, OpenAPI and clients.
import { asText, isError, isRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { inlineReferences } from './inline-references.js'
import { isStandardMember } from './problem.js'
import type { ProblemDetails } from './problem.js'
import type { SchemaType } from './schema-type.js'
import { isErrorStatus } from './statuses.js'

/** What `defineProblem` is given. */
export interface ProblemDefinition<Type extends string, Status extends number, Schema> {
  /** A URI that names this kind of problem. If it is a local path, the `catalog` option can serve a page there. */
  type: Type
  /** A short summary, which is the same for every occurrence. */
  title: string
  /** The HTTP status, from 400 to 599. */
  status: Status
  /** An explanation for the catalog page and the OpenAPI document. It is not sent. */
  description?: string
  /** An object schema for the extension members: TypeBox, Zod or JSON Schema. */
  extensions?: Schema
}

type Flat<Members> = { [Name in keyof Members]: Members[Name] }
type Occurrence<Extensions> = Flat<{ detail?: string; instance?: string } & Extensions>
type Identity<Type, Status> = { type: Type; title: string; status: Status }
type NoExtensions = Record<never, never>

/** Any declared problem, whatever its extensions. */
export interface AnyProblemType {
  readonly type: string
  readonly title: string
  readonly status: number
  readonly description: string | undefined
  /** The extension members, as JSON Schema. */
  readonly extensions: Readonly<UnknownRecord> | undefined
}

/** A declared problem. Call it to get the members of one occurrence, which you can send or throw. */
export interface ProblemType<Type extends string, Status extends number, Extensions> extends AnyProblemType {
  (
    ...members: NoExtensions extends Extensions ? [Occurrence<Extensions>?] : [Occurrence<Extensions>]
  ): Flat<Identity<Type, Status> & Occurrence<Extensions>>
  readonly type: Type
  readonly status: Status
  /** Whether a problem is of this type. It narrows the problem to its extension members. */
  is(problem: unknown): problem is ProblemDetails & Identity<Type, Status> & Extensions
}

const declaredKey = Symbol.for('fastify-problem-details.declared')

/**
 * Defined only for an object that a declared problem returned. `cause` is the `Error` that the call was given in
 * place of members, if any.
 */
export function getDeclaration(init: unknown): { cause?: unknown } | undefined {
  return (init as Record<symbol, { cause?: unknown }> | null | undefined)?.[declaredKey]
}

/**
 * Declares a kind of problem, with typed extension members.
 * @example
 * const OutOfStock = defineProblem({
 *   type: '/problems/out-of-stock',
 *   title: 'Out of stock',
 *   status: 409,
 *   extensions: Type.Object({ available: Type.Integer() })
 * })
 * fastify.post('/orders', async (request, reply) => reply.problem(OutOfStock({ available: 2 })))
 */
export function defineProblem<
  const Type extends string,
  const Status extends number,
  const Schema extends object | undefined = undefined
>(
  definition: ProblemDefinition<Type, Status, Schema>
): ProblemType<Type, Status, Schema extends object ? SchemaType<Schema> : NoExtensions> {
  const { type, title, status, description } = definition
  if (!asText(type)) refuse('"type" must be a URI')
  if (!asText(title)) refuse('"title" must be a non-empty string')
  if (!isErrorStatus(status)) refuse('"status" must be an integer from 400 to 599')
  if (description !== undefined && typeof description !== 'string') refuse('"description" must be a string')
  const extensions =
    definition.extensions === undefined ? undefined : readExtensionsSchema(definition.extensions)

  const identity = { type, title, status }
  const create = (given?: object): object => {
    const [members, cause] = isError(given) ? [undefined, given] : [given]
    // `identity` is spread twice, so that its members come first and cannot be overridden.
    return Object.defineProperty({ ...identity, ...members, ...identity }, declaredKey, { value: { cause } })
  }
  const is = (problem: unknown): boolean => isRecord(problem) && problem.type === type
  return Object.freeze(Object.assign(create, identity, { description, extensions, is })) as never
}

export function isProblemType(value: unknown): value is AnyProblemType {
  return typeof value === 'function' && 'is' in value && 'status' in value && isErrorStatus(value.status)
}

/** A declared problem that the app forgot to call counts as called. Any other value is returned as it is. */
export function callIfDeclared<Value>(value: Value): Value {
  return isProblemType(value) ? (value as unknown as () => Value)() : value
}

interface StandardJsonSchema {
  '~standard'?: { jsonSchema?: { output(options: { target: string }): unknown } }
}

function readExtensionsSchema(given: object): UnknownRecord {
  const schema =
    (given as StandardJsonSchema | null)?.['~standard']?.jsonSchema?.output({ target: 'draft-07' }) ?? given
  if (!isRecord(schema) || !isRecord(schema.properties)) {
    refuse('"extensions" must be an object schema with properties')
  }
  const taken = Object.keys(schema.properties).find((name) => isStandardMember(name) || name === 'traceId')
  if (taken) refuse(`"extensions" cannot declare "${taken}", which every problem has`)
  return inlineReferences(schema)
}

function refuse(reason: string): never {
  throw new TypeError(`defineProblem: ${reason}.`)
}
