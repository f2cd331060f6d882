// Keeps a locale that an app wrote for an earlier release in its own words.

/**
 * For each optional message, the older message that a locale says if it lacks the new one. The older one is given the
 * new one's facts, and must still be true. `invalid` always is. A pair is chosen from by the fact `side`.
 */
export const fallbacks = {
  emptyJsonBody: 'emptyBody',
  badCompression: 'malformedJson',
  text: 'type',
  list: 'type',
  object: 'type',
  file: 'type',
  once: 'type',
  anyDate: 'type',
  exactLength: { min: 'minLength', max: 'maxLength' },
  exactItems: { min: 'minItems', max: 'maxItems' },
  exactProperties: { min: 'minProperties', max: 'maxProperties' },
  minBytes: 'invalid',
  maxBytes: 'invalid',
  exactBytes: 'invalid',
  minWords: 'invalid',
  maxWords: 'invalid',
  exactWords: 'invalid',
  fileType: 'invalid',
  empty: 'invalid',
  digits: 'invalid',
  lowercase: 'invalid',
  uppercase: 'invalid',
  trimmed: 'invalid',
  excludes: 'invalid',
  repeatParameter: 'invalid',
  encodePlus: 'invalid',
  phone: 'format',
  creditCard: 'format',
  emoji: 'format',
  namedFormat: 'format',
  formatWithExample: 'patternWithExample',
  tooEarly: 'disagrees',
  tooLate: 'disagrees',
  tooSmall: 'disagrees',
  tooLarge: 'disagrees'
} as const

const originKey = Symbol.for('fastify-problem-details.builtInLocale')

/** Marks a built-in locale. A spread copies the mark, so `chooseKey` can tell which messages the app has changed. */
export function builtIn<Words extends object>(locale: Words): Words {
  return Object.assign(locale, { [originKey]: { ...locale } })
}

type Words = Partial<Record<string | symbol, unknown>>

/** The key under which the locale has the words for a message. */
export function chooseKey(locale: object, key: string, facts: object): string {
  if (!Object.hasOwn(fallbacks, key)) return key
  const fallback = fallbacks[key as keyof typeof fallbacks]
  const older = typeof fallback === 'string' ? fallback : fallback[(facts as { side: 'min' | 'max' }).side]
  const words = locale as Words
  const origin = words[originKey] as Words | undefined
  // An app that reworded the older message, perhaps into another language, did not ask for the built-in new one.
  const isReworded = origin && words[key] === origin[key] && words[older] !== origin[older]
  return words[key] === undefined || isReworded ? older : key
}
