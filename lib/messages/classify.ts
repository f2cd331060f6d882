// Decides which message a finding gets, and with which facts. This step is the same for every language.
import { asText } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import type { RequestPart } from '../problem/field-errors.js'
import type { Finding } from '../problem/finding.js'
import type { FieldFacts, FieldMessage } from './catalogue.js'
import { classifyFormat } from './formats.js'
import { limitMessages } from './limits.js'

type Classifier = (params: UnknownRecord, finding: Finding) => FieldMessage

const message = <Key extends keyof FieldFacts>(key: Key, facts: FieldFacts[Key]): FieldMessage =>
  ({ key, facts }) as FieldMessage
const plain =
  (key: keyof FieldFacts): Classifier =>
  () =>
    ({ key, facts: {} }) as FieldMessage
const limit =
  (key: keyof FieldFacts): Classifier =>
  (params) =>
    ({ key, facts: { limit: params.limit } }) as FieldMessage
/** Zod and its like use the same keywords for a date's limit as for a number's. */
const bound =
  (key: keyof FieldFacts, dateKey: keyof FieldFacts): Classifier =>
  (params, finding) =>
    limit(/^\d{4}-\d\d/.test(asText(params.limit) ?? '') ? dateKey : key)(params, finding)
/** A schema whose lower and upper limit are equal asks for an exact size. */
const size =
  (side: 'min' | 'max', of: 'Length' | 'Items' | 'Properties'): Classifier =>
  ({ limit: count }, { owner }) =>
    owner && owner[`min${of}`] === owner[`max${of}`] && owner[`min${of}`] === count
      ? message(`exact${of}`, { limit: count as number, side })
      : message(`${side}${of}`, { limit: count as number })
const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : [value])
const groupsOf = (value: unknown): string[][] => listOf(value).map((group) => listOf(group).map(String))

/** A message about a nullable field does not offer `null`. */
function withoutNull<Value>(values: Value[], nothing: unknown): Value[] {
  return values.length > 1 ? values.filter((value) => value !== nothing) : values
}

/** Libraries have their own names for some types. */
const typeAliases = new Map(
  Object.entries({ record: 'object', tuple: 'array', int: 'integer', blob: 'file' })
)

const typeMessages = new Map<
  unknown,
  'number' | 'integer' | 'boolean' | 'text' | 'list' | 'object' | 'file' | 'anyDate'
>([
  ['number', 'number'],
  ['integer', 'integer'],
  ['bigint', 'integer'],
  ['boolean', 'boolean'],
  ['string', 'text'],
  ['array', 'list'],
  ['object', 'object'],
  ['file', 'file'],
  ['date', 'anyDate']
])

const type: Classifier = (params) => {
  const types = withoutNull(String(params.type).split(','), 'null').map(
    (name) => typeAliases.get(name) ?? name
  )
  if (types[0] === 'never') return message('notAllowed', {})
  return message((types.length === 1 && typeMessages.get(types[0])) || 'type', { types })
}

/** A locale lists at most this many choices beside a field. */
const maxListed = 6

export function classifyChoice(given: unknown[], labels?: string[]): FieldMessage {
  const values = withoutNull(given, null)
  if (values.length === 0) return message('notAllowed', {})
  const isListable =
    values.length <= maxListed &&
    (labels !== undefined || values.every((value) => asText(value) ?? Number.isFinite(value)))
  const key = values.length === 1 && values[0] === true ? 'checked' : isListable ? 'choice' : 'manyChoices'
  return message(key, { values, choices: isListable ? (labels ?? values.map(String)) : [] })
}

/** Zod gives both: its own label for the format as `format`, and the format's name as `name`. */
const format: Classifier = ({ name, format: given }) =>
  classifyFormat(String(name ?? given), name === undefined ? undefined : String(given))

/** Where a union's branches have two limits of one kind, only the looser needs saying. */
function dropStricterLimits(options: FieldMessage[]): FieldMessage[] {
  const isLooser = (one: FieldMessage, other: FieldMessage): boolean => {
    const side = one.key === other.key && limitMessages[one.key]?.side
    if (!side || !('limit' in one.facts && 'limit' in other.facts)) return false
    const difference = Number(one.facts.limit) - Number(other.facts.limit)
    return side === 'upper' ? difference > 0 : difference < 0
  }
  return options.filter((option) => !options.some((other) => isLooser(other, option)))
}

/** Several exact sizes, as those of tuples, are said as the one limit that the value broke. */
function mergeExactSizes(options: FieldMessage[]): FieldMessage[] {
  return options.map((option) => {
    const { key, facts } = option
    const isOneOfSeveral = 'side' in facts && options.some((other) => other !== option && other.key === key)
    return isOneOfSeveral ? ({ key: key.replace('exact', facts.side), facts } as FieldMessage) : option
  })
}

const union: Classifier = (
  { matches, passingSchemas, missingProperties, exclusiveProperties, forbiddenProperties },
  { alternatives, labels: titles }
) => {
  const groups = groupsOf(exclusiveProperties ?? missingProperties)
  if (exclusiveProperties)
    return titles ? message('onlyOneOf', { groups, titles }) : message('onlyOne', { groups })
  if (forbiddenProperties) return message('forbidden', { names: forbiddenProperties as string[] })
  if (matches || passingSchemas) return message('manyForms', {})
  if (missingProperties)
    return titles ? message('oneRequiredOf', { groups, titles }) : message('oneRequired', { groups })
  const options = dropStricterLimits(mergeExactSizes(alternatives?.map(classify) ?? []))
  const values = options.map(({ facts }) => ('values' in facts ? facts.values : undefined))
  if (options.length === 0) return message('noForm', {})
  if (!values.includes(undefined)) return classifyChoice(values.flat())
  return options.length === 1 ? (options[0] as FieldMessage) : message('either', { options })
}

