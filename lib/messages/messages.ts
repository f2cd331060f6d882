import type { RequestPart } from '../problem/field-errors.js'
import type { Path } from '../problem/field-key.js'
import { cut, textOf } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import type { Finding } from '../schema/finding.js'

const partNames: Record<RequestPart, string> = {
  params: 'The path',
  body: 'The request body',
  querystring: 'The query string',
  headers: 'The set of headers'
}

const typeNames = new Map<unknown, string>([
  ['string', 'a string'],
  ['number', 'a number'],
  ['integer', 'an integer'],
  ['boolean', 'true or false'],
  ['object', 'an object'],
  ['array', 'an array'],
  ['null', 'null']
])

const formatNames = new Map<unknown, string>(
  Object.entries({
    email: 'email address',
    uri: 'URI',
    'uri-reference': 'URI reference',
    'uri-template': 'URI template',
    url: 'URL',
    uuid: 'UUID',
    hostname: 'host name',
    ipv4: 'IPv4 address',
    ipv6: 'IPv6 address',
    date: 'date, such as 2030-01-31',
    time: 'time with a time zone, such as 13:45:00Z',
    'iso-time': 'time, such as 13:45:00',
    'date-time': 'date and time with a time zone, such as 2030-01-31T13:45:00Z',
    'iso-date-time': 'date and time, such as 2030-01-31T13:45:00',
    duration: 'duration, such as P3DT4H',
    regex: 'regular expression',
    'json-pointer': 'JSON Pointer',
    byte: 'Base64 string',
    int32: '32-bit integer',
    int64: '64-bit integer'
  })
)

const maxChoices = 20

function either(choices: string[]): string {
  const distinct = [...new Set(choices)]
  if (distinct.length > maxChoices)
    return `${distinct.slice(0, maxChoices).join(', ')} or ${distinct.length - maxChoices} more`
  return distinct.length < 2 ? distinct.join('') : `${distinct.slice(0, -1).join(', ')} or ${distinct.at(-1)}`
}

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : [value])
const literal = (value: unknown): string =>
  cut(typeof value === 'bigint' ? String(value) : (JSON.stringify(value) ?? ''), 80)
const count = (limit: unknown, one: string, many = `${one}s`): string =>
  `${String(limit)} ${limit === 1 ? one : many}`

/** A nullable field is described by what it holds when it is not null. */
function withoutNull(values: unknown[], nothing: unknown): unknown[] {
  return values.length > 1 ? values.filter((value) => value !== nothing) : values
}

type Predicate = (params: UnknownRecord) => string

const notAllowed: Predicate = () => 'is not allowed'
const atMostItems: Predicate = ({ limit }) => `must have at most ${count(limit, 'item')}`
const requiredWith: Predicate = ({ property }) => `is required when ${nameOf(property)} is given`
const noForm = 'does not match any of the allowed forms'

const union: Predicate = ({ matches, passingSchemas, missingProperties }) => {
  if (matches || passingSchemas) return 'matches more than one of the allowed forms'
  return missingProperties ? `must include ${either(listOf(missingProperties).map(String))}` : noForm
}

const predicates = new Map<string, Predicate>(
  Object.entries({
    type: ({ type }) => {
      if (typeNames.has(type)) return `must be ${typeNames.get(type)}`
      const types = withoutNull(String(type).split(','), 'null')
      return `must be ${either(types.map((name) => typeNames.get(name) ?? `of the type ${String(name)}`))}`
    },
    const: ({ allowedValue }) => `must be ${literal(allowedValue)}`,
    enum: ({ allowedValues }) => {
      const choices = withoutNull(listOf(allowedValues), null).map(literal)
      return choices.length > 0
        ? `must be ${choices.length > 2 ? 'one of ' : ''}${either(choices)}`
        : 'is not allowed'
    },
    required: () => 'is required',
    dependencies: requiredWith,
    dependentRequired: requiredWith,
    minimum: ({ limit }) => `must be at least ${String(limit)}`,
    maximum: ({ limit }) => `must be at most ${String(limit)}`,
    exclusiveMinimum: ({ limit }) => `must be greater than ${String(limit)}`,
    exclusiveMaximum: ({ limit }) => `must be less than ${String(limit)}`,
    multipleOf: ({ multipleOf }) => `must be a multiple of ${String(multipleOf)}`,
    minLength: ({ limit }) => `must be at least ${count(limit, 'character')} long`,
    maxLength: ({ limit }) => `must be at most ${count(limit, 'character')} long`,
    pattern: ({ pattern }) => `must match the pattern ${cut(String(pattern), 200)}`,
    format: ({ format }) => `must be a valid ${formatNames.get(format) ?? String(format)}`,
    formatMinimum: ({ limit }) => `must be ${String(limit)} or later`,
    formatMaximum: ({ limit }) => `must be ${String(limit)} or earlier`,
    formatExclusiveMinimum: ({ limit }) => `must be later than ${String(limit)}`,
    formatExclusiveMaximum: ({ limit }) => `must be earlier than ${String(limit)}`,
    minItems: ({ limit }) => `must have at least ${count(limit, 'item')}`,
    maxItems: atMostItems,
    items: atMostItems,
    additionalItems: atMostItems,
    unevaluatedItems: atMostItems,
    uniqueItems: () => 'must not have duplicate items',
    contains: ({ minContains = 1, maxContains }) =>
      maxContains === undefined
        ? `must have at least ${count(minContains, 'item')} of the required kind`
        : `must have from ${String(minContains)} to ${count(maxContains, 'item')} of the required kind`,
    minProperties: ({ limit }) => `must have at least ${count(limit, 'property', 'properties')}`,
    maxProperties: ({ limit }) => `must have at most ${count(limit, 'property', 'properties')}`,
    additionalProperties: notAllowed,
    unevaluatedProperties: notAllowed,
    'false schema': notAllowed,
    propertyNames: () => 'has a name that is not allowed',
    not: () => 'has a value that is not allowed',
    anyOf: union,
    oneOf: union,
    discriminator: () => 'must name one of the allowed forms'
  } satisfies Record<string, Predicate>)
)

