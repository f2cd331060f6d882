import { pointerSteps } from '../problem/field-key.js'
import { isRecord } from '../problem/values.js'
import { valueAt, valueIn } from './finding.js'
import type { Place } from './finding.js'

/** The value at a JSON Pointer, absolute (`/a/b`) or relative (`1/b`), as in AJV's `$data`. */
export function valueAtPointer(pointer: string, from: Place): unknown {
  const [, up = '', rest = ''] = /^(\d*)(.*)$/s.exec(pointer) ?? []
  let start = from
  for (let levels = up ? Number(up) : Infinity; levels > 0 && start.parent; levels--) start = start.parent
  if (rest === '#') return start.key
  return valueIn(valueAt(start), pointerSteps(rest))
}

export function dataPointerIn(value: unknown): string | undefined {
  return isRecord(value) && typeof value.$data === 'string' ? value.$data : undefined
}
