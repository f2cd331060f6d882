import type { Path } from '../problem/field-key.js'
import { isRecord } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'

/** How much of one reported error is read. Keys are cut far sooner, and a hostile one can be as long as the body. */
export const maxPointerLength = 2048
export const maxNames = 2000

/** One thing that is wrong with one value, before it is put into words. */
export interface Finding {
  path: Path
  keyword: string
  params: UnknownRecord
  /** The field's name in its schema. */
  title?: string | undefined
  /** The schema that has the keyword. */
  owner?: object | undefined
  /** The app's own message. */
  text?: string | undefined
  /** The validator's message, for a keyword that has no sentence here. */
  fallback?: string | undefined
  /** For a union: what each branch would need. */
  alternatives?: Finding[] | undefined
  /** Its schema is `writeOnly` or a password. */
  isSecret?: boolean | undefined
  /** The value that gets no further checks on account of this. */
  halts?: Place | undefined
}

/** Where a value is. Checks that coerce a value write it back through `holder`. */
export interface Place {
  holder: Record<string | number, unknown>
  key: string | number
  parent: Place | undefined
  depth: number
}

export function rootPlace(value: unknown): Place {
  return { holder: { value }, key: 'value', parent: undefined, depth: 0 }
}

export function valueAt(place: Place): unknown {
  return place.holder[place.key]
}

export function childOf(place: Place, key: string | number): Place {
  return { holder: valueAt(place) as Place['holder'], key, parent: place, depth: place.depth + 1 }
}

export function pathOf(place: Place): Path {
  const path = new Array<string | number>(place.depth)
  for (let step = place; step.parent; step = step.parent) path[step.depth - 1] = step.key
  return path
}

/** Only the data can tell whether a step like `0` is a name. A validator may have made an array of a scalar. */
export function pathIn(data: unknown, steps: readonly string[]): Path {
  let value = data
  return steps.map((step) => {
    const key = !isRecord(value) && /^\d+$/.test(step) ? Number(step) : step
    value = (value as Place['holder'] | null | undefined)?.[key]
    return key
  })
}

export function valueIn(data: unknown, path: Path): unknown {
  return path.reduce((value, step) => (value as Place['holder'] | null | undefined)?.[step], data)
}

export function isWithin(path: Path, ancestor: Path): boolean {
  return path.length >= ancestor.length && ancestor.every((step, index) => step === path[index])
}

export function isUnion({ keyword }: { keyword?: unknown }): boolean {
  return keyword === 'anyOf' || keyword === 'oneOf'
}
