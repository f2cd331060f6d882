// To a person, a blank input is a missing one. Under a locale, a blank field that is required is called so.
import { deepCopy } from '../data/copy.js'
import { getValueAt } from '../data/paths.js'
import { asRecord } from '../data/values.js'
import type { Finding } from '../problem/finding.js'
import type { Recheck } from './checked-part.js'
import { toFieldKey } from './field-error.js'
import { unwrapField } from './multipart.js'

/** These keywords refuse the field's name, whatever was typed into it. */
const nameKeywords = /^(?:(?:additional|unevaluated)Properties|propertyNames|false schema)$/

/** Whether a field is required can depend on other fields, so the value is checked again without its blanks. */
export function treatBlanksAsMissing(findings: Finding[], sent: unknown, recheck: Recheck): Finding[] {
  const blanks = new Set(findings.filter((finding) => isAboutBlank(finding, sent)))
  if (blanks.size === 0) return findings

  const withoutBlanks = recheck(() => {
    const copy = deepCopy(sent)
    for (const { path } of blanks) delete asRecord(getValueAt(copy, path.slice(0, -1)))[String(path.at(-1))]
    return copy
  })
  const missing = new Map<string, Finding>()
  for (const finding of withoutBlanks ?? [])
    if (/^(?:required|dependencies|dependentRequired)$/.test(finding.keyword))
      missing.set(toFieldKey(finding.path), finding)

  const replaced = findings.map((finding) => {
    const asMissing = blanks.has(finding) && missing.get(toFieldKey(finding.path))
    if (!asMissing) return finding
    asMissing.text ??= finding.text
    return asMissing
  })
  return [...new Set(replaced)]
}

function isAboutBlank({ path, keyword }: Finding, sent: unknown): boolean {
  const value = unwrapField(getValueAt(sent, path))
  return typeof value === 'string' && value.trim() === '' && path.length > 0 && !nameKeywords.test(keyword)
}
