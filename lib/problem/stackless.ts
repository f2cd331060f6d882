/**
 * Sets how many stack frames a new error records, and returns the old limit. Recording them is most of what an
 * error costs. With `undefined`, V8 does not look at the stack at all, and leaves `stack` unset.
 */
export function swapStackLimit(limit: number | undefined): number {
  const previous = Error.stackTraceLimit
  try {
    Error.stackTraceLimit = limit as number
  } catch {
    // Under `--frozen-intrinsics` the limit is read-only, and errors keep their frames.
  }
  return previous
}
