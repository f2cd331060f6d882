// Which message a finding gets, and with which facts. The same in every language.
import type { RequestPart } from '../problem/field-errors.js'
import { textOf } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import type { Finding } from '../schema/index.js'
import type { FieldFacts, FieldMessage } from './catalogue.js'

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
/** Zod and its like bound a date as they bound a number. */
const bound =
  (key: keyof FieldFacts, dateKey: keyof FieldFacts): Classifier =>
  (params, finding) =>
    limit(/^\d{4}-\d\d/.test(textOf(params.limit) ?? '') ? dateKey : key)(params, finding)
const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : [value])
const groupsOf = (value: unknown): string[][] => listOf(value).map((group) => listOf(group).map(String))

/** A nullable field is described by what it holds when it is not null. */
function withoutNull<Value>(values: Value[], nothing: unknown): Value[] {
  return values.length > 1 ? values.filter((value) => value !== nothing) : values
}

const type: Classifier = (params) => {
  const types = withoutNull(String(params.type).split(','), 'null')
  const [only] = types.length === 1 ? types : []
  return message(only === 'number' || only === 'integer' || only === 'boolean' ? only : 'type', { types })
}

const maxListed = 6

function choice(given: unknown[], labels?: string[]): FieldMessage {
  const values = withoutNull(given, null)
  if (values.length === 0) return message('notAllowed', {})
  const isListable =
    values.length <= maxListed &&
    (labels !== undefined || values.every((value) => textOf(value) ?? Number.isFinite(value)))
  const key = values.length === 1 && values[0] === true ? 'checked' : isListable ? 'choice' : 'manyChoices'
  return message(key, { values, choices: isListable ? (labels ?? values.map(String)) : [] })
}

const formatKeys: [
  RegExp,
  keyof FieldFacts & ('email' | 'url' | 'date' | 'time' | 'dateTime' | 'hostname' | 'ipAddress')
][] = [
  [/^(?:idn-)?email$/, 'email'],
  [/^(?:url|[ui]ri)$/, 'url'],
  [/^date$/, 'date'],
  [/^(?:iso-)?time$/, 'time'],
  [/^(?:iso-)?date-?time$/, 'dateTime'],
  [/^(?:idn-)?hostname$/, 'hostname'],
  [/^ipv[46]$/, 'ipAddress']
]

/** Zod's `format` is its own label, and `name` the format's. */
const format: Classifier = (params) => {
  const name = String(params.name ?? params.format)
  const [, key = 'format'] = formatKeys.find(([pattern]) => pattern.test(name)) ?? []
  return message(key, { format: name, label: params.name === undefined ? undefined : String(params.format) })
}

/** Of two limits of one kind, a value that meets either meets the looser. */
function withoutStricter(options: FieldMessage[]): FieldMessage[] {
  const loosenessOf = ({ key, facts }: FieldMessage): number =>
    'limit' in facts && /min|max/i.test(key) ? Number(facts.limit) * (/max/i.test(key) ? 1 : -1) : NaN
  return options.filter(
    (one) => !options.some((other) => other.key === one.key && loosenessOf(other) > loosenessOf(one))
  )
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
  const options = withoutStricter(alternatives?.map(classify) ?? [])
  const values = options.map(({ facts }) => ('values' in facts ? facts.values : undefined))
  if (options.length === 0) return message('noForm', {})
  if (!values.includes(undefined)) return choice(values.flat())
  return options.length === 1 ? (options[0] as FieldMessage) : message('either', { options })
}

const requiredWith: Classifier = ({ property }) => message('requiredWith', { other: String(property) })
const text =
  (key: 'startsWith' | 'endsWith' | 'includes'): Classifier =>
  (params) =>
    message(key, { text: String(params.text) })

const classifiers = new Map<string, Classifier>(
  Object.entries({
    type,
    const: ({ allowedValue }) => choice([allowedValue]),
    enum: ({ allowedValues }, { labels }) => choice(listOf(allowedValues), labels),
    required: plain('required'),
    dependencies: requiredWith,
    dependentRequired: requiredWith,
    minimum: bound('minimum', 'earliest'),
    maximum: bound('maximum', 'latest'),
    exclusiveMinimum: bound('exclusiveMinimum', 'after'),
    exclusiveMaximum: bound('exclusiveMaximum', 'before'),
    multipleOf: ({ multipleOf }) => message('multipleOf', { limit: multipleOf as number }),
    minLength: limit('minLength'),
    maxLength: limit('maxLength'),
    pattern: (params, { owner }) => {
      const [pattern, example] = [String(params.pattern), textOf(listOf(owner?.examples)[0])]
      return example ? message('patternWithExample', { pattern, example }) : message('pattern', { pattern })
    },
    starts_with: text('startsWith'),
    ends_with: text('endsWith'),
    includes: text('includes'),
    format,
    formatMinimum: limit('earliest'),
    formatMaximum: limit('latest'),
    formatExclusiveMinimum: limit('after'),
    formatExclusiveMaximum: limit('before'),
    minItems: limit('minItems'),
    maxItems: limit('maxItems'),
    items: limit('maxItems'),
    additionalItems: limit('maxItems'),
    unevaluatedItems: limit('maxItems'),
    uniqueItems: plain('uniqueItems'),
    contains: ({ minContains = 1, maxContains }) =>
      maxContains === undefined
        ? message('minContains', { limit: Number(minContains) })
        : message('containsBetween', { min: Number(minContains), max: Number(maxContains) }),
    minProperties: limit('minProperties'),
    maxProperties: limit('maxProperties'),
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

export function classify(finding: Finding): FieldMessage {
  const { keyword, params } = finding
  if (typeof params.$data === 'string') {
    return message(keyword === 'const' ? 'sameAs' : 'disagrees', {
      other: params.$data.split('/').at(-1) ?? ''
    })
  }
  return (
    classifiers.get(keyword)?.(params, finding) ??
    message('invalid', { expected: textOf(params.expected), stock: textOf(params.stock) })
  )
}

/** An allowed value can be a key or a token. */
export function namesSecret({ key, facts }: FieldMessage, part: RequestPart, isSecret: boolean): boolean {
  if (key === 'either') {
    // Beside numbers, a constant is a word such as "all".
    const takesNumbers =
      part !== 'headers' && facts.options.some((option) => /^(?:number|integer)$|imum$/.test(option.key))
    return facts.options.some((option) => namesSecret(option, takesNumbers ? 'body' : part, isSecret))
  }
  const count =
    'values' in facts ? facts.values.length : key === 'invalid' && /["'\d]/.test(facts.expected ?? '') ? 1 : 0
  return count > 0 && (isSecret || part === 'headers' || (part !== 'body' && count === 1))
}
