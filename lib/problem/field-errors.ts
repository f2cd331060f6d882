// Field errors: the types that clients read, and the list that the plugin keeps before it sends them.
import type { Path } from '../data/paths.js'
import { isRecord, setOwn } from '../data/values.js'
import type { ProblemDetails, ProblemMembers } from './problem.js'

export type RequestPart = 'params' | 'body' | 'querystring' | 'headers'

/** One entry of `errors` under `validation.format: 'pointers'`. It has one of `pointer`, `parameter` and `header`. */
export interface PointerError {
  /** The message. */
  detail: string
  /** The keyword that failed, or `custom` for a business rule. */
  code: string
  /** The limit of a keyword such as `minimum` or `maxLength`. That of a date is its ISO text. */
  limit?: number | string
  /** The format that a string does not have, such as `email`. */
  format?: string
  /** A JSON Pointer into the body, such as `#/items/0/price`. */
  pointer?: string
  /** The name of a path or query parameter. */
  parameter?: string
  /** The name of a header. */
  header?: string
}

/** A problem with field errors. For the pointer format, use `ValidationProblemDetails<PointerError[]>`. */
export interface ValidationProblemDetails<Errors = Record<string, string[]>> extends ProblemDetails {
  errors: Errors
}

/** One message about one field. That of a business rule has no `part` and no `path`. */
export interface FieldError {
  field: string
  message: string
  keyword: string
  limit?: unknown
  format?: string | undefined
  part?: RequestPart
  path?: Path
  /** Set by `ValidationErrors.fromIssues`, so that the message can be written again in the request's language. */
  finding?: object
}

/** What a `ValidationErrors` holds. */
export interface FieldErrorList {
  errors: FieldError[]
  /** The request was too large to check in full. */
  isPartial?: boolean
  /** Overrides the `validation.status` option. */
  status?: number | undefined
  detail?: string | undefined
}

/** A `ValidationErrors`, from this copy of the package or from another. */
export interface ValidationErrorsLike {
  readonly isEmpty: boolean
  toJSON(): Record<string, string[]>
}

/** What the app can give to describe a problem: a `detail`, members, or field errors. */
export type ProblemSource = string | ProblemMembers | ValidationErrorsLike

export const validationTitle = 'One or more validation errors occurred.'

export const fieldErrorsKey = Symbol.for('fastify-problem-details.fieldErrors')

/** The list inside a `ValidationErrors`, or inside a `ProblemError` that was made from one. */
export function getFieldErrorList(value: unknown): FieldErrorList | undefined {
  if (typeof value !== 'object' || value === null) return undefined
  return (value as { [fieldErrorsKey]?: FieldErrorList })[fieldErrorsKey]
}

/** Groups messages by field. A field may have any name, even `constructor` or `__proto__`. */
export function groupByField(
  errors: readonly Pick<FieldError, 'field' | 'message'>[]
): Record<string, string[]> {
  const fields: Record<string, string[]> = {}
  for (const { field, message } of errors) {
    if (Object.hasOwn(fields, field)) fields[field]?.push(message)
    else setOwn(fields, field, [message])
  }
  return fields
}

/** The `errors` member of a validation problem, already written as JSON. */
export class SerializedErrors {
  constructor(
    readonly json: string,
    readonly list: readonly FieldError[]
  ) {}
}

/** The keys of a problem's `errors` member, if that member holds field errors. */
export function listFields(errors: unknown): string[] | undefined {
  if (errors instanceof SerializedErrors) return [...new Set(errors.list.map(({ field }) => field))]
  return isRecord(errors) ? Object.keys(errors) : undefined
}
