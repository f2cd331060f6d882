import Negotiator from 'negotiator'
import type { Locale } from '../messages/index.js'

const maxHeaderLength = 256
const maxRemembered = 500

const primaryOf = (tag: string): string => tag.replace(/-.*/s, '').toLowerCase()

/** The locale with this tag, or else one of the same language. */
export function localeNamed(tag: string, locales: readonly Locale[]): Locale | undefined {
  const wanted = tag.toLowerCase()
  return (
    locales.find((locale) => locale.tag.toLowerCase() === wanted) ??
    locales.find((locale) => locale.tag.toLowerCase() === primaryOf(wanted)) ??
    locales.find((locale) => primaryOf(locale.tag) === primaryOf(wanted))
  )
}

/** Most clients send one of a few headers. */
const remembered = new WeakMap<readonly Locale[], Map<string, Locale | undefined>>()

export function preferredLocale(header: string | undefined, locales: readonly Locale[]): Locale | undefined {
  if (!header) return undefined
  // Whole ranges only, since half of one would lose its weight.
  const ranges =
    header.length > maxHeaderLength
      ? header.slice(0, Math.max(0, header.lastIndexOf(',', maxHeaderLength)))
      : header
  let known = remembered.get(locales)
  if (!known || known.size >= maxRemembered)
    remembered.set(locales, (known = new Map<string, Locale | undefined>()))
  if (!known.has(ranges)) known.set(ranges, negotiated(ranges, locales))
  return known.get(ranges)
}

/** Range by range, since Negotiator by itself puts an exact match ahead of an earlier `de-CH`. */
function negotiated(ranges: string, locales: readonly Locale[]): Locale | undefined {
  const negotiator = new Negotiator({ headers: { 'accept-language': ranges } })
  for (const range of negotiator.languages()) {
    const tag = range === '*' ? negotiator.language(locales.map((locale) => locale.tag)) : range
    const locale = tag && localeNamed(tag, locales)
    if (locale) return locale
  }
  return undefined
}
