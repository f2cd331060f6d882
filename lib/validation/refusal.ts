// The error that Fastify makes of a validator's result.
import type { FastifyInstance, FastifyRequest, FastifySchemaValidationError } from 'fastify'
import { disclosureOf } from '../disclosure/disclosure.js'
import { hasSchemaErrorFormatter } from '../fastify-internals.js'
import type { RequestPart } from '../problem/field-errors.js'
import { swapStackLimit } from '../problem/stackless.js'
import { isError, isRecord, recordOf, textOf } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import { sizeOf } from '../schema/index.js'
import { sourceOf } from './ajv-hook.js'
import type { Validator } from './ajv-hook.js'
import { Hidden } from './hidden.js'
import { validatorOf } from './route-schemas.js'

export function useStacklessFormatter(fastify: FastifyInstance): void {
  if (!hasSchemaErrorFormatter(fastify)) fastify.setSchemaErrorFormatter(stacklessError)
}

type Errors = ArrayLike<Partial<FastifySchemaValidationError> | undefined>

function fastifysMessage(errors: Errors, part: unknown): string {
  let message = ''
  for (let index = 0; index < errors.length; index++) {
    message += `${index > 0 ? ', ' : ''}${String(part)}${errors[index]?.instancePath ?? ''} ${errors[index]?.message}`
  }
  return message
}

/** Fastify's own error, without the stack that is most of a refusal's cost. */
function stacklessError(errors: Errors, part: string): Error {
  // Fastify's formatter throws on what is no list, which stops even a route with `attachValidation`.
  if (typeof errors.length !== 'number') {
    const refusal = {
      statusCode: 400,
      code: 'FST_ERR_VALIDATION',
      validation: errors,
      validationContext: part
    }
    throw Object.assign(new Error(`The validator of the ${part} gave no list of errors`), refusal)
  }
  const message = fastifysMessage(errors, part)
  const limit = swapStackLimit(undefined)
  const error = new Error(message)
  swapStackLimit(limit)
  error.stack = `Error: ${message}`
  // The message cannot be made again once an error handler has translated the list.
  return Hidden.put(error, message)
}

/** The message, if a `schemaErrorFormatter` of the app's wrote it. */
export function formattersMessage(refusal: UnknownRecord): string | undefined {
  const { validation, validationContext, message } = refusal
  if (!Array.isArray(validation)) return undefined
  const stock = Hidden.in(refusal) ?? fastifysMessage(validation as Errors, validationContext)
  return message === stock ? undefined : textOf(message)
}

/** Fastify dresses up whatever a validator throws, a database's error included, as a validation error. */
export function isVerdict(validator: Validator | undefined, error: UnknownRecord): boolean {
  const { statusCode, validation } = error
  if (typeof statusCode !== 'number' || statusCode < 400 || statusCode >= 500) return false
  // AJV rejects with a list of its own, so all else comes from a keyword that broke.
  if (validator?.$async) return error.ajv === true
  if (validator && sourceOf(validator)) return true

  if (holdsInternalError(error)) return false
  if (validation !== undefined || error.isJoi === true || Array.isArray(error.issues)) return true
  // Any code but Fastify's is more likely an outage's, where the validator waits for something.
  const waits = validator?.constructor.name === 'AsyncFunction'
  return statusCode === 400 && (!waits || error.code === 'FST_ERR_VALIDATION')
}

/**
 * Whether the request made a recursive schema overflow the validator's stack. A deep body does that, and so does
 * a scalar that AJV's coercion wraps in a list again and again.
 */
export function hasOverflowedValidator(request: FastifyRequest, error: UnknownRecord): boolean {
  if (error.name !== 'RangeError' || !/^Maximum call stack/.test(String(error.message))) return false
  const validator = validatorOf(request, error.validationContext as RequestPart)
  return (validator && sourceOf(validator)) !== undefined || sizeOf(request.body, Infinity) === Infinity
}

export function holdsInternalError(result: unknown): boolean {
  const { validation, details } = recordOf(result)
  // Joi puts what a custom rule threw into its message.
  const inner = [
    result,
    validation,
    ...[details].flat().map((one) => recordOf(recordOf(one).context).error)
  ].flat()
  const suspects = [...[result, validation].filter(isRecord), ...inner.filter(isError)]
  return [...new Set(suspects)].some((one) => disclosureOf(one, 400) === 'internal')
}
