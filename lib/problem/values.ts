export type UnknownRecord = Record<string, unknown>

export function isRecord(value: unknown): value is UnknownRecord {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

export function recordOf(value: unknown): UnknownRecord {
  return isRecord(value) ? value : {}
}

/** The tag also finds errors from another realm, such as Node's own under Jest. */
export function isError(value: unknown): value is Error & UnknownRecord {
  if (typeof value !== 'object') return false
  return value instanceof Error || Object.prototype.toString.call(value) === '[object Error]'
}

export function textOf(value: unknown): string | undefined {
  return typeof value === 'string' && value !== '' ? value : undefined
}

/** Assignment that also holds for the key `__proto__`. */
export function setOwn(target: object, key: string, value: unknown): void {
  if (key !== '__proto__') (target as UnknownRecord)[key] = value
  else Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true })
}

/** Cuts to `length` at most, never inside a surrogate pair. */
export function cut(text: string, length: number): string {
  return text.length <= length ? text : text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '') + '…'
}

/** A path on this host. Browsers read `//host` and `/\host` as other hosts, and drop control characters. */
export function isLocalUrl(url: unknown): url is string {
  return typeof url === 'string' && /^\/(?![/\\])\P{Cc}*$/u.test(url)
}
