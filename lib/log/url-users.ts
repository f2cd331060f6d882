// Masks the user and the password of each URL in a text. People paste passwords into URLs without encoding them, so a
// password can hold `/`, `?`, `#`, `"` and `@`.
import { closingSign, mask } from './secret-values.js'

const endOfUrl = new RegExp(`\\s|${closingSign.source}`)

/** A host and a port. Digits after the first colon could also be the start of a password. */
const hostAndPort = /^[^:@]*:\d+(?:[/?#,]|\\?["'`]|$)/

export function maskUrlUsers(text: string): string {
  return text
    .split('://')
    .map((piece, index, pieces) => {
      const isWeb = /(?:http|ws)s?$/i.test(pieces[index - 1]?.slice(-5) ?? '')
      const end = index === 0 ? -1 : findEndOfUser(piece, isWeb)
      return end > 0 ? mask + piece.slice(end) : piece
    })
    .join('://')
}

/** The index of the `@` before the host, or -1. `rest` is the text after a `://`. */
function findEndOfUser(rest: string, isWeb: boolean): number {
  const url = takeUntil(rest, endOfUrl)
  const authority = takeUntil(url, /[/?#]/)
  const colon = authority.startsWith('[') ? -1 : authority.indexOf(':')
  if (colon < 0) return authority.lastIndexOf('@')
  // A web URL often has an `@` in its path, and any URL can have one in its query.
  if (hostAndPort.test(url) && !authority.includes('@')) return isWeb ? -1 : dropQuery(url).lastIndexOf('@')

  // What follows the colon is no port, so it is a password, which ends at an `@` whatever signs it has.
  const first = takeUntil(rest, /\s/).indexOf('@', colon)
  if (first < 0) return authority.lastIndexOf('@')
  const after = dropQuery(takeUntil(rest.slice(first), endOfUrl))
  return first + (isWeb ? takeUntil(after, /\//) : after).lastIndexOf('@')
}

function takeUntil(text: string, end: RegExp): string {
  const index = text.search(end)
  return index < 0 ? text : text.slice(0, index)
}

function dropQuery(url: string): string {
  return takeUntil(url, /\?[\w.-]{1,64}=/)
}
