// The references inside a declared problem's extensions.
import { parsePointer } from '../data/paths.js'
import { asRecord, isRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'

/** The target of a `$ref`, or `undefined` if that lies outside the schema. */
export type Resolve = (reference: unknown) => UnknownRecord | undefined

/** Zod refers to a part of the schema by a pointer, and TypeBox by an `$id`. */
export function createResolver(root: UnknownRecord): Resolve {
  const byId = new Map<unknown, UnknownRecord>()
  const collectIds = (node: unknown): void => {
    if (typeof node !== 'object' || node === null) return
    if (isRecord(node) && typeof node.$id === 'string') byId.set(node.$id, node)
    Object.values(node).forEach(collectIds)
  }
  collectIds(root)
  return (reference) =>
    typeof reference === 'string' && reference.startsWith('#')
      ? parsePointer(reference).reduce((parent, step) => asRecord(parent[step]), root)
      : byId.get(reference)
}

/** Models that refer to each other have more paths through them than any document can hold. */
const limits = { depth: 16, copies: 300 }

/**
 * Replaces each local `$ref` with its target, because the members are later copied into a schema where it would
 * dangle. A recursive reference becomes a schema that allows anything. So does one that lies too deep for the limits.
 */
export function inlineReferences(root: UnknownRecord, resolve: Resolve): UnknownRecord {
  for (let depth = limits.depth; ; depth--) {
    let copies = depth > 1 ? limits.copies : Infinity
    const inline = (node: unknown, followed: unknown[]): unknown => {
      if (Array.isArray(node)) return node.map((item) => inline(item, followed))
      if (!isRecord(node)) return node
      const { $ref, ...rest } = node
      const target = resolve($ref)
      if (!target) {
        // An `$id` may stand only once in a document, and each route gets a copy of these members.
        const entries = Object.entries(node).filter(
          ([key, value]) => key !== '$id' || typeof value !== 'string'
        )
        return Object.fromEntries(entries.map(([key, value]) => [key, inline(value, followed)]))
      }
      if (followed.includes($ref) || followed.length === depth || --copies < 0) return {}
      const merged = { ...target, ...rest }
      for (const keyword of ['$defs', 'definitions']) delete merged[keyword]
      return inline(merged, [...followed, $ref])
    }
    const inlined = inline(root, []) as UnknownRecord
    if (copies >= 0) return inlined
  }
}
