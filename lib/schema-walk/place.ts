// A place is one value in the request, with its position. The walk never writes to the request's data: what AJV
// would coerce or fill in is kept on the place.
import { getValueAt, parsePointer } from '../data/paths.js'
import type { Path } from '../data/paths.js'
import { isContainer } from '../data/size.js'
import { isRecord, setOwn } from '../data/values.js'

type Key = string | number

/** Every object inherits `constructor` and its like, and the client did not send those. */
function readOwn(holder: unknown, key: Key): unknown {
  const value = (holder as Record<Key, unknown>)[key]
  const isInherited =
    (typeof value === 'function' || key === '__proto__') && !Object.hasOwn(holder as object, key)
  return isInherited ? undefined : value
}

/**
 * Most places are created for one visit and then dropped. One that has a finding or a change is "remembered": its
 * parent keeps it, so that every other schema for the same value gets the same object.
 */
export class Place {
  readonly depth: number
  /** The value after coercion and defaults. */
  value: unknown
  /** The value has failed a check after which no other runs on it. */
  isHalted = false
  /** A custom keyword has changed this value, or one inside it, on purpose. */
  isRewritten = false
  /** How many changes this value and the values inside it have. During a trial, it is exact only within the tried value. */
  changeCount = 0
  /** The children that are remembered. */
  children: Map<Key, Place> | undefined = undefined
  private knownSize: number | undefined = undefined

  constructor(
    /** The value as the client sent it. */
    readonly sent: unknown,
    readonly key: Key = '',
    readonly parent?: Place
  ) {
    this.value = sent
    this.depth = parent ? parent.depth + 1 : 0
  }

  getChild(key: Key): Place {
    return this.getRemembered(key) ?? new Place(readOwn(this.value, key), key, this)
  }

  /** The same as `getChild(key).value`. */
  getMember(key: Key): unknown {
    const child = this.getRemembered(key)
    return child ? child.value : readOwn(this.value, key)
  }

  remember(): void {
    const { parent, key } = this
    if (!parent || parent.children?.has(key)) return
    parent.children ??= new Map()
    parent.children.set(key, this)
    parent.remember()
  }

  getRemembered(key: Key): Place | undefined {
    return this.children?.get(key)
  }

  getRememberedAt(path: Path): Place | undefined {
    return path.reduce<Place | undefined>((place, key) => place?.getRemembered(key), this)
  }

  /** The place above this one that has the given depth. */
  getAncestor(depth: number): Place {
    return this.parent && this.depth > depth ? this.parent.getAncestor(depth) : this
  }

  /** Also adds to the count of each ancestor, as far up as `minDepth`. */
  addToChangeCount(count: number, minDepth: number): void {
    this.changeCount += count
    if (this.depth > minDepth) this.parent?.addToChangeCount(count, minDepth)
  }

  markRewritten(): void {
    this.isRewritten = true
    this.parent?.markRewritten()
  }

  /** A separate place for the same position, at which neither the value nor its siblings have been changed. */
  copyAsSent(): Place {
    const { parent } = this
    // A parent keeps only the first place that is remembered for a key. That must be this one, and not the copy.
    this.remember()
    return new Place(this.sent, this.key, parent && new Place(parent.value, parent.key, parent.parent))
  }

  get path(): Path {
    const path = new Array<Key>(this.depth)
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    for (let step: Place = this; step.parent; step = step.parent) path[step.depth - 1] = step.key
    return path
  }

  /** How many properties and items were sent, at any depth. Each union around a deep value asks, so places keep their size. */
  get size(): number {
    const { sent } = this
    if (this.knownSize !== undefined || !isContainer(sent)) return this.knownSize ?? 0
    let size = 0
    for (const key of Array.isArray(sent) ? sent.keys() : Object.keys(sent)) {
      const member = readOwn(sent, key)
      size += 1 + (isContainer(member) ? (this.getRemembered(key) ?? new Place(member)).size : 0)
    }
    return (this.knownSize = size)
  }

  /** A deep copy of the value with all its changes, as AJV would leave it. */
  copyWithChanges(): unknown {
    const { value } = this
    if (!isContainer(value)) return value
    if (Array.isArray(value)) return value.map((_, index) => this.getChild(index).copyWithChanges())
    const copy = {}
    for (const key of new Set([...Object.keys(value), ...(this.children?.keys() ?? [])])) {
      const child = this.getChild(key)
      if (child.value !== undefined) setOwn(copy, String(key), child.copyWithChanges())
    }
    return copy
  }

  /** The value at a JSON Pointer that is absolute (`/a/b`) or relative to this place (`1/b`), as in AJV's `$data`. */
  resolvePointer(pointer: string): unknown {
    const { start, rest } = this.splitPointer(pointer)
    let place = start
    if (rest === '#') return place.key
    const steps = parsePointer(rest)
    while (steps.length > 0 && isRecord(place.value)) place = place.getChild(steps.shift() as string)
    return getValueAt(place.value, steps)
  }

  /** The place at which such a pointer starts, and the rest of the pointer. */
  splitPointer(pointer: string): { start: Place; rest: string } {
    const [, levelsUp = '', rest = ''] = /^(\d*)(.*)$/s.exec(pointer) ?? []
    return { start: this.getAncestor(levelsUp ? this.depth - Number(levelsUp) : 0), rest }
  }
}
