// AJV in either mode, and typebox 1.x, which answers like it.
import { isWithin, pointerSteps, valueIn } from '../problem/field-key.js'
import { cut, recordOf, textOf } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import { isUnion } from '../schema/index.js'
import type { Finding } from '../schema/index.js'
import { maxNames, maxPointerLength, pathIn } from './reader.js'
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
  const message = textOf(entry.message)
  const params = recordOf(entry.params)
  const keyword = keywordOf(textOf(entry.keyword) ?? 'custom', params)
  // Each of these sums up, or is summed up by, another error in the list.
  if (keyword === 'if' || entry.propertyName !== undefined) return []
  if (keyword === 'errorMessage' && Array.isArray(params.errors)) {
    const inner = params.errors.flatMap((error) => readAjv(recordOf(error), data) ?? [])
    return tidied(inner, data).map((finding) => ({ ...finding, text: message }))
  }

  const path = pathIn(data, pointerSteps(cut(entry.instancePath, maxPointerLength)))
  const named = propertyParams
    .map((name) => params[name])
    .find((names) => typeof names === 'string' || Array.isArray(names))
  // In JTD, the path of an unknown property has its name already.
  const names =
    named === undefined || params.error === 'additional' ? undefined : [named].flat().slice(0, maxNames)
  return (names?.map((name) => [...path, String(name)]) ?? [path]).map((place) => ({
    path: place,
    keyword,
    params,
    predicate: message
  }))
}

function keywordOf(keyword: string, params: UnknownRecord): string {
  if (keyword === 'boolean') return 'false schema'
  // In JTD, one keyword for each form stands for all that can be wrong with it.
  if (!/^(?:properties|optionalProperties|elements|values|discriminator)$/.test(keyword)) return keyword
  if (params.missingProperty !== undefined) return 'required'
  if (params.additionalProperty !== undefined) return 'additionalProperties'
  return params.type === undefined ? keyword : 'type'
}

/** What has to be read across the entries of one list. */
export function tidied(findings: Finding[], data: unknown): Finding[] {
  return withoutSubmittedValues(withoutBranchErrors(findings), data)
}

/** Under `$data`, the constant that a field must equal is what was sent beside it, often a password. */
function withoutSubmittedValues(findings: Finding[], data: unknown): Finding[] {
  const namesByValue = new Map<unknown, Map<unknown, string>>()
  return findings.map((finding) => {
    if (finding.keyword !== 'const' || typeof finding.params.allowedValue !== 'string') return finding
    const parent = recordOf(valueIn(data, finding.path.slice(0, -1)))
    const names =
      namesByValue.get(parent) ?? new Map(Object.entries(parent).map(([name, value]) => [value, name]))
    namesByValue.set(parent, names)
    const other = names.get(finding.params.allowedValue)
    return other === undefined ? finding : { ...finding, params: { $data: `1/${other}` } }
  })
}

/** A union's error follows those of its branches, and that of `contains` those of the items that it tried. */
function withoutBranchErrors(findings: Finding[]): Finding[] {
  const kept: Finding[] = []
  for (const finding of findings) {
    const sumsUp = (isUnion(finding) || finding.keyword === 'contains') && !finding.alternatives
    let start = kept.length
    while (sumsUp && start > 0 && isWithin(kept[start - 1]?.path ?? [], finding.path)) start--
    const inner = kept.splice(start)
    kept.push(
      inner.length > 0 && isUnion(finding)
        ? { ...finding, alternatives: alternativesOf(finding, inner) }
        : finding
    )
  }
  return kept
}

/** The errors of the branches, where they make one answer. */
function alternativesOf(union: Finding, inner: Finding[]): Finding[] | undefined {
  if (union.params.passingSchemas || inner.some(({ path }) => path.length > union.path.length))
    return undefined
  const alternatives = inner.filter(({ params }) => params.type !== 'null')
  return alternatives.length > 0 ? alternatives : undefined
}
