// Finds credentials in what is about to be logged.

const mask = '[Redacted]'

/** How the name of a member, a query parameter or a connection string's setting ends if it holds a credential. */
const secretName = /(?:pass(?:word|wd|phrase)|pwd|secret|token|(?:api|access|account|private|secret)[-_]?key)/

const secretMember = new RegExp(`${secretName.source}$`, 'i')
const secretSetting = new RegExp(
  `(${secretName.source}=|[?&](?:[\\w-]{0,20}signature|sig|key|auth|jwt)=)[^\\s&;"']+`,
  'gi'
)

const tokenScheme = /bearer|basic/i

/** A token must be long, so that a sentence such as "Bearer tokens expire" keeps its words. */
const longToken = /\b([Bb]earer|BEARER|Basic) [\w.~+/-]{16,}=*/g
const tokenInHeader = /\b(authorization["']?[:=] ?["']?(?:bearer|basic)) [\w.~+/-]+=*/gi

/** A member's value as it may be logged. One that only says whether there is a secret, as `hasToken` does, stays. */
export function maskMember(name: string, value: unknown): unknown {
  const canBeSecret = value !== undefined && value !== null && typeof value !== 'boolean'
  return canBeSecret && secretMember.test(name) ? mask : value
}

/**
 * Takes out the user and password of each URL, and masks tokens, keys and passwords that are given by name.
 *
 * Tuning: skipping each search that cannot match saves 10% on the benchmark's two logged rows.
 */
export function removeCredentials(text: string): string {
  if (text.includes('@')) text = removeEachUserInfo(text)
  if (text.includes('=')) text = text.replace(secretSetting, `$1${mask}`)
  if (tokenScheme.test(text))
    text = text.replace(longToken, `$1 ${mask}`).replace(tokenInHeader, `$1 ${mask}`)
  return text
}

function removeEachUserInfo(text: string): string {
  const pieces = text.split('://')
  return pieces
    .map((piece, index) => (index === 0 ? piece : removeUserInfo(piece, pieces[index - 1] as string)))
    .join('://')
}

// People paste passwords into URLs without encoding them, so a password can hold `/`, `?`, `#`, `"` and `@`.
// A web URL can also have an `@` in its path or query, so there digits after the first colon are a port.
const webUserInfo = /^(?:[^\s/"?#:[]*:(?!\d+[/"?#])[^\s@]*@(?:[^\s/]*@)?|[^\s/"?#:]*@)/
const otherUserInfo = /^(?:[^\s/"?#:[]*:(?!\d+["?#])[^\s@]*@(?:[^\s"]*@)?|[^\s/"?#:]*@)/

/** `rest` is the text after a `://`, and `before` ends with that URL's scheme. */
function removeUserInfo(rest: string, before: string): string {
  return rest.replace(/(?:http|ws)s?$/i.test(before.slice(-5)) ? webUserInfo : otherUserInfo, '')
}
