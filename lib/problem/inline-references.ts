// Replaces each local `$ref` of a declared problem's extensions with its target. The members are later copied into
// another schema, where such a reference would dangle.
import { parsePointer } from '../data/paths.js'
import { asRecord, isRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'

/** Models that refer to each other have more paths through them than any document can hold. */
const limits = { depth: 16, copies: 300 }

/** A recursive reference becomes a schema that allows anything. So does one that lies too deep for the limits. */
export function inlineReferences(root: UnknownRecord): UnknownRecord {
  for (let depth = limits.depth; ; depth--) {
    let copies = depth > 1 ? limits.copies : Infinity
    const inline = (node: unknown, followed: string[]): unknown => {
      if (Array.isArray(node)) return node.map((item) => inline(item, followed))
      if (!isRecord(node)) return node
      const { $ref, ...rest } = node
      if (typeof $ref !== 'string' || !$ref.startsWith('#'))
        return Object.fromEntries(Object.entries(node).map(([key, value]) => [key, inline(value, followed)]))
      if (followed.includes($ref) || followed.length === depth || --copies < 0) return {}
      const target = parsePointer($ref).reduce((parent, step) => asRecord(parent[step]), root)
      return inline({ ...target, ...rest }, [...followed, $ref])
    }
    const inlined = inline(root, []) as UnknownRecord
    if (copies >= 0) return inlined
  }
}
