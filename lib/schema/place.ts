import { pointerSteps, valueIn } from '../problem/field-key.js'
import type { Path } from '../problem/field-key.js'
import { isRecord, setOwn } from '../problem/values.js'
import { isData, sizeOf } from './size.js'

type Key = string | number

/** Every object inherits `constructor` and its like, and nobody has sent those. */
function ownIn(holder: unknown, key: Key): unknown {
  const value = (holder as Record<Key, unknown>)[key]
  const isInherited =
    (typeof value === 'function' || key === '__proto__') && !Object.hasOwn(holder as object, key)
  return isInherited ? undefined : value
}

/** Where a value is. The data is never written to: what Fastify would make of a value is kept here. */
export class Place {
  // Declared, since V8 runs a class's fields as a call of their own, and a walk makes thousands of places.
  declare readonly sent: unknown
  declare readonly key: Key
  declare readonly parent: Place | undefined
  declare readonly depth: number
  /** As coercion or a default makes it. */
  declare value: unknown
  /** It has failed a check after which others would be noise, or unsafe to run. */
  declare isHalted: boolean
  /** How often it, or a value inside it, has been changed or halted. Exact only within the value being tried. */
  declare changes: number
  /** Only those that have been remembered. */
  declare children: Place[] | undefined
  /** For many of those. Most places have one or two, and a map costs more than the place does. */
  declare private byKey: Map<Key, Place> | undefined
  declare private knownSize: number | undefined

  constructor(sent: unknown, key: Key = '', parent?: Place) {
    this.sent = this.value = sent
    this.key = key
    this.parent = parent
    this.depth = parent ? parent.depth + 1 : 0
    this.isHalted = false
    this.changes = 0
    this.children = this.byKey = this.knownSize = undefined
  }

  child(key: Key): Place {
    return (this.children && this.remembered(key)) ?? new Place(ownIn(this.value, key), key, this)
  }

  /** The value of `child(key)`, without the cost of making it. */
  member(key: Key): unknown {
    const known = this.children && this.remembered(key)
    return known ? known.value : ownIn(this.value, key)
  }

  /** Makes other schemas for the same value find this place. */
  remember(): void {
    const { parent, key } = this
    if (!parent) return
    if (!parent.children) {
      parent.children = [this]
      parent.remember()
    } else if (!parent.remembered(key) && parent.children.push(this) > 8) {
      ;(parent.byKey ??= new Map(parent.children.map((child) => [child.key, child]))).set(key, this)
    }
  }

  remembered(key: Key): Place | undefined {
    const { children, byKey } = this
    if (byKey || !children) return byKey?.get(key)
    for (let index = 0; index < children.length; index++)
      if (children[index]?.key === key) return children[index]
    return undefined
  }

  rememberedAt(path: Path): Place | undefined {
    return path.reduce<Place | undefined>((place, key) => place?.remembered(key), this)
  }

  /** No further up than `depth`. */
  countChanges(count: number, depth: number): void {
    this.changes += count
    if (this.depth > depth) this.parent?.countChanges(count, depth)
  }

  /** A twin that has none of the changes, and neither have its siblings. */
  asSent(): Place {
    const { parent } = this
    // Or the twin could be remembered in its stead.
    this.remember()
    return new Place(this.sent, this.key, parent && new Place(parent.value, parent.key, parent.parent))
  }

  get path(): Path {
    const path = new Array<Key>(this.depth)
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    for (let step: Place = this; step.parent; step = step.parent) path[step.depth - 1] = step.key
    return path
  }

  /** How many properties and items were sent, at any depth. Each union of a deep value asks again. */
  get size(): number {
    const { sent, children } = this
    if (!children || !isData(sent)) return (this.knownSize ??= sizeOf(sent))
    return (this.knownSize ??= (Array.isArray(sent) ? [...sent.keys()] : Object.keys(sent)).reduce<number>(
      (size, key) => size + 1 + (this.remembered(key)?.size ?? sizeOf(ownIn(sent, key))),
      0
    ))
  }

  above(depth: number): Place {
    return this.parent && this.depth > depth ? this.parent.above(depth) : this
  }

  /** A copy of the value as Fastify would leave it. */
  settled(): unknown {
    const { value } = this
    if (!isData(value)) return value
    if (Array.isArray(value)) return value.map((_, index) => this.child(index).settled())
    const copy = {}
    for (const key of new Set([...Object.keys(value), ...(this.children?.map((child) => child.key) ?? [])])) {
      const child = this.child(key)
      if (child.value !== undefined) setOwn(copy, String(key), child.settled())
    }
    return copy
  }

  /** The value at a JSON Pointer, absolute (`/a/b`) or relative (`1/b`), as in AJV's `$data`. */
  valueAt(pointer: string): unknown {
    const [, up = '', rest = ''] = /^(\d*)(.*)$/s.exec(pointer) ?? []
    let place = this.above(up ? this.depth - Number(up) : 0)
    if (rest === '#') return place.key
    const steps = pointerSteps(rest)
    while (steps.length > 0 && isRecord(place.value)) place = place.child(steps.shift() as string)
    return valueIn(place.value, steps)
  }
}
