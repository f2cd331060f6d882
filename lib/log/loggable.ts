// Copies a thrown value into plain data that any logger can write. The message and stack become enumerable, members
// stay members so that pino's `redact` finds them, and headers and live objects are left out.
import { EventEmitter } from 'node:events'
import { isError, setOwn } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { maskMember, removeCredentials } from './credentials.js'

const limits = { depth: 8, values: 2000 }

const holdsHeaders = /headers?(?:list|distinct)?$|^(?:proxy-?)?auth(?:orization)?$|cookies?$/i

/** The members under which HTTP clients keep the request that they sent, with its credentials and its body. */
const callHolders = new Set(['config', 'options', 'request', 'req'])

const errorMembers = ['name', 'message', 'stack', 'code', 'cause', 'errors']

interface Budget {
  /** How many more values may be copied. */
  values: number
  /** The objects that contain the one being copied. Meeting one again means a cycle. */
  ancestors: unknown[]
}

export function copyForLog(thrown: unknown): UnknownRecord {
  if (typeof thrown !== 'object' || thrown === null) return { message: removeCredentials(String(thrown)) }
  const copy = copyValue(thrown, { values: limits.values, ancestors: [] })
  return typeof copy === 'object' && copy !== null ? (copy as UnknownRecord) : { message: String(copy) }
}

function copyValue(value: unknown, budget: Budget): unknown {
  if (typeof value === 'bigint') return String(value)
  if (typeof value === 'string') return removeCredentials(value)
  if (typeof value === 'function') return undefined
  if (typeof value !== 'object' || value === null || value instanceof Date) return value
  if (value instanceof URL) return removeQuery(value.href)
  if (value instanceof Response) return { status: value.status, url: removeQuery(value.url) }

  const { ancestors } = budget
  // A socket leads to every request on its connection, and a buffer may hold a whole request.
  const isOpaque = value instanceof EventEmitter || ArrayBuffer.isView(value) || value instanceof Headers
  if (isOpaque || ancestors.includes(value) || ancestors.length >= limits.depth || budget.values <= 0)
    return `[${(value.constructor as { name: string } | undefined)?.name ?? 'Object'}]`

  ancestors.push(value)
  try {
    return copyMembers(value, budget)
  } finally {
    ancestors.pop()
  }
}

function copyMembers(source: object, budget: Budget): object {
  const isAnError = isError(source)
  const copy: object = isAnError ? createWithSameClass(source) : Array.isArray(source) ? [] : {}
  for (const name of new Set([...(isAnError ? errorMembers : []), ...Object.keys(source)])) {
    if (budget.values-- <= 0 && !errorMembers.includes(name)) break
    if (holdsHeaders.test(name) || name === 'toJSON') continue
    try {
      const member = maskMember(name, (source as UnknownRecord)[name])
      const value = (callHolders.has(name) && summarizeCall(member)) || copyValue(member, budget)
      const isShown = value !== undefined && (name !== 'name' || Object.hasOwn(source, name))
      if (isAnError) define(copy, name, value, isShown)
      else if (isShown) setOwn(copy, name, value)
    } catch {
      define(copy, name, '[Unreadable]', true)
    }
  }
  return copy
}

/**
 * The app's `err` serializer may test the class. The class's own `toJSON` is hidden, because it could read what the
 * copy lacks.
 */
function createWithSameClass(error: Error): object {
  return Object.create(Object.getPrototypeOf(error) as object, {
    toJSON: { value: toPlainObject, configurable: true }
  }) as object
}

function toPlainObject(this: object): object {
  return { ...this }
}

/** Assignment would fail where the class has a getter of that name. */
function define(target: object, name: string, value: unknown, enumerable: boolean): void {
  Object.defineProperty(target, name, { value, enumerable, writable: true, configurable: true })
}

/** The method and URL of an outgoing request, or `undefined` for anything else. */
function summarizeCall(member: unknown): object | undefined {
  if (typeof member !== 'object' || member === null || !('headers' in member)) return undefined
  const { method, url } = member as { method?: unknown; url?: string | URL }
  return {
    method: typeof method === 'string' ? method : undefined,
    url: url && removeQuery(String(url))
  }
}

/** The whole query of an outgoing request is left out, because any parameter may be a key. */
function removeQuery(url: string): string {
  return removeCredentials(url).replace(/[?#].*/s, '')
}
