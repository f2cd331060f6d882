/**
 * Sets how many frames a new error records, and gives back the old limit. Recording them is most of what an
 * error costs. With `undefined`, V8 does not even look at the stack, and leaves `stack` unset.
 */
export function swapStackLimit(limit: number | undefined): number {
  const previous = Error.stackTraceLimit
  try {
    Error.stackTraceLimit = limit as number
  } catch {
    // Under `--frozen-intrinsics` an error has its frames. `Reflect.set` would not throw, and is far slower.
  }
  return previous
}