function withLiteralsJoined(alternatives: Finding[]): Finding[] {
  const isLiteral = ({ keyword }: Finding): boolean => keyword === 'enum' || keyword === 'const'
  if (alternatives.length === 0 || !alternatives.every(isLiteral)) return alternatives
  const allowedValues = alternatives.flatMap(({ keyword, params }) =>
    keyword === 'enum' ? listOf(params.allowedValues) : [params.allowedValue]
  )
  return [{ path: [], keyword: 'enum', params: { allowedValues } }]
}

function predicateOf({ keyword, params, alternatives, fallback }: Finding): string | undefined {
  if (typeof params.$data === 'string') {
    const other = nameOf(params.$data.split('/').at(-1))
    return keyword === 'const' ? `must match the ${other} field` : `does not agree with the ${other} field`
  }
  if (alternatives) {
    const options = withLiteralsJoined(alternatives).map((finding) => predicateOf(finding) ?? '')
    if (options.length === 0 || !options.every((option) => option.startsWith('must '))) return noForm
    const shared = options.every((option) => option.startsWith('must be ')) ? 'must be ' : 'must '
    return shared + either(options.map((option) => option.slice(shared.length)))
  }
  const known = predicates.get(keyword)?.(params)
  if (known) return known
  if (!fallback || /^must pass ".*" keyword validation$/.test(fallback)) return 'is not valid'
  return /^(?:must|should|is|has|does|cannot) /.test(fallback) ? fallback.replace(/\.$/, '') : undefined
}

function subjectOf(path: Path, part: RequestPart, title?: string): string {
  const step = path.at(-1)
  if (step === undefined) return partNames[part]
  if (title === undefined && typeof step === 'number') {
    const list =
      path.length > 4 && typeof path.at(-2) === 'number' ? 'The list' : subjectOf(path.slice(0, -1), part)
    return `Item ${step + 1} of ${list.charAt(0).toLowerCase()}${list.slice(1)}`
  }
  return `The ${nameOf(title ?? step)} field`
}

/** A field's name can be the client's text. */
function nameOf(name: unknown): string {
  return cut(String(name) || '""', 80).replace(/\p{Cc}/gu, ' ')
}

/** An allowed value can be a key or a token. */
function namesSecret(finding: Finding, part: RequestPart, isSecret: boolean): boolean {
  const { keyword, params, alternatives } = finding
  if (alternatives) return withLiteralsJoined(alternatives).some((one) => namesSecret(one, part, isSecret))
  const values =
    keyword === 'const' && 'allowedValue' in params ? [0] : (params.allowedValues ?? params.valids)
  if (keyword === 'required' || !Array.isArray(values)) return false
  return isSecret || part === 'headers' || (part !== 'body' && values.length === 1)
}

/** A sentence that names the field and the limit, and never the value. */
export function messageFor(finding: Finding, part: RequestPart): string {
  const isWithheld = namesSecret(finding, part, finding.isSecret === true)
  if (finding.text !== undefined && !(isWithheld && finding.keyword === 'any.only')) return finding.text
  const predicate = isWithheld ? 'has a value that is not allowed' : predicateOf(finding)
  if (predicate === undefined) return finding.fallback ?? ''
  return `${subjectOf(finding.path, part, textOf(finding.title))} ${predicate}.`
}
