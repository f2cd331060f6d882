import type { Ajv, Options } from '@fastify/ajv-compiler'
import { fullFormats } from 'ajv-formats/dist/formats.js'

/** How the validator that refused a value reads a schema. */
export interface Dialect {
  options: Readonly<Options>
  formats: Readonly<Record<string, unknown>>
  knows(keyword: string): boolean
  regExp(source: string): { test(text: string): boolean }
  /** Where it is known, it runs the app's own keywords. */
  ajv?: Ajv
}

export function dialectOf(ajv: Ajv): Dialect {
  return {
    ajv,
    options: ajv.opts,
    formats: ajv.opts.validateFormats ? ajv.formats : {},
    knows: (keyword) => Object.hasOwn(ajv.RULES.all, keyword),
    regExp: (source) => ajv.opts.code.regExp(source, ajv.opts.unicodeRegExp ? 'u' : '')
  }
}

/** For a validator whose options cannot be read. It has every keyword of drafts 7 to 2020-12. */
export function assumedDialect(coerces: boolean): Dialect {
  return {
    options: { coerceTypes: coerces && 'array', strictNumbers: true },
    formats: fullFormats,
    knows: () => true,
    regExp: (source) => new RegExp(source, 'u')
  }
}
