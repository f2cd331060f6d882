// Gives one answer for a Zod union, from the errors of its branches. schema-walk/unions/ does the same job where
// there is a JSON Schema to read.
import type { Path } from '../data/paths.js'
import type { Finding } from '../problem/finding.js'
import type { Issue } from './reader.js'

const countKeyword = (keyword: string, findings: Finding[]): number =>
  findings.filter((finding) => finding.keyword === keyword).length

/** Each union around a finding compares it again, so its id is written once. */
const ids = new WeakMap<Finding, string>()

function identify(finding: Finding): string {
  if (!ids.has(finding)) ids.set(finding, JSON.stringify([finding.keyword, finding.path]))
  return ids.get(finding) as string
}

/** `branches` has the issues of each branch, whose paths start at `base`. */
export function readUnion({ path, readInner }: Issue, branches: unknown[][], base: Path): Finding[] {
  // The shortest come first, so that a branch with very many issues leaves room for the others.
  const read = new Map(
    branches
      .toSorted((one, other) => one.length - other.length)
      .map((issues) => [issues, readInner(issues, base)])
  )
  const findings = branches.map((issues) => read.get(issues))
  // A branch that was not read may be the one that was meant, so then none is blamed.
  return findings.every((branch) => branch !== undefined)
    ? chooseAmongBranches(findings, path)
    : [{ path, keyword: 'anyOf', params: {} }]
}

function chooseAmongBranches(branches: Finding[][], path: Path): Finding[] {
  // A branch with an error further in has accepted the value's type. The closest has the fewest wrong literals, which
  // are most likely tags, and then the fewest errors.
  const ofRightKind = branches
    .filter((findings) => findings.some((finding) => finding.path.length > path.length))
    .sort(
      (one, other) =>
        countKeyword('enum', one) - countKeyword('enum', other) ||
        one.length - other.length ||
        countKeyword('required', one) - countKeyword('required', other)
    )
  const [closest] = ofRightKind
  if (closest) {
    const rivals = ofRightKind.filter((one) => countKeyword('enum', one) === countKeyword('enum', closest))
    return rivals.length > 1 ? mergeRivals(closest, rivals, path) : closest
  }

  const alternatives = branches
    .flatMap((findings) => findings[0] ?? [])
    .filter(({ params }) => params.type !== 'null')
  return alternatives.length === 1 ? alternatives : [{ path, keyword: 'anyOf', params: {}, alternatives }]
}

/** No tag tells these branches apart. So report what all of them need, and offer the rest as a choice. */
function mergeRivals(closest: Finding[], rivals: Finding[][], path: Path): Finding[] {
  const byId = rivals.map((findings) => new Map(findings.map((finding) => [identify(finding), finding])))
  const isCommon = (finding: Finding): boolean => byId.every((findings) => findings.has(identify(finding)))
  const common = closest.filter(isCommon).map((finding) => {
    if (finding.keyword !== 'enum') return finding
    const values = byId.flatMap((findings) => findings.get(identify(finding))?.params.allowedValues)
    return { ...finding, params: { allowedValues: [...new Set(values)] } }
  })
  if (countKeyword('enum', common) > 0) return common

  const isAbsent = (finding: Finding): boolean =>
    finding.keyword === 'required' && finding.path.length === path.length + 1
  const needs = rivals.map((findings) => findings.filter((finding) => !isCommon(finding)))
  const lacking = needs.filter((findings) => findings.length > 0 && findings.every(isAbsent))
  if (lacking.length < 2 || lacking[0] !== needs[0]) return closest
  const missingProperties = lacking.map((findings) => findings.map((finding) => finding.path.at(-1)))
  return [{ path, keyword: 'anyOf', params: { missingProperties } }, ...common]
}
