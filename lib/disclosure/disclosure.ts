import { isRecord, textOf } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import { isLibraryError } from './libraries.js'
import { originOf } from './origin.js'
import { isRuntimeError } from './runtime.js'
import { isFailedCall } from './upstream.js'

/**
 * `public`: its message may be sent. `private`: not its message, but its code. `internal`: nobody wrote it for a
 * client, so nothing of it is sent, and it is the server's fault.
 */
export type Disclosure = 'public' | 'private' | 'internal'

/** The one place that decides whether an error's text may be sent with a status. */
export function disclosureOf(error: UnknownRecord, status: number): Disclosure {
  if (error.expose === true) return 'public'
  if (status >= 500) return 'private'
  if (isInternal(error, 0)) return 'internal'
  return error.expose === false ? 'private' : 'public'
}

const maxDepth = 5
const maxMembers = 4

function isInternal(error: UnknownRecord, depth: number): boolean {
  // @fastify/compress copies the app's `onInvalidRequestPayload` answer onto zlib's error about the client's bytes.
  if (error.decompressError === error) return false
  const origin = originOf(error)
  if (isRuntimeError(error, origin) || isLibraryError(error, origin) || isFailedCall(error)) return true

  const message = textOf(error.message) ?? ''
  // Node's error for a host with several addresses has no text of its own, and the first one's code.
  const repeats = (inner: UnknownRecord): boolean =>
    message === '' || (textOf(inner.message) !== undefined && message.includes(inner.message as string))
  return depth < maxDepth && wrapped(error).some((inner) => repeats(inner) && isInternal(inner, depth + 1))
}

/** Every cause, since a wrapper can repeat the last and not the ones between. */
function wrapped(error: UnknownRecord): UnknownRecord[] {
  const inner: unknown[] = Array.isArray(error.errors) ? error.errors.slice(0, maxMembers) : []
  let cause = error.cause ?? error.originalError
  for (let depth = 0; isRecord(cause) && depth < maxDepth; depth++, cause = cause.cause) inner.push(cause)
  return inner.filter(isRecord).filter((one) => one !== error)
}
