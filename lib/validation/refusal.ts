// A refusal is the error that Fastify makes of a validator's result. This file creates and reads refusals.
import type { FastifyInstance, FastifyRequest, FastifySchemaValidationError } from 'fastify'
import { countValues } from '../data/size.js'
import { asRecord, asText, isError, isRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { decideDisclosure } from '../disclosure/disclosure.js'
import { hasSchemaErrorFormatter } from '../fastify-internals.js'
import { isVerdict } from '../library-errors/index.js'
import type { RequestPart } from '../problem/field-errors.js'
import { swapStackLimit } from '../problem/stackless.js'
import { getAjvSource } from './ajv-hook.js'
import type { Validator } from './ajv-hook.js'
import { attachHidden, readHidden } from './hidden.js'
import { getValidator } from './route-schemas.js'

export function useStacklessFormatter(fastify: FastifyInstance): void {
  if (!hasSchemaErrorFormatter(fastify)) fastify.setSchemaErrorFormatter(createStacklessRefusal)
}

type Errors = ArrayLike<Partial<FastifySchemaValidationError> | undefined>

/** The message that Fastify's own formatter writes. */
function formatLikeFastify(errors: Errors, part: unknown): string {
  let message = ''
  for (let index = 0; index < errors.length; index++) {
    message += `${index > 0 ? ', ' : ''}${String(part)}${errors[index]?.instancePath ?? ''} ${errors[index]?.message}`
  }
  return message
}

/**
 * The same error as Fastify's own formatter gives, but without stack frames.
 *
 * Tuning: recording the frames costs 25% on the benchmark's `invalid` row.
 */
function createStacklessRefusal(errors: Errors, part: string): Error {
  // Fastify's own formatter throws if it is given no list, which stops even a route with `attachValidation`. This
  // one must throw too.
  if (typeof errors.length !== 'number') {
    const members = {
      statusCode: 400,
      code: 'FST_ERR_VALIDATION',
      validation: errors,
      validationContext: part
    }
    throw Object.assign(new Error(`The validator of the ${part} gave no list of errors`), members)
  }
  const message = formatLikeFastify(errors, part)
  const limit = swapStackLimit(undefined)
  const error = new Error(message)
  swapStackLimit(limit)
  error.stack = `Error: ${message}`
  // Kept for `getFormatterMessage`, which could not write it again after an error handler has translated the list.
  return attachHidden(error, message)
}

/** The refusal's message, if the app's own `schemaErrorFormatter` wrote it. */
export function getFormatterMessage(refusal: UnknownRecord): string | undefined {
  const { validation, validationContext, message } = refusal
  if (!Array.isArray(validation)) return undefined
  const defaultMessage = readHidden(refusal) ?? formatLikeFastify(validation as Errors, validationContext)
  return message === defaultMessage ? undefined : asText(message)
}

/**
 * Whether the refusal says that the request is wrong, and not that the validator broke. Fastify makes a validation
 * error of whatever a validator rejects with, even a database's error.
 */
export function isAboutRequest(refusal: UnknownRecord, validator: Validator | undefined): boolean {
  const { statusCode, validation } = refusal
  if (typeof statusCode !== 'number' || statusCode < 400 || statusCode >= 500) return false
  // AJV marks its own rejection with `ajv`. Anything else comes from a keyword that threw.
  if (validator?.$async) return refusal.ajv === true
  if (getAjvSource(validator)) return true

  if (holdsInternalError(refusal)) return false
  if (validation !== undefined || refusal.isJoi === true || Array.isArray(refusal.issues)) return true
  // An async validator calls other services. If its error has a code of its own, one of them is probably down.
  const isAsync = validator?.constructor.name === 'AsyncFunction'
  return statusCode === 400 && (!isAsync || refusal.code === 'FST_ERR_VALIDATION')
}

/**
 * Whether the request made a recursive schema overflow the validator's stack. A deep body does that, and so does
 * a scalar that AJV's coercion wraps in a list again and again.
 */
export function hasOverflowedValidator(request: FastifyRequest, error: UnknownRecord): boolean {
  if (error.name !== 'RangeError' || !/^Maximum call stack/.test(String(error.message))) return false
  const validator = getValidator(request, error.validationContext as RequestPart)
  return getAjvSource(validator) !== undefined || countValues(request.body, Infinity) === Infinity
}

/** Whether a validator's result is an internal error, or has one among its entries. */
export function holdsInternalError(result: unknown): boolean {
  const { validation, details } = asRecord(result)
  // Joi keeps what a custom rule threw under `context.error`, and copies its text into the message.
  const thrownInJoi = [details].flat().map((detail) => asRecord(asRecord(detail).context).error)
  const listed = [result, validation, thrownInJoi].flat().filter(isError)
  // A verdict's message quotes the client's keys, with which a client could make it look internal.
  return [...new Set([result, validation, ...listed])].some(
    (suspect) => isRecord(suspect) && !isVerdict(suspect) && decideDisclosure(suspect, 400) === 'internal'
  )
}
