// Reads what a validator itself reported: AJV, TypeBox, Zod, Joi, or anything that answers like one of them.
import { pointerSteps } from '../problem/field-key.js'
import type { Path } from '../problem/field-key.js'
import { cut, isRecord, recordOf, textOf } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import { isUnion, isWithin, maxNames, maxPointerLength, pathIn, valueIn } from '../schema/finding.js'
import type { Finding } from '../schema/finding.js'
import { providerFindings, zodFindings } from './zod.js'

/** The list of errors in a validator's result, or else its message as a list of one. */
export function reportedEntries(result: unknown): unknown[] {
  if (Array.isArray(result)) return result as unknown[]
  if (!isRecord(result)) return [{ message: textOf(result), path: [] }]
  if (typeof result.validation === 'string' || isRecord(result.validation))
    return reportedEntries(result.validation)
  const list = [result.validation, result.details, result.issues, result.ajv && result.errors].find(
    Array.isArray
  )
  if (list) return list as unknown[]
  return [{ message: textOf(result.message), path: [] }]
}

export function reportedFindings(entries: unknown[], data: unknown): Finding[] {
  const findings = entries.flatMap((entry) =>
    isRecord(entry) ? read(entry, data) : [plain([], textOf(entry))]
  )
  return withoutSubmittedValues(findings.some(isUnion) ? withoutBranchErrors(findings) : findings, data)
}

/** Under AJV's `$data`, the constant that a field must equal is what was sent beside it, often a password. */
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

function plain(
  path: Path,
  text: string | undefined,
  keyword = 'custom',
  params: UnknownRecord = {}
): Finding {
  return { path, keyword, params, text }
}

function read(entry: UnknownRecord, data: unknown): Finding[] {
  if (Symbol.for('ZodFastifySchemaValidationError') in entry) return providerFindings(entry, data)
  if (typeof entry.instancePath === 'string') return readAjv(entry, entry.instancePath, data)

  // Zod's issues, Joi's details and Standard Schema's issues.
  const steps: unknown[] = Array.isArray(entry.path) ? entry.path : []
  const path = steps
    .map((step) => (isRecord(step) ? step.key : step))
    .map((key) => (typeof key === 'number' ? key : String(key)))
  if (typeof entry.code === 'string') return zodFindings(entry, path, data)
  const { value, ...params } = recordOf(entry.context)
  // Joi quotes the value that a pattern refused.
  const message = textOf(entry.message)?.replace(
    typeof value === 'string' ? ` with value "${value}"` : '',
    ''
  )
  return [plain(path, message, textOf(entry.type), params)]
}

/** TypeBox 0.34 gives no keyword, so these are told by their text. */
const typeboxKeywords = new Map([
  ['Expected required property', 'required'],
  ['Unexpected property', 'additionalProperties'],
  ['Expected union value', 'anyOf']
])

/** The params in which AJV and typebox 1.x name the property that an error is really about. */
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

function readAjv(entry: UnknownRecord, pointer: string, data: unknown): Finding[] {
  const message = textOf(entry.message)
  const params = recordOf(entry.params)
  const keyword = textOf(entry.keyword) ?? typeboxKeywords.get(message ?? '')
  // Each of these sums up, or is summed up by, another error in the list.
  if (keyword === 'if' || message === 'Expected all values to match' || entry.propertyName !== undefined)
    return []
  if (keyword === 'errorMessage' && Array.isArray(params.errors)) {
    return reportedFindings(params.errors, data).map((finding) => ({ ...finding, text: message }))
  }

  const path = pathIn(data, pointerSteps(cut(pointer, maxPointerLength)))
  if (keyword === undefined) {
    const isStock = message === undefined || /^(?:Expected|Required property|Unknown format)\b/.test(message)
    const fallback = message?.replace(/^Expected /, 'is not valid: expected ')
    return [isStock ? { path, keyword: 'schema', params, fallback } : plain(path, message)]
  }
  const named = propertyParams
    .map((name) => params[name])
    .find((names) => typeof names === 'string' || Array.isArray(names))
  const paths =
    named === undefined
      ? [path]
      : [named]
          .flat()
          .slice(0, maxNames)
          .map((name) => [...path, String(name)])
  return paths.map((place) => ({
    path: place,
    keyword: keyword === 'boolean' ? 'false schema' : keyword,
    params,
    fallback: message
  }))
}

/** A union's error follows those of its branches. It keeps them only where they make one answer. */
function withoutBranchErrors(findings: Finding[]): Finding[] {
  const kept: Finding[] = []
  for (const finding of findings) {
    const branchErrors: Finding[] = []
    while (isUnion(finding) && kept.length > 0 && isWithin(kept.at(-1)?.path ?? [], finding.path)) {
      branchErrors.unshift(kept.pop() as Finding)
    }
    kept.push(
      branchErrors.length > 0 ? { ...finding, alternatives: ownAlternatives(finding, branchErrors) } : finding
    )
  }
  return kept
}

function ownAlternatives(union: Finding, branchErrors: Finding[]): Finding[] | undefined {
  if (union.params.passingSchemas || branchErrors.some(({ path }) => path.length > union.path.length))
    return undefined
  const alternatives = branchErrors.filter(({ params }) => params.type !== 'null')
  return alternatives.length > 0 ? alternatives : undefined
}
