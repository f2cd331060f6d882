import { pointerSteps, valueIn } from '../problem/field-key.js'
import type { Path } from '../problem/field-key.js'
import { isRecord, setOwn } from '../problem/values.js'
import { isData } from './size.js'

type Key = string | number

/** Where a value is. The data is never written to: what Fastify would make of a value is kept here. */
export class Place {
  /** As coercion or a default makes it. */
  value: unknown
  /** It has failed a check after which others would be noise, or unsafe to run. */
  isHalted = false
  /** Only those that differ from the data, or lead to one that does. */
  children: Map<Key, Place> | undefined = undefined
  readonly depth: number

  constructor(
    readonly sent: unknown,
    readonly key: Key = '',
    readonly parent?: Place
  ) {
    this.value = sent
    this.depth = parent ? parent.depth + 1 : 0
  }

  child(key: Key): Place {
    const holder = this.value as Record<Key, unknown>
    const known = this.children?.get(key)
    if (known) return known
    const value = holder[key]
    // Every object inherits `constructor` and its like, and nobody has sent those.
    const isInherited = (typeof value === 'function' || key === '__proto__') && !Object.hasOwn(holder, key)
    return new Place(isInherited ? undefined : value, key, this)
  }

  /** Makes other schemas for the same value find this place. */
  remember(): void {
    const { parent } = this
    if (!parent || parent.children?.get(this.key) === this) return
    ;(parent.children ??= new Map()).set(this.key, this)
    parent.remember()
  }

  get path(): Path {
    const path = new Array<Key>(this.depth)
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    for (let step: Place = this; step.parent; step = step.parent) path[step.depth - 1] = step.key
    return path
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
    for (const key of new Set([...Object.keys(value), ...(this.children?.keys() ?? [])])) {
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
