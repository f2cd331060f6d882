// Tells whether the findings of different branches say the same.
import type { Finding } from '../../problem/finding.js'
import type { Place } from '../place.js'
import type { PlacedFinding } from '../placed-finding.js'

/** All findings of one check share their `params`, which can hold a long list of values. So each is serialized once. */
const serializedParams = new WeakMap<object, string>()

function serializeParams({ params }: Finding): string {
  let json = serializedParams.get(params)
  if (json === undefined) {
    json = JSON.stringify(params, (_name, value: unknown) =>
      typeof value === 'bigint' ? String(value) : value
    )
    serializedParams.set(params, json)
  }
  return json
}

function isSameCheck(one: Finding, other: Finding): boolean {
  if (one.keyword !== other.keyword) return false
  if (one.params !== other.params && serializeParams(one) !== serializeParams(other)) return false
  const [mine, theirs] = [one.alternatives, other.alternatives]
  if (mine === theirs) return true
  return (
    mine !== undefined &&
    mine.length === theirs?.length &&
    mine.every((option, index) => isSameCheck(option, theirs[index] as Finding))
  )
}

export function areSameCheck(findings: PlacedFinding[]): boolean {
  return findings.every((finding) => isSameCheck(finding, findings[0] as PlacedFinding))
}

/** Findings by their place, with each check of a place once. */
class FindingSet {
  readonly #byPlace = new Map<Place, PlacedFinding[]>()
  readonly findings: PlacedFinding[] = []

  constructor(findings: PlacedFinding[]) {
    for (const finding of findings) {
      if (this.has(finding)) continue
      this.#byPlace.set(finding.place, [...(this.#byPlace.get(finding.place) ?? []), finding])
      this.findings.push(finding)
    }
  }

  has(finding: PlacedFinding): boolean {
    return this.#byPlace.get(finding.place)?.some((other) => isSameCheck(other, finding)) === true
  }
}

/** The findings that every list has, and the rest of each list. */
export function splitCommon(lists: PlacedFinding[][]): { common: PlacedFinding[]; rest: PlacedFinding[][] } {
  if (lists.length < 2) return { common: lists[0] ?? [], rest: [[]] }
  const sets = lists.map((findings) => new FindingSet(findings))
  const common = new FindingSet(
    sets[0]?.findings.filter((finding) => sets.every((set) => set.has(finding))) ?? []
  )
  return {
    common: common.findings,
    rest: sets.map(({ findings }) => findings.filter((finding) => !common.has(finding)))
  }
}
