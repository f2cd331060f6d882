/** The way to a value: property names, and numbers for array indexes. */
export type Path = readonly (string | number)[]

/** `items[0].name`, and `meta["a.b"]` for a name that would not read back. It ends somewhere beyond `length`. */
export function fieldKey(path: Path, length = Infinity): string {
  let key = ''
  for (let index = 0; index < path.length && key.length <= length; index++) {
    const step = path[index] as Path[number]
    const name = typeof step === 'string' && step.length > length ? step.slice(0, length + 1) : step
    if (typeof name === 'number') key += `[${name}]`
    else if (/^$|[.[\]"]/.test(name)) key += `[${JSON.stringify(name)}]`
    else key += key ? `.${name}` : name
  }
  return key
}

/** The steps of a JSON Pointer (RFC 6901). */
export function pointerSteps(pointer: string): string[] {
  const steps = pointer.split('/').slice(1)
  return pointer.includes('~') ? steps.map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~')) : steps
}

export function pointerTo(path: Path): string {
  let pointer = ''
  for (const step of path)
    pointer += `/${String(step).replace(/[~/]/g, (sign) => (sign === '~' ? '~0' : '~1'))}`
  return pointer
}

/** Reads back a key that `fieldKey`, an app or Yup wrote. */
export function pathOfKey(key: string): Path {
  return Array.from(key.matchAll(/\["((?:\\.|[^"\\])*)"\]|\[(\d+)\]|[^.[\]]+/gs), ([step, quoted, index]) =>
    quoted === undefined ? (index ? Number(index) : step) : quoted.replace(/\\(["\\])/g, '$1')
  )
}

export function valueIn(data: unknown, path: Path): unknown {
  return path.reduce(
    (value, step) => (value as Record<string | number, unknown> | null | undefined)?.[step],
    data
  )
}

export function isWithin(path: Path, ancestor: Path): boolean {
  return path.length >= ancestor.length && ancestor.every((step, index) => step === path[index])
}

export function isSamePath(one: Path, other: Path): boolean {
  return one.length === other.length && isWithin(one, other)
}
