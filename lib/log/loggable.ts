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

const frameStart = '\n    at '

/** A stack's frames hold no secret, so only the text before them is searched, and they are never cut off. */
function copyStack(stack: string, { message }: UnknownRecord, budget: Budget): string {
  // The message can hold a user's text, with lines that look like frames.
  const start = typeof message === 'string' ? stack.indexOf(message) : -1
  if (start < 0) return copyWithFrames(stack, budget)
  const end = start + (message as string).length
  return (
    copyText(stack.slice(0, start), budget) +
    copyText(message as string, budget) +
    copyWithFrames(stack.slice(end), budget)
  )
}

/** Some libraries add a cause's message and frames to a stack, so only its last run of frames is taken as it is. */
function copyWithFrames(text: string, budget: Budget): string {
  let frames = text.length
  for (let line; frames > 0 && text.startsWith(frameStart, (line = text.lastIndexOf('\n', frames - 1)));)
    frames = line
  return frames === 0 ? text : copyText(text.slice(0, frames), budget) + text.slice(frames)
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
  const copy: object = isAnError ? createWithSameClass(source) : isList ? [] : {}
  const names = isAnError ? [...new Set([...errorMembers, ...Object.keys(source)])] : Object.keys(source)
  for (const [index, name] of names.entries()) {
    if (budget.values-- <= 0 && !(isAnError && index < limits.errorMembers)) {
      const count = names.length - index
      define(copy, isList ? name : others, `[${count} more ${isList ? 'items' : 'members'}]`, true)
      break
    }
    if (name === 'toJSON') continue
    const key = name.length > limits.shortText ? copyText(name, budget) : name
    try {
      const value = copyMember(source, name, budget)
      const isShown = value !== undefined && (name !== 'name' || Object.hasOwn(source, name))
      if (isAnError) define(copy, key, value, isShown)
      else if (isShown) setOwn(copy, key, value)
    } catch {
      define(copy, key, '[Unreadable]', true)
    }
  }
  return copy
}

function copyMember(source: UnknownRecord, name: string, budget: Budget): unknown {
  const member = maskMember(source, name)
  if (name === 'stack' && typeof member === 'string') return copyStack(member, source, budget)
  return (callHolders.has(name) && summarizeCall(member)) || copyValue(member, budget)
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
    url: url && maskUrl(String(url)),
    [others]: mask
  }
}
