// Measures request data, so that the work done on it can be bounded.
import type { UnknownRecord } from './values.js'

/** A larger or deeper value is not checked in full, which bounds what a refused request can cost. */
export const sizeLimits = { values: 10_000, depth: 64 }

/**
 * True for arrays and plain objects, and false for files, streams and dates. A query or params object has no
 * constructor.
 */
export function isContainer(value: unknown): value is UnknownRecord | unknown[] {
  if (typeof value !== 'object' || value === null) return false
  if (Array.isArray(value) || value.constructor === Object) return true
  const prototype = Object.getPrototypeOf(value) as object | null
  return prototype?.constructor === undefined || prototype.constructor.name === 'Object'
}

/** How many properties and items a value has, at any depth. `Infinity` if it is beyond the limits. */
export function countValues(root: unknown, limit = sizeLimits.values): number {
  const size = isContainer(root) ? countFrom(root, 0, 1, limit) : 0
  return size > limit ? Infinity : size
}

function countFrom(value: UnknownRecord | unknown[], before: number, depth: number, limit: number): number {
  if (depth > sizeLimits.depth) return Infinity
  let size = before
  if (Array.isArray(value)) {
    size += value.length
    for (let index = 0; index < value.length && size <= limit; index++) {
      const item = value[index]
      if (typeof item === 'object' && isContainer(item)) size = countFrom(item, size, depth + 1, limit)
    }
    return size
  }
  for (const key in value) {
    if (++size > limit) break
    const member = value[key]
    if (typeof member === 'object' && isContainer(member)) size = countFrom(member, size, depth + 1, limit)
  }
  return size
}
