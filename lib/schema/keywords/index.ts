import type { Family } from '../compiler.js'
import { arrays } from './arrays.js'
import { logic, references } from './logic.js'
import { objects } from './objects.js'
import { types } from './types.js'
import { unevaluated } from './unevaluated.js'
import { unions } from './unions.js'
import { sizes, values } from './values.js'

/** Type and size must hold before anything costly runs. The rest is in AJV's order, for the same coercions. */
export const keywords: Family = [
  ...types,
  ...sizes,
  ...references,
  ...unions,
  ...logic,
  ...values,
  ...arrays,
  ...objects,
  ...unevaluated
]

/** With those that another keyword reads, or that check nothing. */
const known = new Set([
  ...keywords.map(([name]) => name),
  ...'nullable then else discriminator minContains maxContains errorMessage $comment id $recursiveAnchor $dynamicAnchor'.split(
    ' '
  )
])

export function isKnownKeyword(name: string): boolean {
  return known.has(name)
}
