// A finding while the walk is still running. It has a place, and gets its path only at the end.
import type { Path } from '../data/paths.js'
import type { FailedCheck, Finding } from '../problem/finding.js'
import type { SchemaObject } from './graph.js'
import type { Place } from './place.js'

/**
 * The properties on which a finding rests, such as those that an `if` tests, or the date with which another is
 * compared. If one of them is wrong itself, the finding may be false, and is dropped.
 */
interface Premise {
  place: Place
  /** Relative to `place`. */
  paths: Path[]
}

export interface PlacedFinding extends Finding {
  /** Two findings about one value have the same object here. */
  place: Place
  premises: Premise[] | undefined
}

export function createFinding(
  place: Place,
  { keyword, params }: FailedCheck,
  owner: SchemaObject | undefined
): PlacedFinding {
  return { place, path: [], keyword, params, owner, premises: undefined }
}

export function addPremise(finding: PlacedFinding, premise: Premise): void {
  finding.premises = [...(finding.premises ?? []), premise]
}

/** Gives each finding its path, and drops those that have a wrong premise. */
export function finishFindings(findings: PlacedFinding[]): PlacedFinding[] {
  for (const finding of findings) finding.path = finding.place.path
  if (!findings.some(({ premises }) => premises)) return findings

  const wrongPlaces = new Set<Place | undefined>(
    findings.flatMap(({ premises, place }) => (premises ? [] : place))
  )
  const isWrong = ({ place, paths }: Premise): boolean =>
    paths.some((path) => wrongPlaces.has(place.getRememberedAt(path)))
  const wrongPremises = new Set(
    [...new Set(findings.flatMap(({ premises }) => premises ?? []))].filter(isWrong)
  )
  return findings.filter(({ premises }) => !premises?.some((premise) => wrongPremises.has(premise)))
}
