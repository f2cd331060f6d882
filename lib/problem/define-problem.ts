// `defineProblem`: one declaration of a kind of problem, for handlers, OpenAPI and clients.
import { asText, isError, isRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { readExtensionsSchema } from './extensions.js'
import { filterMembers } from './filter-members.js'
import type { ProblemDetails } from './problem.js'
import { createForms } from './schema-forms.js'
import { createResolver, inlineReferences } from './schema-references.js'
import type { Resolve } from './schema-references.js'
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
  /**
   * An object schema for the extension members: TypeBox, Zod or JSON Schema. A closed object in it
   * (`additionalProperties: false`) lets only its own members through.
   */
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

interface Declaration {
  /** The `Error` that the call was given in place of members, if any. */
  cause?: unknown
  problemType?: AnyProblemType
}

/** Defined only for an object that a declared problem returned. */
export function getDeclaration(init: unknown): Declaration | undefined {
  return (init as Record<symbol, Declaration> | null | undefined)?.[declaredKey]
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
  const schema =
    definition.extensions === undefined
      ? undefined
      : readExtensionsSchema(definition.extensions, 'defineProblem')
  const resolve = createResolver(schema ?? {})
  const extensions = schema && inlineReferences(schema, resolve)
  const filter = schema && createFilter(schema, resolve)

  const identity = { type, title, status }
  const create = (given?: object): object => {
    const [members, cause] = isError(given) ? [undefined, given] : [given]
    // `identity` is spread twice, so that its members come first and cannot be overridden.
    const problem = { ...identity, ...(members && filter ? filter(members) : members), ...identity }
    return Object.defineProperty(problem, declaredKey, { value: { cause, problemType } })
  }
  const is = (problem: unknown): boolean => isRecord(problem) && problem.type === type
  const problemType = Object.freeze(Object.assign(create, identity, { description, extensions, is }))
  return problemType as never
}

export function isProblemType(value: unknown): value is AnyProblemType {
  return typeof value === 'function' && 'is' in value && 'status' in value && isErrorStatus(value.status)
}

/** A declared problem that the app forgot to call counts as called. Any other value is returned as it is. */
export function callIfDeclared<Value>(value: Value): Value {
  return isProblemType(value) ? (value as unknown as () => Value)() : value
}

/** A function that gives the members which a schema lets through, or `undefined` if the schema closes no object. */
function createFilter(schema: UnknownRecord, resolve: Resolve): ((members: object) => object) | undefined {
  if (!/"(?:additional|unevaluated)Properties":false/.test(JSON.stringify(schema))) return undefined
  const listForms = createForms(resolve)
  return (members) => {
    const { detail, instance, traceId, ...extensions } = members as UnknownRecord
    const filtered = filterMembers(extensions, schema, listForms).kept as object
    const common = Object.entries({ detail, instance, traceId }).filter(([, value]) => value !== undefined)
    return { ...Object.fromEntries(common), ...filtered }
  }
}

function refuse(reason: string): never {
  throw new TypeError(`defineProblem: ${reason}.`)
}
