import type { Ajv } from '@fastify/ajv-compiler'
import type { FastifyInstance, FastifySchemaValidationError } from 'fastify'
import { hasSchemaErrorFormatter, serverOptionsOf } from '../fastify-internals.js'
import { swapStackLimit } from '../problem/stackless.js'
import type { AjvSetup } from '../schema/value-checks.js'

const setupKey = Symbol.for('fastify-problem-details.ajvSetup')

type Validator = object & { [setupKey]?: AjvSetup }

/** The server's `ajv` option, if Fastify's own AJV compiled this validator. */
export function ajvSetupOf(validator: Validator): AjvSetup | undefined {
  return validator[setupKey]
}

/**
 * Fastify's own validators stay as they are, and alone decide what is accepted. The hook teaches AJV the
 * keyword `errorMessage`, and marks each validator with the options that built it.
 * Through AJV's `onCreate`: setting a compiler or a controller would change which one a scope inherits.
 */
export function hookAjv(fastify: FastifyInstance): void {
  const options = serverOptionsOf(fastify).ajv as AjvSetup
  if (options.mode === 'JTD') return
  const setup = { ...options }
  const mark = <Marked>(marked: Marked): Marked => marked && Object.assign(marked, { [setupKey]: setup })

  options.onCreate = (ajv: Ajv): void => {
    setup.onCreate?.(ajv)
    if (!ajv.RULES.keywords.errorMessage) ajv.addKeyword({ keyword: 'errorMessage' })
    for (const method of ['compile', 'getSchema'] as const) {
      const original = ajv[method].bind(ajv) as (...parameters: unknown[]) => never
      ajv[method] = (...parameters: unknown[]) => mark(original(...parameters))
    }
  }
}

export function useStacklessFormatter(fastify: FastifyInstance): void {
  if (!hasSchemaErrorFormatter(fastify)) fastify.setSchemaErrorFormatter(stacklessError)
}

/** Fastify's own message, without the stack that is most of a refusal's cost. */
function stacklessError(errors: FastifySchemaValidationError[], part: string): Error {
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
  let message = ''
  for (let index = 0; index < errors.length; index++) {
    message += `${index > 0 ? ', ' : ''}${part}${errors[index]?.instancePath ?? ''} ${errors[index]?.message}`
  }
  const limit = swapStackLimit(0)
  const error = new Error(message)
  swapStackLimit(limit)
  return error
}
