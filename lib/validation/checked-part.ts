// One part of a request (its body, query, params or headers), with what its validator said about it.
import type { FastifyRequest } from 'fastify'
import { isWithin } from '../data/paths.js'
import type { Path } from '../data/paths.js'
import { listEntries, readEntries } from '../library-errors/index.js'
import type { RequestPart } from '../problem/field-errors.js'
import type { Finding, Inspection } from '../problem/finding.js'
import type { InspectOptions, PreparedSchema } from '../schema-walk/index.js'

export interface CheckedPart {
  request: FastifyRequest
  part: RequestPart
  /** The value as the client sent it, as far as that is known. */
  sent: unknown
  /** The value as AJV's coercion, defaults and removal left it. `undefined` if they cannot have mattered. */
  changed: unknown
  /** What the validator returned or threw. `undefined` for an `$async` schema that Fastify never ran. */
  verdict: unknown
  /** The values came as text: in a path, a query, headers or a form. */
  isText: boolean
  maxFindings: number
}

/** Finds the errors of a variant of the part, which `createValue` makes. `undefined` if they cannot all be found. */
export type Recheck = (createValue: () => unknown) => Finding[] | undefined

/** The validator's own errors, as findings. */
export function readVerdict(
  { verdict, sent, maxFindings }: CheckedPart,
  schema?: PreparedSchema
): Inspection {
  if (!verdict) return { findings: [], isComplete: true }
  // More entries are read than can be sent, because the errors of a union's branches are folded into one finding.
  const { findings, isComplete } = readEntries(listEntries(verdict), sent, maxFindings * 5 + 100)
  return { findings: schema?.markSecrets(findings) ?? findings, isComplete }
}

/** The place of the validator's first error. */
export function findFirstPath(refused: CheckedPart): Path {
  return readVerdict(refused).findings[0]?.path ?? []
}

export function toInspectOptions(refused: CheckedPart, asSent = false): InspectOptions {
  return {
    maxFindings: refused.maxFindings,
    isText: refused.isText,
    asSent,
    findFocus: () => findFirstPath(refused)
  }
}

/** Those of the validator's findings about whose place the walk has said nothing. */
export function listUnexplained(reported: Finding[], walked: Finding[]): Finding[] {
  // A value of the wrong type also explains every error beneath it.
  const explains = ({ path, keyword }: Finding, place: Path): boolean =>
    isWithin(path, place) || (keyword === 'type' && isWithin(place, path))
  return reported.filter(({ path }) => !walked.some((finding) => explains(finding, path)))
}
