// Measures request data, so that the work done on it can be bounded.
import { isPlainObject } from './values.js'
import type { UnknownRecord } from './values.js'

/** A larger or deeper value is not checked in full, which bounds what a refused request can cost. */
export const sizeLimits = { values: 10_000, depth: 64 }

export function isContainer(value: unknown): value is UnknownRecord | unknown[] {
  return Array.isArray(value) || isPlainObject(value)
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
