import { ProblemDetailsSchema, ValidationProblemDetailsSchema } from '../problem/schemas.js'
import { isRecord, recordOf } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import { plainSchema } from './schema-tools.js'

export type Format = 'fields' | 'pointers'

const text = (description: string): object => ({ type: 'string', description })

const pointerErrors = {
  type: 'array',
  items: {
    type: 'object',
    required: ['detail', 'code'],
    properties: {
      detail: text('The message.'),
      code: text('The keyword that failed.'),
      pointer: text('A JSON Pointer into the body.'),
      parameter: text('The name of a path or query parameter.'),
      header: text('The name of a header.')
    }
  }
}

function validationSchema(format: Format, title: string): UnknownRecord {
  const schema = plainSchema({ ...ValidationProblemDetailsSchema, title })
  if (format === 'pointers') recordOf(schema.properties).errors = plainSchema(pointerErrors)
  return schema
}

export function envelopeFailure(format: Format): UnknownRecord {
  const { status, errors, traceId } = recordOf(validationSchema(format, '').properties)
  return {
    type: 'object',
    required: ['success', 'status', 'message'],
    properties: {
      success: { type: 'boolean', enum: [false] },
      status,
      message: text('What went wrong.'),
      errors,
      traceId
    }
  }
}

export function envelopeSuccess(data: unknown): UnknownRecord {
  return {
    type: 'object',
    required: ['success', 'status', 'data'],
    properties: { success: { type: 'boolean', enum: [true] }, status: { type: 'integer' }, data: data ?? {} }
  }
}

/** The problem schemas among a document's shared schemas. */
export class Components {
  readonly problem: UnknownRecord
  readonly #validation: Partial<Record<Format, UnknownRecord>> = {}

  /** `mainFormat` gets the plain name, in a document whose scopes use both. */
  constructor(
    readonly schemas: UnknownRecord,
    readonly refPrefix: string,
    readonly mainFormat: Format
  ) {
    this.problem = this.#add('ProblemDetails', plainSchema(ProblemDetailsSchema))
    this.validation(mainFormat)
  }

  validation(format: Format): UnknownRecord {
    const name = format === this.mainFormat ? 'ValidationProblemDetails' : 'PointerValidationProblemDetails'
    return (this.#validation[format] ??= this.#add(name, validationSchema(format, name)))
  }

  /** The reference that should stand for `schema`, if it is one of the two exported schemas or refers to one. */
  recognise(schema: unknown, format: Format): UnknownRecord | undefined {
    const { $ref } = recordOf(schema)
    const name = kindOf(typeof $ref === 'string' ? this.schemas[$ref.slice(this.refPrefix.length)] : schema)
    if (name === undefined) return undefined
    return name === 'ProblemDetails' ? this.problem : this.validation(format)
  }

  /** @fastify/swagger names shared schemas `def-0` and so on. Gives each such reference's proper one. */
  dropAliases(): Map<unknown, string> {
    const renamed = new Map<unknown, string>()
    for (const [key, schema] of Object.entries(this.schemas)) {
      const name = kindOf(schema)
      if (!name || !/^def-\d+$/.test(key)) continue
      renamed.set(this.refPrefix + key, this.refPrefix + name)
      delete this.schemas[key]
    }
    return renamed
  }

  /** A schema of the app's own keeps its name, and ours takes another. */
  #add(name: string, schema: UnknownRecord): UnknownRecord {
    const existing = this.schemas[name]
    const key = existing === undefined || isOurs(existing) ? name : `Rfc9457${name}`
    this.schemas[key] = schema
    return { $ref: this.refPrefix + key }
  }
}

const memberNames = Object.keys(ProblemDetailsSchema.properties)

function isOurs(schema: unknown): boolean {
  const names = Object.keys(recordOf(recordOf(schema).properties)).filter((name) => name !== 'errors')
  return names.length === memberNames.length && memberNames.every((name) => names.includes(name))
}

function kindOf(schema: unknown): string | undefined {
  if (!isRecord(schema) || !isOurs(schema)) return undefined
  return [ProblemDetailsSchema.title, ValidationProblemDetailsSchema.title].find(
    (title) => title === schema.title
  )
}
