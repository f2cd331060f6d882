// AJV judges each value by its schema's own keywords, with the app's options, formats and custom keywords.
import AjvCompiler from '@fastify/ajv-compiler'
import type { Ajv } from '@fastify/ajv-compiler'
import { isRecord, recordOf } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import { Check, pick } from './check.js'
import type { Validate } from './check.js'
import type { SchemaObject } from './schema-graph.js'

/** The server's `ajv` option. */
export interface AjvSetup {
  mode?: string
  customOptions?: object
  onCreate?: (ajv: Ajv) => void
}

const words = (list: string): Set<string> => new Set(list.split(' '))

const guards = words('type nullable maxLength maxItems maxProperties')
const standard = words(
  'type nullable const enum minimum maximum exclusiveMinimum exclusiveMaximum multipleOf minLength maxLength ' +
    'pattern format formatMinimum formatMaximum formatExclusiveMinimum formatExclusiveMaximum ' +
    'minItems maxItems minProperties maxProperties'
)
/** The keywords that the inspection follows itself, and those that check nothing. */
const notChecked = words(
  '$ref allOf anyOf oneOf not if then else discriminator required dependencies properties patternProperties ' +
    'additionalProperties propertyNames items additionalItems contains uniqueItems errorMessage $comment id'
)

interface SchemaChecks {
  /** Type and size, which must hold before anything costly runs. */
  guard: Check
  standard: Check
  /** The standard keywords and the app's own, where the schema has any of the app's. */
  custom: Check | undefined
  unique: Check | undefined
  /** Knows the items' type, which lets AJV hash them. Only for valid items. */
  uniqueTyped: Check | undefined
  /** Whether a keyword had to be left out, so that passing proves nothing. */
  isPartial: boolean
  /** Whether other schemas apply to the same value. */
  hasApplicators: boolean
  patterns: [RegExp, string][]
}

export class ValueChecks {
  readonly #ajv: Ajv
  readonly #runsCustom: boolean
  readonly #bySchema = new WeakMap<SchemaObject, SchemaChecks>()
  readonly #byText = new Map<string, Validate>()

  /** Without `runsCustom`, nothing of the app's runs, which is how an `$async` schema's keywords run once. */
  constructor(setup: AjvSetup, runsCustom: boolean) {
    let ajv: Ajv | undefined
    const lenient = {
      strict: false,
      strictSchema: false,
      strictTypes: false,
      strictRequired: false,
      logger: false
    }
    const options = {
      ...setup,
      customOptions: {
        strictNumbers: true,
        ...setup.customOptions,
        ...lenient,
        validateSchema: false,
        messages: true
      },
      onCreate(created: Ajv): void {
        ajv = created
        setup.onCreate?.(created)
      }
    }
    AjvCompiler()({}, options as never)
    this.#ajv = ajv as Ajv
    // Set late, because ajv-errors refuses to load without it.
    this.#ajv.opts.allErrors = false
    this.#runsCustom = runsCustom
  }

  get options(): Ajv['opts'] {
    return this.#ajv.opts
  }

  of(schema: SchemaObject): SchemaChecks {
    let checks = this.#bySchema.get(schema)
    if (!checks) this.#bySchema.set(schema, (checks = this.#build(schema)))
    return checks
  }

  #build(schema: SchemaObject): SchemaChecks {
    const format = this.#ajv.formats[schema.format as string]
    const isAsyncFormat = isRecord(format) && format.async === true
    const isStandard = (name: string): boolean =>
      standard.has(name) && !(isAsyncFormat && name.startsWith('format'))
    const isCustom = (name: string): boolean =>
      !standard.has(name) && !notChecked.has(name) && this.#checksSomething(name)
    const hasCustom = Object.keys(schema).some(isCustom)

    const check = (keywords: UnknownRecord): Check => new Check(keywords, this.#compileShared)
    const isUnique = schema.uniqueItems === true
    const custom =
      hasCustom && this.#runsCustom
        ? this.#customCheck(schema, (name) => isStandard(name) || isCustom(name))
        : undefined
    const flags = this.#ajv.opts.unicodeRegExp ? 'u' : ''
    return {
      guard: check(pick(schema, (name) => guards.has(name))),
      standard: check(pick(schema, isStandard)),
      custom,
      unique: isUnique ? check({ uniqueItems: true }) : undefined,
      uniqueTyped: isUnique
        ? check({
            uniqueItems: true,
            items: pick(recordOf(schema.items), (name) => name === 'type' || name === 'nullable')
          })
        : undefined,
      isPartial: isAsyncFormat || (hasCustom && !custom),
      hasApplicators: ['$ref', 'allOf', 'anyOf', 'oneOf', 'not', 'if'].some(
        (name) => schema[name] !== undefined
      ),
      patterns: Object.keys(schema.patternProperties ?? {}).map((source) => [
        this.#ajv.opts.code.regExp(source, flags) as RegExp,
        source
      ])
    }
  }

  #checksSomething(name: string): boolean {
    const definition = Object.hasOwn(this.#ajv.RULES.all, name) && this.#ajv.getKeyword(name)
    return (
      typeof definition === 'object' &&
      ['code', 'validate', 'compile', 'macro'].some((kind) => kind in definition)
    )
  }

  #customCheck(schema: SchemaObject, isKept: (name: string) => boolean): Check | undefined {
    const check = new Check(pick(schema, isKept), (keywords) => this.#ajv.compile(keywords) as Validate, true)
    try {
      check.prepare()
      return check
    } catch {
      // The keyword needs the rest of its schema. Fastify's own error still reports it.
      return undefined
    }
  }

  readonly #compileShared = (keywords: UnknownRecord): Validate => {
    const text = JSON.stringify(keywords)
    let validate = this.#byText.get(text)
    if (!validate) this.#byText.set(text, (validate = this.#ajv.compile(keywords) as Validate))
    return validate
  }
}
