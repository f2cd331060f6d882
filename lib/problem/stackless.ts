/**
 * Sets how many frames a new error records, and gives back the old limit. Recording them is most of what an
 * error costs. `Reflect.set`, because assignment throws under `--frozen-intrinsics`.
 */
export function swapStackLimit(limit: number): number {
  const previous = Error.stackTraceLimit
  Reflect.set(Error, 'stackTraceLimit', limit)
  return previous
}
