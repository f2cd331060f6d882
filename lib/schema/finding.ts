import type { Path } from '../problem/field-key.js'
import type { UnknownRecord } from '../problem/values.js'

/** What failed, with AJV's names for both. One object serves every value that fails the same check. */
export interface Fault {
  keyword: string
  params: UnknownRecord
}

/** One thing that is wrong with one value, before it is put into words. */
export interface Finding extends Fault {
  path: Path
  /** The field's name in its schema. */
  title?: string | undefined
  /** The schema that has the keyword. */
  owner?: Readonly<UnknownRecord> | undefined
  /** The app's own message. */
  text?: string | undefined
  /** The one that the field would get if it were not sent. */
  textIfMissing?: string | undefined
  /** For a keyword of the app's: what its check says of the value, as in "must be even". */
  predicate?: string | undefined
  /** For a union: what each branch would need. */
  alternatives?: Finding[] | undefined
  /** The titles of the values or properties that `params` lists, where all have one. */
  labels?: string[] | undefined
  /** Its schema is `writeOnly` or a password. */
  isSecret?: boolean | undefined
}

export function isUnion({ keyword }: { keyword?: unknown }): boolean {
  return keyword === 'anyOf' || keyword === 'oneOf'
}
