// Reads a JSON Schema through its `$ref`s and `allOf`s.
import { getValueAt, parsePointer } from '../data/paths.js'
import { listChildren } from '../data/schema-keywords.js'
import { asRecord, isRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'

export type Schema = boolean | SchemaObject

export interface SchemaObject {
  $id?: string
  $ref?: string
  title?: string
  type?: string | string[]
  enum?: unknown[]
  allOf?: Schema[]
  anyOf?: Schema[]
  oneOf?: Schema[]
  not?: Schema
  if?: Schema
  then?: Schema
  else?: Schema
  required?: string[]
  properties?: Record<string, Schema>
  patternProperties?: Record<string, Schema>
  additionalProperties?: Schema
  propertyNames?: Schema
  dependencies?: Record<string, Schema | string[]>
  dependentSchemas?: Record<string, Schema>
  prefixItems?: Schema[]
  items?: Schema | Schema[]
  additionalItems?: Schema
  contains?: Schema
  [keyword: string]: unknown
}

const defaultBase = 'schema:/'

const isMarkedSecret = ({ writeOnly, format }: SchemaObject): boolean =>
  writeOnly === true || format === 'password'

/** One root schema, and all schemas that it can reach. */
export class SchemaGraph {
  readonly #bases = new Map<object, string>()
  readonly #byUri = new Map<string, unknown>()
  readonly #targets = new Map<object, Schema | undefined>()
  readonly #parts = new Map<Schema, SchemaObject[]>()
  readonly #readShared: () => unknown[]
  #hasSecrets: boolean | undefined

  constructor(
    readonly root: Schema,
    readShared: () => unknown[]
  ) {
    this.#readShared = readShared
  }

  hasReference({ $ref, $recursiveRef, $dynamicRef }: SchemaObject): boolean {
    return ($ref ?? $recursiveRef ?? $dynamicRef) !== undefined
  }

  /** The schema that a `$ref` leads to. `undefined` if only the app's own validator has been given that schema. */
  getTarget(schema: SchemaObject): Schema | undefined {
    if (!this.#targets.has(schema)) this.#targets.set(schema, this.#resolve(schema))
    return this.#targets.get(schema)
  }

  /**
   * A schema's "parts" are the schemas that always apply where it does: itself, its `$ref`'s target, and its
   * `allOf`.
   */
  listParts(schema: Schema | undefined): SchemaObject[] {
    if (typeof schema !== 'object') return []
    let parts = this.#parts.get(schema)
    if (!parts) {
      this.#parts.set(schema, (parts = [schema]))
      const inner = [this.hasReference(schema) ? this.getTarget(schema) : undefined, ...(schema.allOf ?? [])]
      parts.push(...inner.flatMap((one) => this.listParts(one)))
    }
    return parts
  }

  /** A keyword's value in the first part that has it. */
  getKeyword<Name extends string>(schema: Schema | undefined, name: Name): SchemaObject[Name] | undefined {
    return this.listParts(schema).find((part) => part[name] !== undefined)?.[name]
  }

  /** The name and schema of every property that any part declares. */
  listProperties(schema: Schema): [name: string, schema: Schema][] {
    return this.listParts(schema).flatMap(({ properties }) => Object.entries(properties ?? {}))
  }

  /** Every schema that the parts have for one property. */
  listPropertySchemas(schema: Schema, name: string): Schema[] {
    return this.listParts(schema).flatMap(({ properties }) =>
      properties && Object.hasOwn(properties, name) ? [properties[name] as Schema] : []
    )
  }

  getPropertySchema(schema: Schema, name: string): Schema | undefined {
    return this.listPropertySchemas(schema, name)[0]
  }

  isSecret(schema: Schema | undefined): boolean {
    return this.listParts(schema).some(isMarkedSecret)
  }

  /** Whether any schema that can be reached is secret. */
  get hasSecrets(): boolean {
    if (this.#hasSecrets !== undefined) return this.#hasSecrets
    const reached = new Set<unknown>([this.root])
    for (const node of reached) {
      if (typeof node !== 'object' || node === null) continue
      for (const child of Object.values(node)) reached.add(child)
      if (typeof (node as SchemaObject).$ref === 'string') reached.add(this.getTarget(node as SchemaObject))
    }
    return (this.#hasSecrets = [...reached].filter(isRecord).some(isMarkedSecret))
  }

  #resolve(schema: SchemaObject): Schema | undefined {
    if (!this.#byUri.has(defaultBase)) {
      this.#byUri.set(defaultBase, this.root)
      this.#index(this.root, defaultBase)
    }
    // A dynamic reference leads to the outermost schema that has its anchor. Only the root is considered.
    const { $recursiveAnchor, $dynamicAnchor } = asRecord(this.root)
    const { $ref, $recursiveRef, $dynamicRef } = schema
    if (!$ref && ($recursiveRef ? $recursiveAnchor : $dynamicRef === `#${String($dynamicAnchor)}`))
      return this.root

    const uri = resolveUri($ref ?? $recursiveRef ?? $dynamicRef, this.#bases.get(schema) ?? defaultBase)
    if (uri === undefined) return undefined
    const [document = '', fragment = ''] = uri.split('#')
    const isPointer = fragment.startsWith('/')
    const id = isPointer ? document : uri

    // Index the shared schema with that id first, and all others only if that fails, because an app can have
    // hundreds.
    const isWanted = (shared: unknown): boolean => resolveUri(asRecord(shared).$id, defaultBase) === document
    for (const wanted of [isWanted, () => true]) {
      if (!this.#byUri.has(id))
        for (const shared of this.#readShared().filter(wanted)) this.#index(shared, defaultBase)
    }
    const steps = isPointer && fragment !== '/' ? parsePointer(decodeURIComponent(fragment)) : []
    const found = getValueAt(this.#byUri.get(id), steps)
    return typeof found === 'boolean' || isRecord(found) ? found : undefined
  }

  /** Notes the base URI of each subschema, and the subschema that each `$id` and anchor names. */
  #index(node: unknown, parentBase: string): void {
    if (typeof node !== 'object' || node === null || this.#bases.has(node)) return
    const id = resolveUri((node as SchemaObject).$id, parentBase)
    const base = id?.split('#')[0] ?? parentBase
    if (id !== undefined && !this.#byUri.has(id)) this.#byUri.set(id, node)
    this.#bases.set(node, base)
    const { $anchor, $dynamicAnchor } = node as SchemaObject
    for (const anchor of [$anchor, $dynamicAnchor])
      if (typeof anchor === 'string') this.#byUri.set(`${base}#${anchor}`, node)

    for (const keyword of Object.keys(node))
      for (const child of listChildren(node as UnknownRecord, keyword)) this.#index(child, base)
  }
}

function resolveUri(reference: unknown, base: string): string | undefined {
  if (typeof reference !== 'string' || !URL.canParse(reference, base)) return undefined
  return new URL(reference, base).href.replace(/#$/, '')
}
