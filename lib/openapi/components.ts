// The schemas that `documentProblems` adds to an OpenAPI document: problems, and the envelope.
import { isDeepStrictEqual } from 'node:util'
import { asRecord, isRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { ProblemDetailsSchema, ValidationProblemDetailsSchema } from '../problem/schemas.js'
import { toPlainSchema } from './schema-tools.js'

export type ErrorsFormat = 'fields' | 'pointers'

const text = (description: string): object => ({ type: 'string', description })

const pointerErrors = {
  type: 'array',
  items: {
    type: 'object',
    required: ['detail', 'code'],
    properties: {
      detail: text('The message.'),
      code: text('The keyword that failed.'),
      format: text('The format that a string does not have.'),
      limit: { description: 'The limit of the keyword, where it has one: a number, or the text of a date.' },
      pointer: text('A JSON Pointer into the body.'),
      parameter: text('The name of a path or query parameter.'),
      header: text('The name of a header.')
    }
  }
}

function createValidationSchema(format: ErrorsFormat, title: string): UnknownRecord {
  // `errors` is optional, because the same status is also sent without it, as by `reply.badRequest('Not today.')`.
  const schema = toPlainSchema({
    ...ValidationProblemDetailsSchema,
    title,
    required: ProblemDetailsSchema.required
  })
  if (format === 'pointers') asRecord(schema.properties).errors = toPlainSchema(pointerErrors)
  return schema
}

export function createFailureEnvelopeSchema(format: ErrorsFormat): UnknownRecord {
  const { status, errors, traceId } = asRecord(createValidationSchema(format, '').properties)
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

export function createSuccessEnvelopeSchema(data: unknown): UnknownRecord {
  return {
    type: 'object',
    required: ['success', 'status', 'data'],
    properties: { success: { type: 'boolean', enum: [true] }, status: { type: 'integer' }, data: data ?? {} }
  }
}

/** Adds the problem schemas to a document's shared schemas, and gives references to them. */
export class Components {
  readonly problem: UnknownRecord
  readonly #validation: Partial<Record<ErrorsFormat, UnknownRecord>> = {}

  /**
   * If the app's scopes use both formats of `errors`, `mainFormat` is the one that gets the name
   * `ValidationProblemDetails`.
   */
  constructor(
    readonly schemas: UnknownRecord,
    readonly refPrefix: string,
    readonly mainFormat: ErrorsFormat
  ) {
    this.problem = this.#add('ProblemDetails', toPlainSchema(ProblemDetailsSchema))
    this.validation(mainFormat)
  }

  validation(format: ErrorsFormat): UnknownRecord {
    const name = format === this.mainFormat ? 'ValidationProblemDetails' : 'PointerValidationProblemDetails'
    return (this.#validation[format] ??= this.#add(name, createValidationSchema(format, name)))
  }

  /** The reference to use in place of `schema`, if that is one of the two exported schemas or refers to one. */
  recognise(schema: unknown, format: ErrorsFormat): UnknownRecord | undefined {
    const { $ref } = asRecord(schema)
    const name = identifyProblemSchema(
      typeof $ref === 'string' ? this.schemas[$ref.slice(this.refPrefix.length)] : schema
    )
    if (name === undefined) return undefined
    return name === 'ProblemDetails' ? this.problem : this.validation(format)
  }

  /**
   * @fastify/swagger names the schemas from `addSchema` `def-0` and so on. This removes such copies of ours, and
   * returns the new reference for each old one.
   */
  dropAliases(): Map<unknown, string> {
    const renamed = new Map<unknown, string>()
    for (const [key, schema] of Object.entries(this.schemas)) {
      const name = identifyProblemSchema(schema)
      if (!name || !/^def-\d+$/.test(key)) continue
      renamed.set(this.refPrefix + key, this.refPrefix + name)
      delete this.schemas[key]
    }
    return renamed
  }

  listProblemSchemas(): UnknownRecord[] {
    return [this.problem, ...Object.values(this.#validation)].map((reference) => this.resolve(reference))
  }

  /**
   * Extensions can refer to a schema from `addSchema` by its `$id`, as in `User#`. @fastify/swagger mends that only in
   * what it sees, so this mends the rest. Any other reference is returned as it is.
   */
  locateShared(reference: string): string {
    const [id, pointer = ''] = reference.split('#')
    const key =
      id && Object.keys(this.schemas).find((name) => name === id || asRecord(this.schemas[name]).title === id)
    return key ? this.refPrefix + key + pointer : reference
  }

  /** The schema that a reference from this class leads to. */
  resolve({ $ref }: UnknownRecord): UnknownRecord {
    return asRecord(this.schemas[String($ref).slice(this.refPrefix.length)])
  }

  /** Adds a schema under the first of the names that is free, or that already has the same schema. */
  addNamed(names: string[], schema: UnknownRecord): UnknownRecord {
    for (let index = 0; ; index++) {
      const name = names[index] ?? `${names[0]}${index - names.length + 2}`
      if (isDeepStrictEqual((this.schemas[name] ??= schema), schema)) return { $ref: this.refPrefix + name }
    }
  }

  /**
   * If the app has another schema of this name, ours gets a prefix. One with the same members is taken for a copy of
   * ours, and is replaced.
   */
  #add(name: string, schema: UnknownRecord): UnknownRecord {
    const existing = this.schemas[name]
    const key = existing === undefined || hasProblemMembers(existing) ? name : `Rfc9457${name}`
    this.schemas[key] = schema
    return { $ref: this.refPrefix + key }
  }
}

const memberNames = Object.keys(ProblemDetailsSchema.properties)

function hasProblemMembers(schema: unknown): boolean {
  const names = Object.keys(asRecord(asRecord(schema).properties)).filter((name) => name !== 'errors')
  return names.length === memberNames.length && memberNames.every((name) => names.includes(name))
}

function identifyProblemSchema(schema: unknown): string | undefined {
  if (!isRecord(schema) || !hasProblemMembers(schema)) return undefined
  return [ProblemDetailsSchema.title, ValidationProblemDetailsSchema.title].find(
    (title) => title === schema.title
  )
}
