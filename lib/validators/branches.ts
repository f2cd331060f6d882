// One answer for a union, from nothing but what each branch reported.
import type { Path } from '../problem/field-key.js'
import type { Finding } from '../schema/index.js'

const countOf = (keyword: string, findings: Finding[]): number =>
  findings.filter((finding) => finding.keyword === keyword).length

const idOf = ({ keyword, path }: Finding): string => JSON.stringify([keyword, path])

export function answerOfBranches(branches: Finding[][], path: Path): Finding[] {
  const ofRightKind = branches
    .filter((findings) => findings.some((finding) => finding.path.length > path.length))
    .sort(
      (one, other) =>
        countOf('enum', one) - countOf('enum', other) ||
        one.length - other.length ||
        countOf('required', one) - countOf('required', other)
    )
  const [closest] = ofRightKind
  if (closest) {
    const rivals = ofRightKind.filter((one) => countOf('enum', one) === countOf('enum', closest))
    return rivals.length > 1 ? amongRivals(closest, rivals, path) : closest
  }

  const alternatives = branches
    .flatMap((findings) => findings[0] ?? [])
    .filter(({ params }) => params.type !== 'null')
  return alternatives.length === 1 ? alternatives : [{ path, keyword: 'anyOf', params: {}, alternatives }]
}

/** No tag tells these apart, so what one of them needs is not the only way. */
function amongRivals(closest: Finding[], rivals: Finding[][], path: Path): Finding[] {
  const byId = rivals.map((findings) => new Map(findings.map((finding) => [idOf(finding), finding])))
  const isCommon = (finding: Finding): boolean => byId.every((findings) => findings.has(idOf(finding)))
  const common = closest.filter(isCommon).map((finding) => {
    if (finding.keyword !== 'enum') return finding
    const values = byId.flatMap((findings) => findings.get(idOf(finding))?.params.allowedValues)
    return { ...finding, params: { allowedValues: [...new Set(values)] } }
  })
  if (countOf('enum', common) > 0) return common

  const isAbsent = (finding: Finding): boolean =>
    finding.keyword === 'required' && finding.path.length === path.length + 1
  const needs = rivals.map((findings) => findings.filter((finding) => !isCommon(finding)))
  const lacking = needs.filter((findings) => findings.length > 0 && findings.every(isAbsent))
  if (lacking.length < 2 || lacking[0] !== needs[0]) return closest
  const missingProperties = lacking.map((findings) => findings.map((finding) => finding.path.at(-1)))
  return [{ path, keyword: 'anyOf', params: { missingProperties } }, ...common]
}
