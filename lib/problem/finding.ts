// A finding says what is wrong with a value, as facts and without words. The schema walk and the readers of other
// libraries' errors produce findings, and messages/ turns them into sentences.
import type { Path } from '../data/paths.js'
import type { UnknownRecord } from '../data/values.js'

/** Which check failed, under AJV's names: `{ keyword: 'minimum', params: { limit: 0 } }`. */
export interface FailedCheck {
  keyword: string
  params: UnknownRecord
}

export interface Finding extends FailedCheck {
  path: Path
  /** The key and facts of the message, where a reader knows more than `keyword` and `params` say. */
  message?: { key: string; facts: object } | undefined
  /** The field's `title` in its schema. A message uses it in place of the field's name. */
  title?: string | undefined
  /** The schema that has the failed keyword. */
  owner?: Readonly<UnknownRecord> | undefined
  /** A whole message that the app wrote, for example as `errorMessage`. It replaces the plugin's. */
  text?: string | undefined
  /** The validator's own words about the value, such as "must be even". Used if the plugin has no message for the keyword. */
  predicate?: string | undefined
  /** For a union: what each branch would need. Meeting any one of them would do. */
  alternatives?: Finding[] | undefined
  /** The titles of the values or properties that `params` lists, if all of them have one. */
  labels?: string[] | undefined
  /** The field is `writeOnly` or a password, so its message must not list the allowed values. */
  isSecret?: boolean | undefined
}

/** The findings about one value, and whether all of that value was checked. */
export interface Inspection {
  findings: Finding[]
  isComplete: boolean
}

export function isUnionFinding({ keyword }: FailedCheck): boolean {
  return keyword === 'anyOf' || keyword === 'oneOf'
}
