// `ValidationErrors`: the field errors that an app collects itself.
import type { FastifyRequest } from 'fastify'
import { asRecord, asText } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { listEntries, readEntries } from '../library-errors/index.js'
import { defaults, describeFinding } from '../messages/index.js'
import { fieldErrorsKey, groupByField } from '../problem/field-errors.js'
import type { FieldError, FieldErrorList } from '../problem/field-errors.js'
import { toFieldKey } from './field-error.js'
import { collectRequestErrors } from './request-errors.js'

/** `fromIssues` knows no request, and so no `maxErrors`. It reads ten times as many issues as are sent by default. */
const maxIssues = 2000

/** An issue, as Standard Schema defines it. */
interface Issue {
  readonly message: string
  readonly path?: readonly (PropertyKey | { readonly key: unknown })[] | undefined
}

/**
 * Collects broken business rules by field. Send it with `reply.validationProblem`, or throw it in a `ProblemError`.
 * @example
 * const errors = new ValidationErrors().add('sku', 'This SKU is taken.')
 * if (!errors.isEmpty) throw new ProblemError(errors)
 */
export class ValidationErrors {
  #list: FieldErrorList = { errors: [] }

  // The plugin reads the list under a global symbol, so that another copy of the package can send it.
  static {
    Object.defineProperty(this.prototype, fieldErrorsKey, {
      get(this: ValidationErrors) {
        return this.#list
      }
    })
  }

  /**
   * Starts with the schema errors of a route that has `attachValidation`. Do not trust `request.body` unless
   * `isEmpty` is true. If the validator itself broke, this throws its error.
   * @example const errors = ValidationErrors.from(request)
   */
  static from(request: { validationError?: Error | undefined }): ValidationErrors {
    const errors = new ValidationErrors()
    const refusal = request.validationError
    if (!refusal) return errors
    const list = collectRequestErrors(request as FastifyRequest, refusal as Error & UnknownRecord)
    if (!list) throw refusal
    errors.#list = list
    return errors
  }

  /**
   * Starts with the issues of Zod, Valibot, ArkType or any Standard Schema. It also takes an error that has
   * `issues`.
   * @example const errors = ValidationErrors.fromIssues([{ path: ['name'], message: 'Too short.' }])
   */
  static fromIssues(
    issues: readonly Issue[] | { readonly issues?: readonly Issue[] | undefined } | undefined
  ): ValidationErrors {
    const errors = new ValidationErrors()
    const list: unknown = Array.isArray(issues) ? issues : (asRecord(issues).issues ?? [])
    const { findings, isComplete } = readEntries(listEntries(list), undefined, maxIssues)
    errors.#list.isPartial = !isComplete
    errors.#list.errors = findings.map((finding) => {
      const { path, keyword } = finding
      return {
        field: toFieldKey(path),
        message: describeFinding(finding, 'body', defaults),
        keyword,
        path,
        finding
      }
    })
    return errors
  }

  /**
   * Adds a message. `field` is a key such as `items[0].name`, or `''` for the request as a whole. `code` is sent in
   * the pointer format, and is `custom` by default.
   */
  add(field: string, message: string, code?: string): this {
    this.#list.errors.push(createRuleError(field, message, code))
    return this
  }

  /** Whether there is no error. */
  get isEmpty(): boolean {
    return this.#list.errors.length === 0
  }

  /** The messages by field. If some may have been left out, the last is a note that says so. */
  toJSON(): Record<string, string[]> {
    const { errors, isPartial } = this.#list
    return groupByField(
      isPartial ? [...errors, { field: '', message: defaults.tooLargeToCheck as string }] : errors
    )
  }
}

/** From `{ field: message }` or `{ field: [messages] }`. */
export function createErrorList(record: object): FieldErrorList {
  const entries = Object.entries(isMessageList(record) ? { '': record } : record) as [
    string,
    string | string[] | undefined
  ][]
  return {
    errors: entries.flatMap(([field, messages = []]) =>
      [messages].flat().map((one) => createRuleError(field, one))
    )
  }
}

/** A list of strings holds messages about the request as a whole. */
export function isMessageList(value: unknown): value is string[] {
  return Array.isArray(value) && value.length > 0 && value.every((item) => typeof item === 'string')
}

function createRuleError(field: string, message: string, code?: unknown): FieldError {
  if (typeof field !== 'string' || typeof message !== 'string') {
    throw new TypeError('A validation error needs a field and a message, both strings.')
  }
  return { field, message, keyword: asText(code) ?? 'custom' }
}
