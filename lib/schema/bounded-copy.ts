import { setOwn } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'

/** A request part beyond these is not inspected, which bounds what a refusal can cost. */
const limits = { values: 10_000, depth: 64 }

export const tooLarge = Symbol('too large')

/** Checks coerce values and fill in defaults, so they get a copy: the handler's data stays as Fastify left it. */
export function boundedCopy(data: unknown): unknown {
  let remaining = limits.values

  const copy = (value: unknown, depth: number): unknown => {
    if (typeof value !== 'object' || value === null || remaining < 0) return value
    const isArray = Array.isArray(value)
    // Files, streams and dates are shared. Queries and params have a prototype without a constructor.
    const prototype = Object.getPrototypeOf(value) as object | null
    if (!isArray && prototype?.constructor !== undefined && prototype.constructor.name !== 'Object')
      return value

    const keys = isArray ? undefined : Object.keys(value)
    remaining -= depth > limits.depth ? Infinity : (keys ?? (value as unknown[])).length
    if (remaining < 0) return value
    if (!keys) return (value as unknown[]).map((item) => copy(item, depth + 1))

    const twin = prototype === Object.prototype ? {} : (Object.create(prototype) as object)
    for (const key of keys) setOwn(twin, key, copy((value as UnknownRecord)[key], depth + 1))
    return twin
  }

  const result = copy(data, 1)
  return remaining < 0 ? tooLarge : result
}
