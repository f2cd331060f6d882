// Every message that the plugin can send, by key, with the facts that its sentence is given. A locale supplies the
// words.
import type { Path } from '../data/paths.js'
import type { RequestPart } from '../problem/field-errors.js'
import type { NamedStatus } from '../problem/phrases.js'
import type { fallbacks } from './fallbacks.js'

type None = Record<never, never>

/** The limit of a date is its ISO text. */
type Limit = { limit: number | bigint | string }
type Count = { limit: number }
/** `side` is the limit that the value broke. */
type Exact = Count & { side: 'min' | 'max' }
type Comparison = { other: string; isInclusive: boolean }
type Types = { types: string[] }
type Format = { format: string; label?: string | undefined }

type Position = { line: number; column: number }

export type JsonMistake =
  | 'end'
  | 'trailingComma'
  | 'comment'
  | 'number'
  | 'fence'
  | 'quotes'
  | 'escape'
  | 'control'
  | 'extra'
  | 'other'

/** `choices` has the values' titles, or else the values as text. */
type Choices = { values: unknown[]; choices: string[] }

/** The facts of each message about a field. */
export interface FieldFacts {
  required: None
  requiredWith: { other: string }
  notAllowed: None
  badName: None
  /** The value is refused, and the allowed ones are not listed. `opposite` is what it must not be, if that is known. */
  rejected: { opposite?: FieldMessage | undefined }
  /** `expected` and `stock` are the validator's own words, in English. */
  invalid: { expected?: string | undefined; stock?: string | undefined }
  number: Types
  integer: Types
  boolean: Types
  text: Types
  list: Types
  object: Types
  file: Types
  /** The value must be something that can be read as a date. */
  anyDate: Types
  type: Types
  /** The one allowed value is `true`. */
  checked: Choices
  choice: Choices
  /** There are too many choices to list beside a field. */
  manyChoices: Choices
  minimum: Limit
  maximum: Limit
  exclusiveMinimum: Limit
  exclusiveMaximum: Limit
  multipleOf: Limit
  minLength: Count
  maxLength: Count
  exactLength: Exact
  minBytes: Count
  maxBytes: Count
  exactBytes: Count
  minWords: Count
  maxWords: Count
  exactWords: Count
  /** `choices` has the allowed media types. */
  fileType: { choices: string[] }
  empty: None
  digits: None
  lowercase: None
  uppercase: None
  trimmed: None
  excludes: { text: string }
  pattern: { pattern: string }
  patternWithExample: { pattern: string; example: string }
  startsWith: { text: string }
  endsWith: { text: string }
  includes: { text: string }
  email: Format
  url: Format
  date: Format
  time: Format
  dateTime: Format
  hostname: Format
  ipAddress: Format
  phone: Format
  creditCard: Format
  emoji: Format
  /** `text` is the format's name, which is the same in every language, such as IBAN. */
  namedFormat: Format & { text: string }
  formatWithExample: Format & { example: string; pattern: string }
  format: Format
  earliest: Limit
  latest: Limit
  after: Limit
  before: Limit
  minItems: Count
  maxItems: Count
  exactItems: Exact
  uniqueItems: None
  minContains: Count
  containsBetween: { min: number; max: number }
  minProperties: Count
  maxProperties: Count
  exactProperties: Exact
  sameAs: { other: string }
  tooEarly: Comparison
  tooLate: Comparison
  tooSmall: Comparison
  tooLarge: Comparison
  disagrees: { other: string }
  /** A query parameter that takes one value was given several times. */
  once: Types
  /** A list in a query was joined with commas. */
  repeatParameter: None
  /** The `+` of a time zone in a query was read as a space. */
  encodePlus: None
  /** The object must have all the properties of at least one group. */
  oneRequired: { groups: string[][] }
  /** Like `oneRequired`, where each group is a single property that has a title. */
  oneRequiredOf: { groups: string[][]; titles: string[] }
  onlyOne: { groups: string[][] }
  onlyOneOf: { groups: string[][]; titles: string[] }
  forbidden: { names: string[] }
  either: { options: FieldMessage[] }
  noForm: None
  manyForms: None
  unknownForm: None
  /** The value fits its schema, but it failed after Fastify's AJV had changed it. */
  unacceptable: None
  emptyBody: None
  /** The route needs no body, but Fastify's parser does once the request has a JSON `Content-Type`. */
  emptyJsonBody: None
  /** The body cannot be decompressed. */
  badCompression: None
  malformedJson: None
  jsonSyntax: Position & { cause: JsonMistake }
  badEncoding: Position & { encoding: string }
  forbiddenKey: { key: string }
  wrongLength: None
  malformedForm: None
  unreadForm: None
  moreErrors: None
  tooLargeToCheck: None
}

/** Which field a message is about. */
export interface Field {
  part: RequestPart
  path: Path
  title?: string | undefined
}

export type FieldMessage = {
  [Key in keyof FieldFacts]: { key: Key; facts: FieldFacts[Key] }
}[keyof FieldFacts]

/** The facts of each `detail` that the plugin writes, and of each line of the friendly page. */
export interface ProblemFacts {
  noRoute: { method: string; path: string }
  wrongMethod: { method: string; path: string }
  bodyTooLarge: { bytes: number }
  unsupportedType: { mediaType: string }
  unsupportedCharset: { charset: string }
  noContentType: None
  malformedContentType: None
  notLocal: None
  malformedUrl: None
  longParameter: None
  timedOut: None
  largeHeaders: None
  malformedHttp: None
  shuttingDown: None
  validationTitle: None
  pageStatus: { status: number }
  pageOurFault: None
  pageMore: None
  pageReport: None
}

export type ProblemMessage = {
  [Key in keyof ProblemFacts]: { key: Key; facts: ProblemFacts[Key] }
}[keyof ProblemFacts]

type FieldWords = {
  readonly [Key in keyof FieldFacts]: string | ((facts: FieldFacts[Key], field: Field) => string)
}
type ProblemWords = { readonly [Key in keyof ProblemFacts]: string | ((facts: ProblemFacts[Key]) => string) }

/** The messages that were added after the type `Locale` was released. An app's own locale may lack them. */
export type OptionalKey = keyof typeof fallbacks

/** The words for every message, in one language. Spread one of the built-in locales to change it, or write your own. */
export interface Locale
  extends Omit<FieldWords, OptionalKey>, Partial<Pick<FieldWords, OptionalKey>>, ProblemWords {
  /** A language tag, such as `de` or `pt-BR`. */
  readonly tag: string
  /** The default titles. A status that has none of its own gets that of `4xx` or `5xx`. */
  readonly titles: Readonly<Record<NamedStatus | '4xx' | '5xx', string>>
}
