import { pointerSteps } from './field-key.js'
import { isStandardMember } from './problem.js'
import type { ProblemDetails } from './problem.js'
import type { SchemaType } from './schema-type.js'
import { isErrorStatus } from './statuses.js'
import { isError, isRecord, recordOf, textOf } from './values.js'
import type { UnknownRecord } from './values.js'

export interface ProblemDefinition<Type extends string, Status extends number, Schema> {
  /** A URI that names this kind of problem. `catalog` serves a page at one that is a local path. */
  type: Type
  title: string
  status: Status
  description?: string
  /** An object schema for the extension members. */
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

export interface ProblemType<Type extends string, Status extends number, Extensions> extends AnyProblemType {
  (
    ...members: NoExtensions extends Extensions ? [Occurrence<Extensions>?] : [Occurrence<Extensions>]
  ): Flat<Identity<Type, Status> & Occurrence<Extensions>>
  readonly type: Type
  readonly status: Status
  is(problem: unknown): problem is ProblemDetails & Identity<Type, Status> & Extensions
}

const declaredKey = Symbol.for('fastify-problem-details.declared')

/** Set on what a declared problem returns. `cause` is an `Error` that it was given in place of members. */
export function declarationOf(init: unknown): { cause?: unknown } | undefined {
  return (init as Record<symbol, { cause?: unknown }> | null | undefined)?.[declaredKey]
}

export function defineProblem<
  const Type extends string,
  const Status extends number,
  const Schema extends object | undefined = undefined
>(
  definition: ProblemDefinition<Type, Status, Schema>
): ProblemType<Type, Status, Schema extends object ? SchemaType<Schema> : NoExtensions> {
  const { type, title, status, description } = definition
  if (!textOf(type)) refuse('"type" must be a URI')
  if (!textOf(title)) refuse('"title" must be a non-empty string')
  if (!isErrorStatus(status)) refuse('"status" must be an integer from 400 to 599')
  if (description !== undefined && typeof description !== 'string') refuse('"description" must be a string')
  const extensions = definition.extensions === undefined ? undefined : extensionsSchema(definition.extensions)

  const identity = { type, title, status }
  const create = (given?: object): object => {
    const [members, cause] = isError(given) ? [undefined, given] : [given]
    // Spread twice: the declared members come first, and an occurrence cannot replace them.
    return Object.defineProperty({ ...identity, ...members, ...identity }, declaredKey, { value: { cause } })
  }
  const is = (problem: unknown): boolean => isRecord(problem) && problem.type === type
  return Object.freeze(Object.assign(create, identity, { description, extensions, is })) as never
}

export function isProblemType(value: unknown): value is AnyProblemType {
  return typeof value === 'function' && 'is' in value && 'status' in value && isErrorStatus(value.status)
}

interface StandardJsonSchema {
  '~standard'?: { jsonSchema?: { output(options: { target: string }): unknown } }
}

function extensionsSchema(given: object): UnknownRecord {
  const schema =
    (given as StandardJsonSchema | null)?.['~standard']?.jsonSchema?.output({ target: 'draft-07' }) ?? given
  if (!isRecord(schema) || !isRecord(schema.properties)) {
    refuse('"extensions" must be an object schema with properties')
  }
  const taken = Object.keys(schema.properties).find((name) => isStandardMember(name) || name === 'traceId')
  if (taken) refuse(`"extensions" cannot declare "${taken}", which every problem has`)
  return inlined(schema, schema, []) as UnknownRecord
}

/** The members go into another schema, where a `$ref` into this one would dangle. A recursive one allows anything. */
function inlined(node: unknown, root: UnknownRecord, followed: string[]): unknown {
  if (Array.isArray(node)) return node.map((item) => inlined(item, root, followed))
  if (!isRecord(node)) return node
  const { $ref, ...rest } = node
  if (typeof $ref !== 'string' || !$ref.startsWith('#')) {
    return Object.fromEntries(
      Object.entries(node).map(([key, value]) => [key, inlined(value, root, followed)])
    )
  }
  if (followed.includes($ref)) return {}
  const target = pointerSteps($ref).reduce((parent, step) => recordOf(parent[step]), root)
  return inlined({ ...target, ...rest }, root, [...followed, $ref])
}

function refuse(reason: string): never {
  throw new TypeError(`defineProblem: ${reason}.`)
}
