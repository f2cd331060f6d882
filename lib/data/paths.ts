// Paths into a request's data, and their two written forms: field keys (`items[0].name`) and JSON Pointers
// (`/items/0/name`).

/** Where a value is: property names, and numbers for array indexes. */
export type Path = readonly (string | number)[]

/**
 * Writes a path as `items[0].name`. A name that would be ambiguous is quoted, as in `meta["a.b"]`. Writing stops
 * once the key is longer than `length`.
 */
export function formatKey(path: Path, length = Infinity): string {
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
export function parsePointer(pointer: string): string[] {
  const steps = pointer.split('/').slice(1)
  return pointer.includes('~') ? steps.map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~')) : steps
}

export function formatPointer(path: Path): string {
  let pointer = ''
  for (const step of path)
    pointer += `/${String(step).replace(/[~/]/g, (sign) => (sign === '~' ? '~0' : '~1'))}`
  return pointer
}

/** The path of a key that `formatKey`, the app or Yup wrote. */
export function parseKey(key: string): Path {
  return Array.from(key.matchAll(/\["((?:\\.|[^"\\])*)"\]|\[(\d+)\]|[^.[\]]+/gs), ([step, quoted, index]) =>
    quoted === undefined ? (index ? Number(index) : step) : quoted.replace(/\\(["\\])/g, '$1')
  )
}

export function getValueAt(data: unknown, path: Path): unknown {
  return path.reduce(
    (value, step) => (value as Record<string | number, unknown> | null | undefined)?.[step],
    data
  )
}

/** Whether `path` is `ancestor` itself, or lies beneath it. */
export function isWithin(path: Path, ancestor: Path): boolean {
  return path.length >= ancestor.length && ancestor.every((step, index) => step === path[index])
}

export function isSamePath(one: Path, other: Path): boolean {
  return one.length === other.length && isWithin(one, other)
}
