// From a finding or a message to a sentence. This folder is entered only through this file.
import type { RequestPart } from '../problem/field-errors.js'
import type { Finding } from '../problem/finding.js'
import type { Field, FieldMessage, Locale, ProblemMessage } from './catalogue.js'
import { classify, hasMessage, revealsSecret } from './classify.js'
import { buildSentence, defaults } from './defaults.js'
import { chooseKey } from './fallbacks.js'

export { defaults }
export { classify as classifyFinding, classifyChoice } from './classify.js'
export { classifyFormat } from './formats.js'
export { builtIn } from './fallbacks.js'
export type { FieldMessage, JsonMistake, Locale, ProblemMessage } from './catalogue.js'

export function formatFieldMessage(locale: Locale, { key, facts }: FieldMessage, field: Field): string {
  const chosen = chooseKey(locale, key, facts) as typeof key
  const words = (locale[chosen] ?? defaults[key]) as string | ((facts: object, field: Field) => string)
  return typeof words === 'string' ? words : words(facts, field)
}

export function formatProblemMessage(locale: Locale, { key, facts }: ProblemMessage): string {
  const words = (locale[key] ?? defaults[key]) as string | ((facts: object) => string)
  return typeof words === 'string' ? words : words(facts)
}

const rejected: FieldMessage = { key: 'rejected', facts: {} }

/**
 * Whether a validator's own sentence lists secret allowed values. A schema's `errorMessage` is the app's choice,
 * and is trusted.
 */
function quotesSecret(text: string, { path, params, owner, isSecret }: Finding, part: RequestPart): boolean {
  const allowedValues = params.allowedValues ?? params.valids ?? params.types
  if (owner || !Array.isArray(allowedValues)) return false
  const listed = classify({ path, keyword: 'enum', params: { allowedValues } })
  const isQuoted = (value: unknown): boolean =>
    text.includes(JSON.stringify(String(value)).slice(1, -1)) || text.includes(String(value))
  return revealsSecret(listed, part, isSecret === true) && allowedValues.some(isQuoted)
}

/** The sentence for a finding. The app's own text wins over the locale's. */
export function describeFinding(finding: Finding, part: RequestPart, locale: Locale): string {
  const { keyword, path, title, text, predicate, isSecret = false } = finding
  const field = { part, path, title }
  if (text !== undefined)
    return quotesSecret(text, finding, part) ? formatFieldMessage(locale, rejected, field) : text
  // @fastify/multipart's keyword has an English message that the app cannot change.
  if (keyword === 'isFile' && locale !== defaults)
    return formatFieldMessage(locale, { key: 'file', facts: { types: ['file'] } }, field)
  // A custom keyword's own message is used, unless it is AJV's placeholder. It may be half a sentence or a whole one.
  if (predicate && !hasMessage(keyword) && !/^must pass ".*" keyword validation$/.test(predicate)) {
    return /^(?:must|should|is|has|does|cannot) /.test(predicate)
      ? buildSentence(field, predicate.replace(/\.$/, ''))
      : predicate
  }
  const message = locale === defaults ? classify(finding) : dropBlankOption(classify(finding))
  return formatFieldMessage(locale, revealsSecret(message, part, isSecret) ? rejected : message, field)
}

/** For "a URL, or an empty text", a person needs to hear only of the URL. */
function dropBlankOption(message: FieldMessage): FieldMessage {
  if (message.key !== 'either') return message
  const [only, other] = message.facts.options.filter(
    ({ facts }) => !('values' in facts && facts.values.every((value) => value === ''))
  )
  return only && !other ? only : message
}
