// A thrown value as data that any logger can write: its message and stack are enumerable, its members stay
// members so that `redact` reaches them, and headers and live objects are left out.
import { EventEmitter } from 'node:events'
import { isError, setOwn } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import { maskMember, removeCredentials } from './credentials.js'

const limits = { depth: 8, values: 2000 }

const holdsHeaders = /headers?(?:list|distinct)?$|^(?:proxy-?)?auth(?:orization)?$|cookies?$/i

/** Where HTTP clients keep the call that they made, with its credentials and its body. */
const callHolders = new Set(['config', 'options', 'request', 'req'])

const errorMembers = ['name', 'message', 'stack', 'code', 'cause', 'errors']

interface Allowance {
  values: number
  /** The objects that the one being copied is within. */
  within: unknown[]
}

export function loggable(thrown: unknown): UnknownRecord {
  if (typeof thrown !== 'object' || thrown === null) return { message: removeCredentials(String(thrown)) }
  const copy = copyOf(thrown, { values: limits.values, within: [] })
  return typeof copy === 'object' && copy !== null ? (copy as UnknownRecord) : { message: String(copy) }
}

function copyOf(value: unknown, allowance: Allowance): unknown {
  if (typeof value === 'bigint') return String(value)
  if (typeof value === 'string') return removeCredentials(value)
  if (typeof value === 'function') return undefined
  if (typeof value !== 'object' || value === null || value instanceof Date) return value
  if (value instanceof URL) return withoutQuery(value.href)
  if (value instanceof Response) return { status: value.status, url: withoutQuery(value.url) }

  const { within } = allowance
  // A socket leads to every request on it, and bytes may be a whole request.
  const isOpaque = value instanceof EventEmitter || ArrayBuffer.isView(value) || value instanceof Headers
  if (isOpaque || within.includes(value) || within.length >= limits.depth || allowance.values <= 0)
    return `[${(value.constructor as { name: string } | undefined)?.name ?? 'Object'}]`

  within.push(value)
  try {
    return withMembers(value, allowance)
  } finally {
    within.pop()
  }
}

function withMembers(source: object, allowance: Allowance): object {
  const isAnError = isError(source)
  const copy: object = isAnError ? ofSameClass(source) : Array.isArray(source) ? [] : {}
  for (const name of new Set([...(isAnError ? errorMembers : []), ...Object.keys(source)])) {
    if (allowance.values-- <= 0 && !errorMembers.includes(name)) break
    if (holdsHeaders.test(name) || name === 'toJSON') continue
    try {
      const member = maskMember(name, (source as UnknownRecord)[name])
      const value = (callHolders.has(name) && callIn(member)) || copyOf(member, allowance)
      const isShown = value !== undefined && (name !== 'name' || Object.hasOwn(source, name))
      if (isAnError) define(copy, name, value, isShown)
      else if (isShown) setOwn(copy, name, value)
    } catch {
      define(copy, name, '[Unreadable]', true)
    }
  }
  return copy
}

/** An app's own serializer may go by the class. The class's `toJSON` would look for what the copy lacks. */
function ofSameClass(error: Error): object {
  return Object.create(Object.getPrototypeOf(error) as object, {
    toJSON: { value: asData, configurable: true }
  }) as object
}

function asData(this: object): object {
  return { ...this }
}

/** Not by assignment, which a getter of the class would refuse. */
function define(target: object, name: string, value: unknown, enumerable: boolean): void {
  Object.defineProperty(target, name, { value, enumerable, writable: true, configurable: true })
}

function callIn(member: unknown): object | undefined {
  if (typeof member !== 'object' || member === null || !('headers' in member)) return undefined
  const { method, url } = member as { method?: unknown; url?: string | URL }
  return {
    method: typeof method === 'string' ? method : undefined,
    url: url && withoutQuery(String(url))
  }
}

/** Any parameter of an outgoing call may be a key, whatever its name. */
function withoutQuery(url: string): string {
  return removeCredentials(url).replace(/[?#].*/s, '')
}
