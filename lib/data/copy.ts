// Copies request data, within limits.
import { isContainer, sizeLimits } from './size.js'
import type { UnknownRecord } from './values.js'

/** Bounds the copy of a value that contains itself. No JSON body within Fastify's default limit has more members. */
const maxMembers = 2 ** 19

/** Copies arrays and plain objects. Anything else, and whatever lies beyond the limits, is shared with the original. */
export function deepCopy(root: unknown): unknown {
  return copyValue(root, 1, { members: maxMembers })
}

function copyValue(value: unknown, depth: number, budget: { members: number }): unknown {
  if (depth > sizeLimits.depth || !isContainer(value) || budget.members < 0) return value
  if (Array.isArray(value)) {
    budget.members -= value.length
    return value.map((item) => copyValue(item, depth + 1, budget))
  }
  const copy: UnknownRecord = { ...value }
  for (const key in value) {
    budget.members--
    // Under `fields`, each field of @fastify/multipart refers back to the whole form.
    const isBackReference = key === 'fields' && 'fieldname' in value
    if (typeof value[key] === 'object' && !isBackReference)
      copy[key] = copyValue(value[key], depth + 1, budget)
  }
  return copy
}
