import type { UnknownRecord } from '../problem/values.js'

/** A value beyond these is not walked whole, which bounds what a refusal can cost. */
export const limits = { values: 10_000, depth: 64 }

/** Arrays and plain objects, and not files, streams or dates. Queries and params have no constructor. */
export function isData(value: unknown): value is UnknownRecord | unknown[] {
  if (typeof value !== 'object' || value === null) return false
  if (Array.isArray(value) || value.constructor === Object) return true
  const prototype = Object.getPrototypeOf(value) as object | null
  return prototype?.constructor === undefined || prototype.constructor.name === 'Object'
}

/** How many properties and items a value has, at any depth. `Infinity` beyond the limits. */
export function sizeOf(root: unknown, limit = limits.values): number {
  const size = isData(root) ? sizeWith(root, 0, 1, limit) : 0
  return size > limit ? Infinity : size
}

function sizeWith(value: UnknownRecord | unknown[], before: number, depth: number, limit: number): number {
  if (depth > limits.depth) return Infinity
  let size = before
  if (Array.isArray(value)) {
    size += value.length
    for (let index = 0; index < value.length && size <= limit; index++) {
      const item = value[index]
      if (typeof item === 'object' && isData(item)) size = sizeWith(item, size, depth + 1, limit)
    }
    return size
  }
  for (const key in value) {
    if (++size > limit) break
    const member = value[key]
    if (typeof member === 'object' && isData(member)) size = sizeWith(member, size, depth + 1, limit)
  }
  return size
}