const requiredWith: Classifier = ({ property }) => message('requiredWith', { other: String(property) })

/**
 * Picks the message for each keyword, from the `params` that the walk or a library's reader gave. A keyword that
 * has no row here, such as an app's own, keeps its validator's message.
 */
const classifiers = new Map<string, Classifier>(
  Object.entries({
    type,
    const: ({ allowedValue }) => classifyChoice([allowedValue]),
    enum: ({ allowedValues }, { labels }) => classifyChoice(listOf(allowedValues), labels),
    required: plain('required'),
    dependencies: requiredWith,
    dependentRequired: requiredWith,
    minimum: bound('minimum', 'earliest'),
    maximum: bound('maximum', 'latest'),
    exclusiveMinimum: bound('exclusiveMinimum', 'after'),
    exclusiveMaximum: bound('exclusiveMaximum', 'before'),
    multipleOf: ({ multipleOf }) => message('multipleOf', { limit: multipleOf as number }),
    minLength: size('min', 'Length'),
    maxLength: size('max', 'Length'),
    pattern: (params, { owner }) => {
      const [pattern, example] = [String(params.pattern), asText(listOf(owner?.examples)[0])]
      return example ? message('patternWithExample', { pattern, example }) : message('pattern', { pattern })
    },
    format,
    formatMinimum: limit('earliest'),
    formatMaximum: limit('latest'),
    formatExclusiveMinimum: limit('after'),
    formatExclusiveMaximum: limit('before'),
    minItems: size('min', 'Items'),
    maxItems: size('max', 'Items'),
    items: limit('maxItems'),
    additionalItems: limit('maxItems'),
    unevaluatedItems: limit('maxItems'),
    uniqueItems: plain('uniqueItems'),
    contains: ({ minContains = 1, maxContains }) =>
      maxContains === undefined
        ? message('minContains', { limit: Number(minContains) })
        : message('containsBetween', { min: Number(minContains), max: Number(maxContains) }),
    minProperties: size('min', 'Properties'),
    maxProperties: size('max', 'Properties'),
    additionalProperties: plain('notAllowed'),
    unevaluatedProperties: plain('notAllowed'),
    'false schema': plain('notAllowed'),
    propertyNames: plain('badName'),
    not: ({ forbiddenProperties: names }) =>
      names ? message('forbidden', { names: names as string[] }) : message('rejected', {}),
    anyOf: union,
    oneOf: union,
    discriminator: plain('unknownForm'),
    unacceptable: plain('unacceptable')
  } satisfies Record<string, Classifier>)
)

export function hasMessage(keyword: string): boolean {
  return classifiers.has(keyword)
}

/** The message for each keyword whose limit is another field, and whether the two may be equal. */
const comparisons = new Map<string, ['tooEarly' | 'tooLate' | 'tooSmall' | 'tooLarge', boolean]>([
  ['formatMinimum', ['tooEarly', true]],
  ['formatExclusiveMinimum', ['tooEarly', false]],
  ['formatMaximum', ['tooLate', true]],
  ['formatExclusiveMaximum', ['tooLate', false]],
  ['minimum', ['tooSmall', true]],
  ['exclusiveMinimum', ['tooSmall', false]],
  ['maximum', ['tooLarge', true]],
  ['exclusiveMaximum', ['tooLarge', false]]
])

/** With `$data`, the limit is another field's value. The message names that field, and never its value. */
function compareWithField(keyword: string, pointer: string): FieldMessage {
  const other = pointer.split('/').at(-1) ?? ''
  const comparison = comparisons.get(keyword)
  if (comparison) return message(comparison[0], { other, isInclusive: comparison[1] })
  return message(keyword === 'const' ? 'sameAs' : 'disagrees', { other })
}

export function classify(finding: Finding): FieldMessage {
  const { keyword, params } = finding
  if (finding.message) return finding.message as FieldMessage
  if (typeof params.$data === 'string') return compareWithField(keyword, params.$data)
  return (
    classifiers.get(keyword)?.(params, finding) ?? message('invalid', { expected: asText(params.expected) })
  )
}

/**
 * Whether a message would list allowed values that may be a key or a token: those of a secret field, of a header,
 * or the one allowed value of a path or query parameter.
 */
export function revealsSecret({ key, facts }: FieldMessage, part: RequestPart, isSecret: boolean): boolean {
  if (key === 'either') {
    // A constant that stands beside numbers is a word such as "all". It is shown as it would be in a body.
    const takesNumbers = facts.options.some(
      (option) =>
        option.key === 'number' || option.key === 'integer' || limitMessages[option.key]?.on === 'number'
    )
    return facts.options.some((option) =>
      revealsSecret(option, takesNumbers && part !== 'headers' ? 'body' : part, isSecret)
    )
  }
  // A validator's own description of what it expected can quote a value.
  const mayQuoteValue = key === 'invalid' && /["'\d]/.test(facts.expected ?? facts.stock ?? '')
  const count = 'values' in facts ? facts.values.length : Number(mayQuoteValue)
  return count > 0 && (isSecret || part === 'headers' || (part !== 'body' && count === 1))
}
