// Copies a thrown value into plain data that any logger can write. The message and stack become enumerable, and members
// stay members so that pino's `redact` finds them. Credentials, live objects and whatever is too large leave a mark.
import { EventEmitter } from 'node:events'
import { isError, setOwn } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { mask, maskMember, maskText, maskUrl } from './credentials.js'

/**
 * An error can hold a client's data many times over, as a validation library's does. Once the `values` or the
 * `characters` are used up, an error still keeps `errorMembers` members, and each text `shortText` characters.
 */
const limits = { depth: 8, values: 2000, characters: 200_000, errorMembers: 50, shortText: 300 }

/** The name of the member that stands for others which were left out. */
const others = '…'

/** The members under which HTTP clients keep the request that they sent, with its credentials and its body. */
const callHolders = new Set(['config', 'options', 'request', 'req'])

const errorMembers = ['name', 'message', 'stack', 'code', 'cause', 'errors']

class Budget {
  values = limits.values
  characters = limits.characters
  /** The objects that contain the one being copied. Meeting one again means a cycle. */
  readonly ancestors: unknown[] = []
}

export function copyForLog(thrown: unknown): UnknownRecord {
  if (typeof thrown !== 'object' || thrown === null) return { message: copyText(String(thrown)) }
  const copy = copyValue(thrown, new Budget())
  return typeof copy === 'object' && copy !== null ? (copy as UnknownRecord) : { message: String(copy) }
}

/** A text as it may be logged. A long one is cut at a space, because half of a URL would not show its password as one. */
export function copyText(text: string, budget = new Budget()): string {
  const room = Math.max(budget.characters, limits.shortText)
  const length = text.length <= room ? text.length : text.lastIndexOf(' ', room) + 1
  budget.characters -= length
  return length === text.length
    ? maskText(text)
    : `${maskText(text.slice(0, length))}[${text.length - length} more characters]`
}

const onlyFrames = /^(?:\n {4}at .*)*$/

/** Frames hold no secret, so they are not searched, and a long message does not push them out. */
function copyStack(stack: string, { message }: UnknownRecord, budget: Budget): string {
  // The frames are looked for after the message, which can hold a user's text with lines that look like frames.
  const start = typeof message === 'string' ? stack.indexOf(`${message}\n`) : -1
  if (start < 0) return copyText(stack, budget)
  const end = start + (message as string).length
  const [head, rest] = [stack.slice(0, end), stack.slice(end)]
  const copy = copyText(stack.slice(0, start), budget) + copyText(message as string, budget)
  // Some libraries add a cause's message to the stack.
  if (!onlyFrames.test(rest)) return copy + copyText(rest, budget)
  return copy === head ? stack : copy + rest
}

function copyValue(value: unknown, budget: Budget): unknown {
  if (typeof value === 'bigint') return String(value)
  if (typeof value === 'string') return copyText(value, budget)
  if (typeof value === 'function') return undefined
  if (typeof value !== 'object' || value === null || value instanceof Date) return value
  if (value instanceof URL) return maskUrl(value.href)

  const { ancestors } = budget
  const isAnError = isError(value)
  if (!isAnError && value instanceof Response)
    return { status: value.status, url: maskUrl(value.url), [others]: mask }
  if (
    (!isAnError && isOpaque(value)) ||
    ancestors.includes(value) ||
    ancestors.length >= limits.depth ||
    budget.values <= 0
  )
    return `[${(value.constructor as { name: string } | undefined)?.name ?? 'Object'}]`

  ancestors.push(value)
  try {
    return copyMembers(value as UnknownRecord, budget)
  } finally {
    ancestors.pop()
  }
}

/** A socket leads to every request on its connection, and a buffer may hold a whole request. JSON shows no collection. */
function isOpaque(value: object): boolean {
  return ArrayBuffer.isView(value) || [EventEmitter, Headers, Map, Set].some((kind) => value instanceof kind)
}

function copyMembers(source: UnknownRecord, budget: Budget): object {
  const isAnError = isError(source)
  const isList = Array.isArray(source)
  const copy: object = isAnError ? createWithClassOf(source) : isList ? [] : {}
  const names = isAnError ? listErrorMembers(source) : Object.keys(source)
  for (let index = 0; index < names.length; index++) {
    const name = names[index] as string
    if (budget.values-- <= 0 && !(isAnError && index < limits.errorMembers)) {
      setOwn(copy, isList ? name : others, `[${names.length - index} more ${isList ? 'items' : 'members'}]`)
      break
    }
    if (name === 'toJSON') continue
    const key = name.length > limits.shortText ? copyText(name, budget) : name
    const value = copyMember(source, name, budget)
    const isShown = value !== undefined && (name !== 'name' || Object.hasOwn(source, name))
    // The class may have a getter of this name, which would refuse an assignment or read what the copy lacks.
    if (isAnError && key in copy) define(copy, key, value, isShown)
    else if (isShown) setOwn(copy, key, value)
  }
  return copy
}

function listErrorMembers(error: Error): string[] {
  const added = Object.keys(error).filter((name) => !errorMembers.includes(name))
  return [...errorMembers.filter((name) => name in error), ...added]
}

function copyMember(source: UnknownRecord, name: string, budget: Budget): unknown {
  try {
    const member = maskMember(source, name)
    if (name === 'stack' && typeof member === 'string') return copyStack(member, source, budget)
    return (callHolders.has(name) && summarizeCall(member)) || copyValue(member, budget)
  } catch {
    return '[Unreadable]'
  }
}

/**
 * The app's `err` serializer may test the class. The class's own `toJSON` is hidden, because it could read what the
 * copy lacks.
 */
function createWithClassOf(error: Error): object {
  const copy = Object.create(Object.getPrototypeOf(error) as object) as object
  if ('toJSON' in error) define(copy, 'toJSON', toPlainObject, false)
  return copy
}

function toPlainObject(this: object): object {
  return { ...this }
}

function define(target: object, name: string, value: unknown, enumerable: boolean): void {
  Object.defineProperty(target, name, { value, enumerable, writable: true, configurable: true })
}

/** The method and URL of an outgoing request, or `undefined` for anything else. */
function summarizeCall(member: unknown): object | undefined {
  if (typeof member !== 'object' || member === null || !('headers' in member)) return undefined
  const { method, url } = member as { method?: unknown; url?: string | URL }
  return {
    method: typeof method === 'string' ? method : undefined,
    url: url && maskUrl(String(url)),
    [others]: mask
  }
}
