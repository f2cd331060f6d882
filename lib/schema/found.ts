// A finding while the walk still has it.
import type { Path } from '../problem/field-key.js'
import type { Fault, Finding } from './finding.js'
import type { SchemaObject } from './graph.js'
import type { Place } from './place.js'

/** The properties of a value that chose a branch for it. */
interface Basis {
  place: Place
  paths: Path[]
}

export interface Found extends Finding {
  /** Two findings about one value have the same object here. */
  place: Place
  restsOn: Basis[] | undefined
}

const unplaced: Path = []

/** With every member, so that all findings have one shape. */
export function foundAt(place: Place, { keyword, params }: Fault, owner: SchemaObject | undefined): Found {
  return {
    place,
    path: unplaced,
    keyword,
    params,
    owner,
    title: undefined,
    text: undefined,
    predicate: undefined,
    alternatives: undefined,
    labels: undefined,
    isSecret: undefined,
    restsOn: undefined
  }
}

export function restOn(finding: Found, basis: Basis): void {
  finding.restsOn = finding.restsOn?.concat(basis) ?? [basis]
}

/** The findings with their paths, less those that rest on a value which is itself wrong. */
export function finished(findings: Found[]): Found[] {
  for (const finding of findings) finding.path = finding.place.path
  if (!findings.some(({ restsOn }) => restsOn)) return findings
  const wrong = new Set<Place | undefined>(findings.flatMap(({ restsOn, place }) => (restsOn ? [] : place)))
  const bases = new Set(findings.flatMap(({ restsOn }) => restsOn ?? []))
  for (const basis of bases)
    if (!basis.paths.some((path) => wrong.has(basis.place.rememberedAt(path)))) bases.delete(basis)
  return findings.filter(({ restsOn }) => !restsOn?.some((basis) => bases.has(basis)))
}
