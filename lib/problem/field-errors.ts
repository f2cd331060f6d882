import type { Path } from './field-key.js'
import type { ProblemDetails, ProblemMembers } from './problem.js'
import { isRecord, setOwn } from './values.js'

export type RequestPart = 'params' | 'body' | 'querystring' | 'headers'

/** One member of `errors` in the pointer format. */
export interface PointerError {
  detail: string
  code: string
  pointer?: string
  parameter?: string
  header?: string
}

/** `ValidationProblemDetails<PointerError[]>` is the pointer format. */
export interface ValidationProblemDetails<Errors = Record<string, string[]>> extends ProblemDetails {
  errors: Errors
}

/** One message about one field. A business rule has no `part` and no `path`. */
export interface FieldError {
  field: string
  message: string
  keyword: string
  part?: RequestPart
  path?: Path
  /** What a check inside a handler found. It is worded again for the request that it is sent to. */
  finding?: object
  /** `"field":["message"`, for an error that is sent again and again. */
  json?: string | undefined
}

/** What a `ValidationErrors` holds. */
export interface FieldErrorList {
  errors: FieldError[]
  /** Set when not all of the request was checked. */
  isPartial?: boolean
  /** Set when the validation settings do not decide the status. */
  status?: number | undefined
  detail?: string | undefined
}

/** A `ValidationErrors`, from this copy of the package or from another. */
export interface ValidationErrorsLike {
  readonly isEmpty: boolean
  toJSON(): Record<string, string[]>
}

/** All that can stand for a problem. */
export type ProblemSource = string | ProblemMembers | ValidationErrorsLike

export const validationTitle = 'One or more validation errors occurred.'

export const fieldErrorsKey = Symbol.for('fastify-problem-details.fieldErrors')

export function fieldErrorsOf(value: unknown): FieldErrorList | undefined {
  if (typeof value !== 'object' || value === null) return undefined
  return (value as { [fieldErrorsKey]?: FieldErrorList })[fieldErrorsKey]
}

/** Messages by field. A field may have any name, `constructor` and `__proto__` among them. */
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
