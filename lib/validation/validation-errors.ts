import type { FastifyRequest } from 'fastify'
import { defaults, sentenceFor } from '../messages/index.js'
import { fieldErrorsKey, groupByField } from '../problem/field-errors.js'
import type { FieldError, FieldErrorList } from '../problem/field-errors.js'
import { recordOf } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import { entriesOf, findingsOf } from '../validators/index.js'
import { keyOf } from './field-error.js'
import { requestErrors } from './request-errors.js'

/** As Standard Schema defines it. */
interface Issue {
  readonly message: string
  readonly path?: readonly (PropertyKey | { readonly key: unknown })[] | undefined
}

/** Collects broken business rules by field, to send as one validation problem. */
export class ValidationErrors {
  #list: FieldErrorList = { errors: [] }

  static {
    Object.defineProperty(this.prototype, fieldErrorsKey, {
      get(this: ValidationErrors) {
        return this.#list
      }
    })
  }

  /** Starts with the schema errors of a route that has `attachValidation`. Throws if the validator itself failed. */
  static from(request: { validationError?: Error | undefined }): ValidationErrors {
    const errors = new ValidationErrors()
    const refusal = request.validationError
    if (!refusal) return errors
    const list = requestErrors(request as FastifyRequest, refusal as Error & UnknownRecord)
    if (!list) throw refusal
    errors.#list = list
    return errors
  }

  /** From the issues of Zod, Valibot, ArkType or any Standard Schema, or from an error that has them. */
  static fromIssues(
    issues: readonly Issue[] | { readonly issues?: readonly Issue[] | undefined } | undefined
  ): ValidationErrors {
    const errors = new ValidationErrors()
    const list: unknown = Array.isArray(issues) ? issues : (recordOf(issues).issues ?? [])
    errors.#list.errors = findingsOf(entriesOf(list), undefined).map((finding) => {
      const { path, keyword } = finding
      return { field: keyOf(path), message: sentenceFor(finding, 'body', defaults), keyword, path, finding }
    })
    return errors
  }

  /** `field` is a key such as `items[0].name`, or `''` for the request as a whole. */
  add(field: string, message: string): this {
    this.#list.errors.push(brokenRule(field, message))
    return this
  }

  get isEmpty(): boolean {
    return this.#list.errors.length === 0
  }

  toJSON(): Record<string, string[]> {
    return groupByField(this.#list.errors)
  }
}

export function listFromRecord(record: object): FieldErrorList {
  const entries = Object.entries(record) as [string, string | string[] | undefined][]
  return {
    errors: entries.flatMap(([field, messages = []]) =>
      [messages].flat().map((one) => brokenRule(field, one))
    )
  }
}

function brokenRule(field: string, message: string): FieldError {
  if (typeof field !== 'string' || typeof message !== 'string') {
    throw new TypeError('A validation error needs a field and a message, both strings.')
  }
  return { field, message, keyword: 'custom' }
}
