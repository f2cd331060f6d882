// Picks one of the app's locales, by a language tag or by an `Accept-Language` header.
import Negotiator from 'negotiator'
import { remembering } from '../data/remember.js'
import { cutList } from '../data/values.js'
import type { Locale } from '../messages/index.js'

const maxHeaderLength = 256

const getLanguage = (tag: string): string => tag.replace(/-.*/s, '').toLowerCase()

/** The locale with exactly this tag, or else one of the same language, in the same script if there is one. */
export function findLocale(tag: string, locales: readonly Locale[]): Locale | undefined {
  const wanted = tag.toLowerCase()
  const exact = locales.find((locale) => locale.tag.toLowerCase() === wanted)
  if (exact) return exact
  const ofLanguage = locales.filter((locale) => getLanguage(locale.tag) === getLanguage(wanted))
  if (ofLanguage.length < 2) return ofLanguage[0]
  const script = getScript(wanted)
  const ofScript = ofLanguage.filter((locale) => getScript(locale.tag) === script)
  const candidates = ofScript.length > 0 ? ofScript : ofLanguage
  return candidates.find((locale) => !locale.tag.includes('-')) ?? candidates[0]
}

/** The script that a tag implies, such as `Hant` for `zh-TW`. */
function getScript(tag: string): string | undefined {
  try {
    return new Intl.Locale(tag).maximize().script
  } catch {
    // The client's tag is malformed.
    return undefined
  }
}

const matchers = new WeakMap<readonly Locale[], (ranges: string) => Locale | undefined>()

/**
 * The locale that an `Accept-Language` header prefers.
 *
 * Tuning: the answer is remembered for each header, since most clients send one of a few. Parsing it each time
 * costs 11% on the benchmark's `invalid-locale` row.
 */
export function negotiateLocale(header: string | undefined, locales: readonly Locale[]): Locale | undefined {
  if (!header) return undefined
  let match = matchers.get(locales)
  if (!match) matchers.set(locales, (match = remembering((ranges) => matchRanges(ranges, locales))))
  return match(cutList(header, maxHeaderLength))
}

/** Tries the header's languages in order. For `de-CH, en`, Negotiator alone would prefer the exact match `en`. */
function matchRanges(ranges: string, locales: readonly Locale[]): Locale | undefined {
  const negotiator = new Negotiator({ headers: { 'accept-language': ranges } })
  for (const range of negotiator.languages()) {
    const tag = range === '*' ? negotiator.language(locales.map((locale) => locale.tag)) : range
    const locale = tag && findLocale(tag, locales)
    if (locale) return locale
  }
  return undefined
}
