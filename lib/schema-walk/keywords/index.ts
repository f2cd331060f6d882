// The standard keywords, which the walk checks itself. An app's own keywords are not listed here, because custom.ts
// has AJV run them. docs/architecture.md says how to add a keyword.
import type { KeywordTable } from '../interfaces.js'
import { arrayKeywords } from './arrays.js'
import { allOfAndIfKeywords, negationKeywords, referenceKeywords } from './logic.js'
import { objectKeywords } from './objects.js'
import { typeKeywords } from './type.js'
import { unevaluatedKeywords } from './unevaluated.js'
import { unionKeywords } from './unions.js'
import { maxSizeKeywords, valueKeywords } from './values.js'

/** The type and the largest size come first, so that nothing costly runs on a bad value. The rest is in AJV's order, so that values are coerced alike. */
export const keywords: KeywordTable = [
  ...typeKeywords,
  ...maxSizeKeywords,
  ...referenceKeywords,
  ...negationKeywords,
  ...unionKeywords,
  ...allOfAndIfKeywords,
  ...valueKeywords,
  ...arrayKeywords,
  ...objectKeywords,
  ...unevaluatedKeywords
]

/** Keywords that have no step of their own, because another keyword reads them or they check nothing. */
const passiveKeywords =
  'nullable then else discriminator minContains maxContains errorMessage $comment id $recursiveAnchor $dynamicAnchor'

const knownKeywords = new Set([...keywords.map(([name]) => name), ...passiveKeywords.split(' ')])

export function isKnownKeyword(name: string): boolean {
  return knownKeywords.has(name)
}
