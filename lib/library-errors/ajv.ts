// Reads AJV's errors, for JSON Schema and for JTD, and those of typebox 1.x, which have the same form.
import { formatKey, getValueAt, isWithin, parsePointer } from '../data/paths.js'
import { asRecord, asText, truncate } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { isUnionFinding } from '../problem/finding.js'
import type { Finding } from '../problem/finding.js'
import { maxNames, maxPointerLength, resolveSteps } from './reader.js'
import type { Reader } from './reader.js'

/** The params that name the property that an error is really about. */
const propertyParams = [
  'missingProperty',
  'additionalProperty',
  'unevaluatedProperty',
  'propertyName',
  'tag',
  'requiredProperties',
  'additionalProperties',
  'unevaluatedProperties',
  'propertyNames'
]

export const readAjv: Reader = (entry, data) => {
  if (typeof entry.instancePath !== 'string') return undefined
  const message = asText(entry.message)
  const params = asRecord(entry.params)
  const keyword = normalizeKeyword(asText(entry.keyword) ?? 'custom', params)
  // These only repeat another error in the list: that of the `then` or `else`, or that of `propertyNames`.
  if (keyword === 'if' || entry.propertyName !== undefined) return []
  if (keyword === 'errorMessage' && Array.isArray(params.errors)) {
    const inner = params.errors.flatMap((error) => readAjv(asRecord(error), data) ?? [])
    return tidyFindings(inner, data).map((finding) => ({ ...finding, text: message }))
  }

  const path = resolveSteps(data, parsePointer(truncate(entry.instancePath, maxPointerLength)))
  const named = propertyParams
    .map((name) => params[name])
    .find((names) => typeof names === 'string' || Array.isArray(names))
  // In JTD, the path of an unknown property already ends with its name.
  const names =
    named === undefined || params.error === 'additional' ? undefined : [named].flat().slice(0, maxNames)
  return (names?.map((name) => [...path, String(name)]) ?? [path]).map((place) => ({
    path: place,
    keyword,
    params,
    predicate: message
  }))
}

function normalizeKeyword(keyword: string, params: UnknownRecord): string {
  if (keyword === 'boolean') return 'false schema'
  // JTD has one keyword for each form of schema, and only the params say what is wrong.
  if (!/^(?:properties|optionalProperties|elements|values|discriminator)$/.test(keyword)) return keyword
  if (params.missingProperty !== undefined) return 'required'
  if (params.additionalProperty !== undefined) return 'additionalProperties'
  return params.type === undefined ? keyword : 'type'
}

/** The steps that need all findings of a list at once. */
export function tidyFindings(findings: Finding[], data: unknown): Finding[] {
  return hideSubmittedValues(dropSizesOfWrongTypes(foldBranchErrors(findings)), data)
}

/** Zod measures the length of a text that should have been a list, and would ask for more characters. */
function dropSizesOfWrongTypes(findings: Finding[]): Finding[] {
  const wrongTypes = new Set(
    findings.flatMap(({ keyword, path }) => (keyword === 'type' ? formatKey(path, maxPointerLength) : []))
  )
  return findings.filter(
    ({ keyword, path }) =>
      !/^(?:min|max)(?:Length|Items)$/.test(keyword) || !wrongTypes.has(formatKey(path, maxPointerLength))
  )
}

/**
 * The first `count` entries. If that cuts through the errors of a union's branches, the union's own error is kept too,
 * so that they are folded into it.
 */
export function takeEntries(entries: unknown[], count: number): unknown[] {
  const { instancePath: last } = asRecord(entries[count - 1])
  if (typeof last !== 'string') return entries.slice(0, count)
  const enclosing = entries.slice(count).filter((entry) => {
    const { keyword, instancePath } = asRecord(entry)
    return (
      /^(?:anyOf|oneOf|contains)$/.test(String(keyword)) && `${last}/`.startsWith(`${String(instancePath)}/`)
    )
  })
  return [...entries.slice(0, count), ...enclosing.slice(-1)]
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
