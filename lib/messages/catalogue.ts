import type { RequestPart } from '../problem/field-errors.js'
import type { Path } from '../problem/field-key.js'

type None = Record<never, never>

/** A date's limit is its ISO text. */
type Limit = { limit: number | bigint | string }
type Count = { limit: number }
type Types = { types: string[] }
type Format = { format: string; label?: string | undefined }

/** `choices` are the values' titles, or else the values as text. */
type Choices = { values: unknown[]; choices: string[] }

/** What each message about a field is told. */
export interface FieldFacts {
  required: None
  requiredWith: { other: string }
  notAllowed: None
  badName: None
  /** This value is not allowed, and what would be is not said. */
  rejected: None
  /** `expected` and `stock` are a validator's own English. */
  invalid: { expected?: string | undefined; stock?: string | undefined }
  number: Types
  integer: Types
  boolean: Types
  type: Types
  /** The one allowed value is `true`. */
  checked: Choices
  choice: Choices
  /** Too many to list beside a field. */
  manyChoices: Choices
  minimum: Limit
  maximum: Limit
  exclusiveMinimum: Limit
  exclusiveMaximum: Limit
  multipleOf: Limit
  minLength: Count
  maxLength: Count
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
  format: Format
  earliest: Limit
  latest: Limit
  after: Limit
  before: Limit
  minItems: Count
  maxItems: Count
  uniqueItems: None
  minContains: Count
  containsBetween: { min: number; max: number }
  minProperties: Count
  maxProperties: Count
  sameAs: { other: string }
  disagrees: { other: string }
  /** Each group is the properties that together would do. */
  oneRequired: { groups: string[][] }
  onlyOne: { groups: string[][] }
  forbidden: { names: string[] }
  either: { options: FieldMessage[] }
  noForm: None
  manyForms: None
  unknownForm: None
  /** The value fits its schema, and Fastify's own changes to it made it fail. */
  unacceptable: None
  emptyBody: None
  malformedJson: None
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

/** The words for every message. The default words and each locale are one of these. */
export type FieldCatalogue = {
  readonly [Key in keyof FieldFacts]: string | ((facts: FieldFacts[Key], field: Field) => string)
}
