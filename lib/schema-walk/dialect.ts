// A dialect says how the validator that refused a value reads a schema, so that the walk can read it the same way.
import { fullFormats } from 'ajv-formats/dist/formats.js'

/** The AJV options that the walk obeys. */
export interface AjvOptions {
  coerceTypes?: boolean | 'array'
  useDefaults?: boolean | 'empty'
  removeAdditional?: boolean | 'all' | 'failing'
  strictNumbers?: boolean | 'log'
  multipleOfPrecision?: number
  allErrors?: boolean
  discriminator?: boolean
  $data?: boolean
}

/** The parts of an AJV 8 instance that the plugin uses. */
export interface Ajv {
  opts: AjvOptions & {
    validateFormats?: boolean
    unicodeRegExp?: boolean
    code: { regExp(source: string, flags: string): { test(text: string): boolean } }
  }
  formats: Record<string, unknown>
  schemas: Record<string, { schema: unknown } | undefined>
  RULES: { all: Record<string, unknown>; keywords: Record<string, unknown> }
  addKeyword(definition: { keyword: string }): unknown
  getKeyword(name: string): unknown
  compile(schema: object): unknown
  getSchema(id: string): unknown
}

export interface Dialect {
  options: Readonly<AjvOptions>
  formats: Readonly<Record<string, unknown>>
  knowsKeyword(name: string): boolean
  createRegExp(source: string): { test(text: string): boolean }
  /** The app's other schemas, to which a `$ref` can lead. */
  listSharedSchemas: () => unknown[]
  /** Set for Fastify's own AJV, which has the definitions of the app's custom keywords. */
  ajv?: Ajv
  /** False for an `$async` schema. Its custom keywords may have side effects, so they run only once, in AJV. */
  runsCustomKeywords: boolean
}

export function readDialect(ajv: Ajv, { isAsync }: { isAsync: boolean }): Dialect {
  return {
    ajv,
    options: ajv.opts,
    formats: ajv.opts.validateFormats ? ajv.formats : {},
    knowsKeyword: (name) => Object.hasOwn(ajv.RULES.all, name),
    createRegExp: (source) => ajv.opts.code.regExp(source, ajv.opts.unicodeRegExp ? 'u' : ''),
    listSharedSchemas: () => Object.values(ajv.schemas).map((shared) => shared?.schema),
    runsCustomKeywords: !isAsync
  }
}

/** For a validator whose options cannot be read. It is taken to know every keyword of drafts 7 to 2020-12. */
export function assumeDialect({
  coerces,
  listSharedSchemas
}: {
  coerces: boolean
  listSharedSchemas: () => unknown[]
}): Dialect {
  return {
    options: { coerceTypes: coerces && 'array', strictNumbers: true },
    formats: fullFormats,
    knowsKeyword: () => true,
    createRegExp: (source) => new RegExp(source, 'u'),
    listSharedSchemas,
    runsCustomKeywords: false
  }
}
