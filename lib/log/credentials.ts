// Masks credentials in what is about to be logged. Whatever is taken out leaves a mark.
import type { UnknownRecord } from '../data/values.js'
import { mask, maskSecretValues, secretName } from './secret-values.js'
import { maskSqlMember, maskSqlValues } from './sql-values.js'
import { maskUrlUsers } from './url-users.js'

export { mask }

const holdsHeaders = /headers?(?:list|distinct)?$|^(?:proxy-?)?auth(?:orization)?$|cookies?$/
const secretMember = new RegExp(`${secretName.source}$|${holdsHeaders.source}`, 'i')

/** A member's value as it may be logged. One that only says whether there is a secret, as `hasToken` does, stays. */
export function maskMember(holder: UnknownRecord, name: string): unknown {
  const value = holder[name]
  if (value === undefined || value === null || typeof value === 'boolean') return value
  return secretMember.test(name) ? mask : maskSqlMember(holder, name, value)
}

export function maskText(text: string): string {
  const masked = maskSqlValues(text)
  return maskSecretValues(masked.includes('@') ? maskUrlUsers(masked) : masked)
}

/** The whole query of an outgoing request is masked, because any parameter may be a key. */
export function maskUrl(url: string): string {
  return maskText(url).replace(/([?#]).+/s, `$1${mask}`)
}
