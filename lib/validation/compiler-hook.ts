import type { Ajv } from '@fastify/ajv-compiler'
import type { FastifyInstance, FastifySchemaValidationError } from 'fastify'
import { defaultValidatorBuilder, hasSchemaErrorFormatter } from '../fastify-internals.js'
import type { ValidatorBuilder } from '../fastify-internals.js'
import { swapStackLimit } from '../problem/stackless.js'
import type { AjvSetup } from './value-checks.js'

const setupKey = Symbol.for('fastify-problem-details.ajvSetup')

type Validator = object & { [setupKey]?: AjvSetup }

/** The server's `ajv` option, if Fastify's own AJV compiled this validator. */
export function ajvSetupOf(validator: Validator): AjvSetup | undefined {
  return validator[setupKey]
}

/**
 * Fastify's own validators stay as they are, and alone decide what is accepted. The hook teaches AJV the
 * keyword `errorMessage`, and marks each validator with the options that built it.
 * Not `setValidatorCompiler`: Fastify would stop lower-casing header schemas.
 */
export function hookValidatorCompiler(fastify: FastifyInstance): void {
  if (!hasSchemaErrorFormatter(fastify)) fastify.setSchemaErrorFormatter(stacklessError)

  const builder = defaultValidatorBuilder(fastify)
  if (builder) fastify.setSchemaController({ compilersFactory: { buildValidator: hooked(builder) as never } })
}

function hooked(build: ValidatorBuilder): ValidatorBuilder {
  // One function for all scopes, because Fastify pools AJV instances by their options.
  let onCreate: AjvSetup['onCreate']

  return (schemas, options) => {
    const setup: AjvSetup = options
    if (setup.mode === 'JTD') return build(schemas, options)
    onCreate ??= (ajv: Ajv): void => {
      setup.onCreate?.(ajv)
      if (!ajv.RULES.keywords.errorMessage) ajv.addKeyword({ keyword: 'errorMessage' })
    }
    const compile = build(schemas, { ...options, onCreate })
    return (route) => Object.assign(compile(route), { [setupKey]: setup })
  }
}

/** Fastify's own message, without the stack that is most of a refusal's cost. */
function stacklessError(errors: FastifySchemaValidationError[], part: string): Error {
  let message = ''
  for (let index = 0; index < errors.length; index++) {
    message += `${index > 0 ? ', ' : ''}${part}${errors[index]?.instancePath ?? ''} ${errors[index]?.message}`
  }
  const limit = swapStackLimit(0)
  const error = new Error(message)
  swapStackLimit(limit)
  return error
}
