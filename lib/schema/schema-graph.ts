import { pointerSteps } from '../problem/field-key.js'
import { isRecord } from '../problem/values.js'
import { valueIn } from './finding.js'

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
  items?: Schema | Schema[]
  additionalItems?: Schema
  contains?: Schema
  [keyword: string]: unknown
}

const defaultBase = 'schema:/'
const holdsData = new Set(['const', 'default', 'enum', 'examples', 'errorMessage'])
const holdsNames = new Set(['properties', 'patternProperties', 'dependencies', 'definitions', '$defs'])

/** A schema with its `$ref`s followed. */
export class SchemaGraph {
  readonly #bases = new Map<object, string>()
  readonly #byUri = new Map<string, unknown>()
  readonly #targets = new Map<object, Schema | undefined>()
  readonly #members = new Map<Schema, SchemaObject[]>()
  #readShared: (() => unknown[]) | undefined

  constructor(
    readonly root: Schema,
    readShared: () => unknown[]
  ) {
    this.#readShared = readShared
    this.#byUri.set(defaultBase, root)
    this.#index(root, defaultBase)
  }

  /** What `schema.$ref` points at, or `undefined` for a schema that only AJV has been given. */
  target(schema: SchemaObject): Schema | undefined {
    if (!this.#targets.has(schema)) this.#targets.set(schema, this.#resolve(schema))
    return this.#targets.get(schema)
  }

  /** The schemas that always apply where this one does: itself, its `$ref` and its `allOf`. */
  members(schema: Schema | undefined): SchemaObject[] {
    if (typeof schema !== 'object') return []
    let members = this.#members.get(schema)
    if (!members) {
      this.#members.set(schema, (members = [schema]))
      const parts = [schema.$ref === undefined ? undefined : this.target(schema), ...(schema.allOf ?? [])]
      members.push(...parts.flatMap((part) => this.members(part)))
    }
    return members
  }

  /** A keyword's value in the first member that has it. */
  keyword<Name extends string>(schema: Schema | undefined, name: Name): SchemaObject[Name] | undefined {
    return this.members(schema).find((member) => member[name] !== undefined)?.[name]
  }

  property(schema: Schema, name: string): Schema | undefined {
    return this.members(schema).find(({ properties }) => properties && Object.hasOwn(properties, name))
      ?.properties?.[name]
  }

  #resolve(schema: SchemaObject): Schema | undefined {
    const uri = resolveUri(schema.$ref, this.#bases.get(schema) ?? defaultBase)
    if (uri === undefined) return undefined
    const [document = '', fragment = ''] = uri.split('#')
    const isPointer = fragment.startsWith('/')
    const id = isPointer ? document : uri

    if (!this.#byUri.has(id) && this.#readShared) {
      for (const shared of this.#readShared()) this.#index(shared, defaultBase)
      this.#readShared = undefined
    }
    const steps = isPointer && fragment !== '/' ? pointerSteps(decodeURIComponent(fragment)) : []
    const found = valueIn(this.#byUri.get(id), steps)
    return typeof found === 'boolean' || isRecord(found) ? found : undefined
  }

  #index(node: unknown, parentBase: string): void {
    if (typeof node !== 'object' || node === null || this.#bases.has(node)) return
    const id = resolveUri((node as SchemaObject).$id, parentBase)
    const base = id?.split('#')[0] ?? parentBase
    if (id !== undefined && !this.#byUri.has(id)) this.#byUri.set(id, node)
    this.#bases.set(node, base)

    for (const [keyword, value] of Object.entries(node)) {
      if (holdsData.has(keyword)) continue
      const children = holdsNames.has(keyword) && isRecord(value) ? Object.values(value) : [value]
      for (const child of children) this.#index(child, base)
    }
  }
}

function resolveUri(reference: unknown, base: string): string | undefined {
  if (typeof reference !== 'string' || !URL.canParse(reference, base)) return undefined
  return new URL(reference, base).href.replace(/#$/, '')
}
