// Decides whether an error's text may reach the client. The other files in this folder know the marks of internal
// errors.
import { asText, isRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import type { Cause } from '../problem/failure.js'
import { isLibraryError } from './libraries.js'
import { findOriginFile } from './origin.js'
import { isRuntimeError } from './runtime.js'
import { isFailedCall } from './upstream.js'

/**
 * `public`: the error's message may be sent. `private`: its message is withheld, but its `headers`, and with a 4xx
 * its `code`, are sent. `internal`: nobody wrote it for a client, so nothing of it is sent, and it counts as the
 * server's fault.
 */
export type Disclosure = 'public' | 'private' | 'internal'

export function decideDisclosure(error: UnknownRecord, status: number): Disclosure {
  if (error.expose === true) return 'public'
  if (status >= 500) return 'private'
  if (isInternal(error, 0)) return 'internal'
  return error.expose === false ? 'private' : 'public'
}

/** An internal error is logged in full, whatever the status of its problem. */
export function toCause(error: unknown, disclosure: Disclosure): Cause {
  return disclosure === 'internal' ? { error, blame: 'server' } : { error }
}

const maxDepth = 5
const maxMembers = 4

function isInternal(error: UnknownRecord, depth: number): boolean {
  // @fastify/compress copies the app's `onInvalidRequestPayload` answer onto zlib's error about the client's bytes.
  if (error.decompressError === error) return false
  const origin = findOriginFile(error)
  if (isRuntimeError(error, origin) || isLibraryError(error, origin) || isFailedCall(error)) return true

  const message = asText(error.message) ?? ''
  // A wrapper is internal if it repeats an internal error's message. So is one without a message, such as Node's
  // AggregateError for a host with several addresses.
  const repeats = (inner: UnknownRecord): boolean =>
    message === '' || (asText(inner.message) !== undefined && message.includes(inner.message as string))
  return (
    depth < maxDepth &&
    listWrappedErrors(error).some((inner) => repeats(inner) && isInternal(inner, depth + 1))
  )
}

/** The whole chain of causes, because a wrapper can repeat the innermost message and skip the ones between. */
function listWrappedErrors(error: UnknownRecord): UnknownRecord[] {
  const inner: unknown[] = Array.isArray(error.errors) ? error.errors.slice(0, maxMembers) : []
  let cause = error.cause ?? error.originalError
  for (let depth = 0; isRecord(cause) && depth < maxDepth; depth++, cause = cause.cause) inner.push(cause)
  return inner.filter(isRecord).filter((one) => one !== error)
}
