// What a reader is. A reader only translates one library's issues: door.ts bounds the work, and catches what it throws.
// A "stock" message is one that the library wrote, and not the app.
import type { Path } from '../data/paths.js'
import type { UnknownRecord } from '../data/values.js'
import type { Finding } from '../problem/finding.js'

/** One entry of a library's list of errors, with what the door has read of it. */
export interface Issue {
  entry: UnknownRecord
  /** Empty if the entry has none. */
  message: string
  path: Path
  /** The whole value that was validated, or `undefined` if that is not known. */
  data: unknown
  /** Reads issues that lie inside this one, with paths that start at `base`. `undefined` if the limits allow none. */
  readInner: (entries: unknown[], base: Path) => Finding[] | undefined
}

export interface Reader {
  recognises(entry: UnknownRecord): boolean
  readPath(entry: UnknownRecord, data: unknown): Path
  /** The message to send as it is. `undefined` for a stock message, which the plugin rewords. */
  readText(issue: Issue): string | undefined
  /** `text` is what `readText` gave. The door stops iterating when it reaches a limit. */
  translate(issue: Issue, text: string | undefined): Iterable<Finding>
}
