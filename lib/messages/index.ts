// From a finding or a message to a sentence. This folder is entered only through this file.
import { asText } from '../data/values.js'
import type { RequestPart } from '../problem/field-errors.js'
import type { Finding } from '../problem/finding.js'
import type { Field, FieldMessage, Locale, ProblemMessage } from './catalogue.js'
import { classify, hasMessage, revealsSecret } from './classify.js'
import { buildSentence, defaults } from './defaults.js'
import { chooseKey } from './fallbacks.js'

export { defaults }
export { classify as classifyFinding, classifyChoice, hasMessage } from './classify.js'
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

const minKeyLength = 8

const rejected: FieldMessage = { key: 'rejected', facts: {} }

/**
 * Whether a validator's sentence has a secret allowed value. One that is long enough to be a key counts anywhere, and a
 * short one where it is quoted or listed. A schema's `errorMessage` is certainly the app's, and is trusted.
 */
function quotesSecret(text: string, { path, params, owner, isSecret }: Finding, part: RequestPart): boolean {
  const allowedValues: unknown = params.allowedValues ?? params.valids ?? params.types
  if (owner || !Array.isArray(allowedValues)) return false
  const listed = classify({ path, keyword: 'enum', params: { allowedValues } })
  if (!revealsSecret(listed, part, isSecret === true)) return false

  const values = allowedValues.filter((value) => typeof value === 'string' || typeof value === 'number')
  const list = values.join(', ')
  const forms = values.flatMap((value) => {
    if (typeof value === 'number') return value >= 1000 ? String(value) : []
    // A library may escape a key's other signs.
    const runs = [value, ...value.split(/[^\w-]/)].filter((run) => run.length >= minKeyLength)
    return [...runs, `"${value}"`, `'${value}'`, `[${value}`, `${value}]`]
  })
  if (values.length > 1) forms.push(list, values.join(' | '))
  return (
    list !== '' &&
    (text.endsWith(` ${list}`) || [`: ${list}`, `：${list}`, ...forms].some((form) => text.includes(form)))
  )
}

const wholeBody: Field = { part: 'body', path: [] }

/** Whether a finding from outside has the facts that its message needs. Without them it would say "at least undefined". */
export function canDescribe(finding: Finding): boolean {
  try {
    const message = classify(finding)
    const { values } = message.facts as { values?: unknown[] }
    if (values?.length && values.every((value) => typeof value === 'string')) return true
    const { limit = 0 } = message.facts as { limit?: unknown }
    const isNumber = Number.isFinite(limit)
    const isLimit = /(?:imum|^multipleOf|est|^after|^before)$/.test(message.key)
      ? isNumber || typeof limit === 'bigint' || asText(limit) !== undefined
      : isNumber
    return (
      isLimit && !/\b(?:undefined|NaN)\b|\[object /.test(formatFieldMessage(defaults, message, wholeBody))
    )
  } catch {
    return false
  }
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
