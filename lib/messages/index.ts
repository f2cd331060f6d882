// From a finding to a sentence.
import type { RequestPart } from '../problem/field-errors.js'
import type { Finding } from '../schema/index.js'
import { fallbacks } from './catalogue.js'
import type { Field, FieldMessage, Locale, ProblemMessage } from './catalogue.js'
import { classify, hasMessage, namesSecret } from './classify.js'
import { defaults, sentence } from './defaults.js'

export { defaults }
export type { FieldMessage, JsonFault, Locale, ProblemMessage } from './catalogue.js'

export function say(catalogue: Locale, { key, facts }: FieldMessage, field: Field): string {
  const older = key in fallbacks ? catalogue[fallbacks[key as keyof typeof fallbacks]] : undefined
  const words = (catalogue[key] ?? older ?? defaults[key]) as
    string | ((facts: object, field: Field) => string)
  return typeof words === 'string' ? words : words(facts, field)
}

export function tell(catalogue: Locale, { key, facts }: ProblemMessage): string {
  const words = (catalogue[key] ?? defaults[key]) as string | ((facts: object) => string)
  return typeof words === 'string' ? words : words(facts)
}

const rejected: FieldMessage = { key: 'rejected', facts: {} }

/** A validator's own sentence, in any language, can list the allowed values. An `errorMessage` is the app's. */
function quotesSecret(text: string, { path, params, owner, isSecret }: Finding, part: RequestPart): boolean {
  const allowedValues = params.allowedValues ?? params.valids ?? params.types
  if (owner || !Array.isArray(allowedValues)) return false
  const listed = classify({ path, keyword: 'enum', params: { allowedValues } })
  const isQuoted = (value: unknown): boolean =>
    text.includes(JSON.stringify(String(value)).slice(1, -1)) || text.includes(String(value))
  return namesSecret(listed, part, isSecret === true) && allowedValues.some(isQuoted)
}

export function sentenceFor(finding: Finding, part: RequestPart, catalogue: Locale): string {
  const { keyword, path, title, text, predicate, isSecret = false } = finding
  const field = { part, path, title }
  if (text !== undefined) return quotesSecret(text, finding, part) ? say(catalogue, rejected, field) : text
  if (predicate && !hasMessage(keyword) && !/^must pass ".*" keyword validation$/.test(predicate)) {
    return /^(?:must|should|is|has|does|cannot) /.test(predicate)
      ? sentence(field, predicate.replace(/\.$/, ''))
      : predicate
  }
  const message = classify(finding)
  return say(catalogue, namesSecret(message, part, isSecret) ? rejected : message, field)
}
