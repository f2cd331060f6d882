// Small tests and conversions for values of an unknown type.

export type UnknownRecord = Record<string, unknown>

export function isRecord(value: unknown): value is UnknownRecord {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

/** The value if it is an object, or else an empty object, so that its members can be read safely. */
export function asRecord(value: unknown): UnknownRecord {
  return isRecord(value) ? value : {}
}

/**
 * False for a file, a stream, a date or any other instance of a class. A query or params object has no constructor, and
 * an object of another realm has that realm's `Object`.
 */
export function isPlainObject(value: unknown): value is UnknownRecord {
  if (!isRecord(value)) return false
  if (value.constructor === Object) return true
  const prototype = Object.getPrototypeOf(value) as object | null
  return prototype?.constructor === undefined || prototype.constructor.name === 'Object'
}

/** Also true for an error from another realm, such as Node's own errors under Jest. */
export function isError(value: unknown): value is Error & UnknownRecord {
  if (typeof value !== 'object') return false
  return value instanceof Error || Object.prototype.toString.call(value) === '[object Error]'
}

/** The value if it is a string that is not empty. */
export function asText(value: unknown): string | undefined {
  return typeof value === 'string' && value !== '' ? value : undefined
}

/** Assigns a property, even one named `__proto__`. */
export function setOwn(target: object, key: string, value: unknown): void {
  if (key !== '__proto__') (target as UnknownRecord)[key] = value
  else Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true })
}

/** Shortens a text to at most `length` units, with an ellipsis. It never cuts inside a surrogate pair. */
export function truncate(text: string, length: number): string {
  return text.length <= length ? text : text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '') + '…'
}

/** Shortens a header's list at a comma, because an item that was cut in half would lose its weight. */
export function cutList(list: string, length: number): string {
  return list.length <= length ? list : list.slice(0, Math.max(0, list.lastIndexOf(',', length)))
}

/**
 * Whether the URL is a path on this host. Browsers read `//host` and `/\host` as other hosts, and drop control
 * characters.
 */
export function isLocalUrl(url: unknown): url is string {
  return typeof url === 'string' && /^\/(?![/\\])\P{Cc}*$/u.test(url)
}

/** Whether a `Content-Type` is `application/json`, or has the suffix `+json`. */
export function isJsonMediaType(contentType: unknown): boolean {
  return /^application\/(?:[\w.-]+\+)?json\s*(?:;|$)/i.test(String(contentType))
}
