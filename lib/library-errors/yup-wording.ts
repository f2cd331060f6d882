// Tells Yup's stock messages from the app's, by Yup's own wording for the test that failed.
import { asText } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'

const required = 'is a required field'

/** What follows the field's name, for each test. `{name}` stands for a param. */
const wordings = new Map(
  Object.entries({
    required: [required],
    optionality: [required, 'must be defined'],
    nullable: [required, 'cannot be null'],
    oneOf: ['must be one of the following values: {values}'],
    notOneOf: ['must not be one of the following values: {values}'],
    length: ['must be exactly {length} characters', 'must have {length} items'],
    min: [
      'must be at least {min} characters',
      'must be greater than or equal to {min}',
      'must be greater than {more}',
      'must be a positive number',
      'field must be later than {min}',
      'field must have at least {min} items'
    ],
    max: [
      'must be at most {max} characters',
      'must be less than or equal to {max}',
      'must be less than {less}',
      'must be a negative number',
      'field must be at earlier than {max}',
      'field must have less than or equal to {max} items'
    ],
    integer: ['must be an integer'],
    email: ['must be a valid email'],
    url: ['must be a valid URL'],
    uuid: ['must be a valid UUID'],
    datetime: ['must be a valid ISO date-time'],
    datetime_offset: ['must be a valid ISO date-time with UTC "Z" timezone'],
    datetime_precision: [
      'must be a valid ISO date-time with a sub-second precision of exactly {precision} digits'
    ],
    trim: ['must be a trimmed string'],
    string_case: ['must be a lowercase string', 'must be a upper case string'],
    'is-value': ['field must be {value}'],
    noUnknown: ['field has unspecified keys: {unknown}'],
    exact: ['object contains unknown properties: {properties}']
  })
)

/** Any test can have these. `matches` takes a name of the app's choice. */
const anyTestWordings = ['is invalid', 'must match the following: "{regex}"']

/** Yup and its translations print a value of the wrong type between backticks. */
const printedValue = /`(?:["[{]|(?:NaN|true|false|null|undefined|Invalid Date)`)/

export function isStockMessage(message: string, type: string, params: UnknownRecord): boolean {
  if (type === 'typeError')
    return (
      printedValue.test(message) ||
      [params.value, params.originalValue].some((value) => isPrinted(value, message))
    )
  const subject = asText(params.label) ?? asText(params.path) ?? 'this'
  if (!message.startsWith(`${subject} `)) return false
  const rest = message.slice(subject.length + 1)
  return [...(wordings.get(type) ?? []), ...anyTestWordings].some(
    (wording) => rest === wording.replace(/\{(\w+)\}/, (_, name: string) => print(params[name]))
  )
}

function isPrinted(value: unknown, message: string): boolean {
  if (value instanceof Date) return /`\d{4}-/.test(message)
  return (typeof value === 'number' || typeof value === 'bigint') && message.includes(`${String(value)}\``)
}

function print(param: unknown): string {
  return param instanceof Date ? param.toISOString() : String(param)
}
