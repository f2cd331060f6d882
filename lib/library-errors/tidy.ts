// The steps that need a whole list of errors at once.
import { getValueAt, isWithin } from '../data/paths.js'
import { asRecord, asText } from '../data/values.js'
import { isUnionFinding } from '../problem/finding.js'
import type { Finding } from '../problem/finding.js'

/**
 * The first `count` entries. If that cuts through AJV's errors of a union's branches, the union's own error is kept
 * too, so that they are folded into it.
 */
export function takeEntries(entries: unknown[], count: number): unknown[] {
  // `entries` can be of a library's own subclass of `Array`, whose methods may do more than those of a list.
  const taken = Array.from({ length: Math.min(entries.length, count) }, (_, index) => entries[index])
  const last = entries.length > count && asText(asRecord(taken.at(-1)).instancePath)
  for (let index = entries.length - 1; last && index >= count; index--) {
    const { keyword, instancePath } = asRecord(entries[index])
    const sumsUp = keyword === 'anyOf' || keyword === 'oneOf' || keyword === 'contains'
    if (sumsUp && typeof instancePath === 'string' && isWithinPointer(last, instancePath))
      return [...taken, entries[index]]
  }
  return taken
}

function isWithinPointer(pointer: string, ancestor: string): boolean {
  return pointer === ancestor || (pointer[ancestor.length] === '/' && pointer.startsWith(ancestor))
}

export function tidyFindings(findings: Finding[], data: unknown): Finding[] {
  return hideSubmittedValues(dropSizesOfWrongTypes(foldBranchErrors(findings)), data)
}

/** Zod measures the length of a text that should have been a list, and would ask for more characters. */
function dropSizesOfWrongTypes(findings: Finding[]): Finding[] {
  const wrongTypes = new Set(
    findings.flatMap(({ keyword, path }) => (keyword === 'type' ? JSON.stringify(path) : []))
  )
  return findings.filter(
    ({ keyword, path }) =>
      !/^(?:min|max)(?:Length|Items)$/.test(keyword) || !wrongTypes.has(JSON.stringify(path))
  )
}

/**
 * With `$data`, AJV reports the other field's value as the constant, and that is often a password. Name the field
 * instead.
 */
function hideSubmittedValues(findings: Finding[], data: unknown): Finding[] {
  const namesByValue = new Map<unknown, Map<unknown, string>>()
  return findings.map((finding) => {
    if (finding.keyword !== 'const' || typeof finding.params.allowedValue !== 'string') return finding
    const parent = asRecord(getValueAt(data, finding.path.slice(0, -1)))
    const names =
      namesByValue.get(parent) ?? new Map(Object.entries(parent).map(([name, value]) => [value, name]))
    namesByValue.set(parent, names)
    const other = names.get(finding.params.allowedValue)
    return other === undefined ? finding : { ...finding, params: { $data: `1/${other}` } }
  })
}

/**
 * AJV lists the errors of a union's branches just before the union's own error, and likewise for `contains`. This
 * folds them into it.
 */
function foldBranchErrors(findings: Finding[]): Finding[] {
  const kept: Finding[] = []
  for (const finding of findings) {
    const sumsUp = (isUnionFinding(finding) || finding.keyword === 'contains') && !finding.alternatives
    let start = kept.length
    while (sumsUp && start > 0 && isWithin(kept[start - 1]?.path ?? [], finding.path)) start--
    const inner = kept.splice(start)
    kept.push(
      inner.length > 0 && isUnionFinding(finding)
        ? { ...finding, alternatives: listAlternatives(finding, inner) }
        : finding
    )
  }
  return kept
}

/** The branches' errors as alternatives, if all of them are about the union's own value. */
function listAlternatives(union: Finding, inner: Finding[]): Finding[] | undefined {
  if (union.params.passingSchemas || inner.some(({ path }) => path.length > union.path.length))
    return undefined
  const alternatives = inner.filter(({ params }) => params.type !== 'null')
  return alternatives.length > 0 ? alternatives : undefined
}
