// The messages that state a lower or an upper limit. A union's message uses this to keep the looser of two limits,
// to order its words, and to tell that a constant beside numbers is no secret.
import type { FieldFacts } from './catalogue.js'

interface Limit {
  side: 'lower' | 'upper'
  /** What is limited: a number's value, or the size of a text, a list or an object. */
  on: 'number' | 'size'
}

export const limitMessages: Partial<Record<keyof FieldFacts, Limit>> = {
  minimum: { side: 'lower', on: 'number' },
  maximum: { side: 'upper', on: 'number' },
  exclusiveMinimum: { side: 'lower', on: 'number' },
  exclusiveMaximum: { side: 'upper', on: 'number' },
  minLength: { side: 'lower', on: 'size' },
  maxLength: { side: 'upper', on: 'size' },
  minItems: { side: 'lower', on: 'size' },
  maxItems: { side: 'upper', on: 'size' },
  minContains: { side: 'lower', on: 'size' },
  minProperties: { side: 'lower', on: 'size' },
  maxProperties: { side: 'upper', on: 'size' }
}
