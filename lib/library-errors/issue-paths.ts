// The forms in which libraries write the path of an issue.
import { parsePointer } from '../data/paths.js'
import type { Path } from '../data/paths.js'
import { isRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'

/** A field's key shows no more steps than this. Paths are read one step further, so the door can tell a deeper one. */
export const maxDepth = 128

/**
 * Turns steps that are all text into a path. A step such as `0` is a property name in an object, and an index
 * anywhere else.
 */
export function resolveSteps(data: unknown, steps: readonly string[]): Path {
  let value = data
  return steps.map((step) => {
    const key = !isRecord(value) && /^\d{1,15}$/.test(step) ? Number(step) : step
    value = (value as Record<string | number, unknown> | null | undefined)?.[key]
    return key
  })
}

export function readPointerPath(pointer: string, data: unknown): Path {
  return resolveSteps(data, parsePointer(pointer).slice(0, maxDepth + 1))
}

/** Reads a Standard Schema path. Zod's and Joi's paths have the same form. */
export function readListedPath({ path }: UnknownRecord): Path {
  if (!Array.isArray(path)) return []
  return Array.from({ length: Math.min(path.length, maxDepth + 1) }, (_, index) => {
    const step: unknown = path[index]
    const key = isRecord(step) ? step.key : step
    return Number.isInteger(key) ? (key as number) : String(key)
  })
}
