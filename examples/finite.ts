import type { TInteger, TNumber } from '@sinclair/typebox'

/**
 * Fastify coerces the text "1e999" to Infinity, and then checks neither its type nor its limits. A second `type`
 * is checked after the coercion, and refuses it.
 */
export const finite = <Schema extends TInteger | TNumber>(schema: Schema): Schema => ({
  ...schema,
  allOf: [{ type: schema.type }]
})
