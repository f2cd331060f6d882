// How to find the schemas inside a schema, or inside an OpenAPI document, without knowing each keyword.
import { isRecord } from './values.js'
import type { UnknownRecord } from './values.js'

/** The values of these keywords are data, and not schemas. */
const holdsData = new Set(
  'const default enum example examples errorMessage discriminator externalDocs xml'.split(' ')
)

/** Under these keywords, a key is a name that the app chose, and not a keyword. */
const holdsNames = new Set(
  'properties patternProperties dependencies dependentSchemas definitions $defs schemas headers responses'.split(
    ' '
  )
)

/** The values beneath one keyword that may be schemas, or lists of them. */
export function listChildren(node: UnknownRecord, keyword: string): unknown[] {
  if (holdsData.has(keyword)) return []
  const value = node[keyword]
  return holdsNames.has(keyword) && isRecord(value) ? Object.values(value) : [value]
}
