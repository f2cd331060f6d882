import type { ErrorObject } from '@fastify/ajv-compiler'
import { pointerTo } from '../problem/field-key.js'
import type { UnknownRecord } from '../problem/values.js'
import { dataPointerIn, valueAtPointer } from './data-pointer.js'
import { pathOf, valueAt } from './finding.js'
import type { Place } from './finding.js'

export type AjvError = ErrorObject

export type Validate = ((value: unknown, context: object) => boolean) & { errors?: AjvError[] | null }

/** Some keywords of one schema, compiled on first use. It stops at the first error, as Fastify's AJV does. */
export class Check {
  #validate: Validate | undefined
  #pointers: string[] = []
  readonly #narrower = new Map<string, Check>()
  readonly isEmpty: boolean

  constructor(
    readonly keywords: UnknownRecord,
    readonly compile: (keywords: UnknownRecord) => Validate,
    readonly isCustom = false
  ) {
    this.isEmpty = Object.keys(keywords).length === 0
  }

  prepare(): Validate {
    return (this.#validate ??= this.compile(this.#withoutRelativePointers()))
  }

  run(place: Place): AjvError[] | undefined {
    if (this.isEmpty) return undefined
    const validate = this.prepare()
    const isValid = validate(valueAt(place), {
      parentData: place.holder,
      parentDataProperty: place.key,
      instancePath: this.isCustom ? pointerTo(pathOf(place)) : '',
      rootData:
        this.#pointers.length > 0
          ? this.#pointers.map((pointer) => valueAtPointer(pointer, place))
          : this.isCustom && valueAtPointer('', place)
    })
    return isValid ? undefined : (validate.errors ?? [])
  }

  /** The check that finds a value's next error, once `keyword` has failed. Its type has passed by then. */
  after(keyword: string): Check {
    let check = this.#narrower.get(keyword)
    if (!check) {
      // A format is not tried on what its pattern has refused: the pattern may be what makes that safe.
      const endsFormats = keyword === 'pattern' || keyword === 'format'
      const isSettled = (name: string): boolean =>
        [keyword, 'type', 'nullable'].includes(name) || (endsFormats && name.startsWith('format'))
      check = new Check(
        pick(this.keywords, (name) => !isSettled(name)),
        this.compile,
        this.isCustom
      )
      this.#narrower.set(keyword, check)
    }
    return check
  }

  /** On its own, a schema has no parent for `$data` to point into, so the values are handed in as a list. */
  #withoutRelativePointers(): UnknownRecord {
    const keywords = { ...this.keywords }
    for (const [name, value] of Object.entries(keywords)) {
      const pointer = dataPointerIn(value)
      if (pointer !== undefined) keywords[name] = { $data: `/${this.#pointers.push(pointer) - 1}` }
    }
    return keywords
  }
}

export function pick(source: UnknownRecord, isKept: (name: string) => boolean): UnknownRecord {
  return Object.fromEntries(
    Object.entries(source).filter(([name, value]) => value !== undefined && isKept(name))
  )
}
