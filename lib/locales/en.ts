import { builtIn, defaults } from '../messages/index.js'
import type { Locale } from '../messages/index.js'
import { formatsFor } from './intl.js'

const { number, count, or, moment } = formatsFor('en')
const quoted = (texts: string[]): string[] => texts.map((text) => `“${text}”`)

/** English messages for the person at a form. Pass it in the `locales` option. */
export const en: Locale = builtIn<Required<Locale>>({
  tag: 'en',

  required: 'This field is required.',
  requiredWith: 'This field is required.',
  notAllowed: 'This field is not allowed.',
  badName: 'This name is not allowed.',
  rejected: 'This value is not allowed.',
  invalid: 'Enter a valid value.',
  number: 'Enter a number.',
  integer: 'Enter a whole number.',
  boolean: 'Choose yes or no.',
  text: 'Enter text.',
  list: 'Give a list of entries.',
  object: 'Give a group of fields.',
  file: 'Choose a file.',
  anyDate: 'Enter a date, such as 2030-01-31.',
  type: 'Enter a valid value.',
  checked: 'Select this to continue.',
  choice: ({ choices }) => `Choose ${or(quoted(choices))}.`,
  manyChoices: 'Choose one of the available options.',
  minimum: ({ limit }) => `Enter ${number(limit)} or more.`,
  maximum: ({ limit }) => `Enter ${number(limit)} or less.`,
  exclusiveMinimum: ({ limit }) => `Enter more than ${number(limit)}.`,
  exclusiveMaximum: ({ limit }) => `Enter less than ${number(limit)}.`,
  multipleOf: ({ limit }) => `Enter a multiple of ${number(limit)}.`,
  minLength: ({ limit }) =>
    count(limit, { one: 'Use at least # character.', other: 'Use at least # characters.' }),
  maxLength: ({ limit }) =>
    count(limit, { one: 'Use at most # character.', other: 'Use at most # characters.' }),
  exactLength: ({ limit }) =>
    count(limit, { one: 'Use exactly # character.', other: 'Use exactly # characters.' }),
  minBytes: ({ limit }) =>
    count(limit, { one: 'The size must be at least # byte.', other: 'The size must be at least # bytes.' }),
  maxBytes: ({ limit }) =>
    count(limit, { one: 'The size must be at most # byte.', other: 'The size must be at most # bytes.' }),
  exactBytes: ({ limit }) =>
    count(limit, { one: 'The size must be exactly # byte.', other: 'The size must be exactly # bytes.' }),
  minWords: ({ limit }) => count(limit, { one: 'Use at least # word.', other: 'Use at least # words.' }),
  maxWords: ({ limit }) => count(limit, { one: 'Use at most # word.', other: 'Use at most # words.' }),
  exactWords: ({ limit }) => count(limit, { one: 'Use exactly # word.', other: 'Use exactly # words.' }),
  fileType: ({ choices }) => `Choose a file of the type ${or(choices)}.`,
  empty: 'Leave this empty.',
  digits: 'Use only digits.',
  lowercase: 'Use no capital letters.',
  uppercase: 'Use no small letters.',
  trimmed: 'Remove the spaces at the start and the end.',
  excludes: ({ text }) => `Leave out “${text}”.`,
  pattern: 'Use the expected format.',
  patternWithExample: ({ example }) => `Use a format like “${example}”.`,
  startsWith: ({ text }) => `Start with “${text}”.`,
  endsWith: ({ text }) => `End with “${text}”.`,
  includes: ({ text }) => `Include “${text}”.`,
  email: 'Enter a valid email address.',
  url: 'Enter a valid web address.',
  date: 'Enter a valid date, such as 2030-01-31.',
  time: 'Enter a valid time.',
  dateTime: 'Enter a valid date and time.',
  hostname: 'Enter a valid domain name.',
  ipAddress: 'Enter a valid IP address.',
  phone: 'Enter a phone number with its country code, such as +12025550123.',
  creditCard: 'Enter a valid card number.',
  emoji: 'Use only emoji.',
  namedFormat: ({ text }) => `Use the format ${text}.`,
  formatWithExample: ({ example }) => `Use a format like “${example}”.`,
  format: 'Use the expected format.',
  earliest: ({ limit }) => `Choose ${moment(limit)} or later.`,
  latest: ({ limit }) => `Choose ${moment(limit)} or earlier.`,
  after: ({ limit }) => `This must be after ${moment(limit)}.`,
  before: ({ limit }) => `This must be before ${moment(limit)}.`,
  minItems: ({ limit }) => count(limit, { one: 'Give at least # entry.', other: 'Give at least # entries.' }),
  maxItems: ({ limit }) => count(limit, { one: 'Give at most # entry.', other: 'Give at most # entries.' }),
  exactItems: ({ limit }) => count(limit, { one: 'Give exactly # entry.', other: 'Give exactly # entries.' }),
  uniqueItems: 'Remove the duplicate entries.',
  minContains: ({ limit }) =>
    count(limit, { one: 'Give at least # matching entry.', other: 'Give at least # matching entries.' }),
  containsBetween: ({ min, max }) =>
    `The number of matching entries must be from ${number(min)} to ${number(max)}.`,
  minProperties: ({ limit }) =>
    count(limit, { one: 'Fill in at least # field.', other: 'Fill in at least # fields.' }),
  maxProperties: ({ limit }) =>
    count(limit, { one: 'Fill in at most # field.', other: 'Fill in at most # fields.' }),
  exactProperties: ({ limit }) =>
    count(limit, { one: 'Fill in exactly # field.', other: 'Fill in exactly # fields.' }),
  sameAs: 'The two entries do not match.',
  tooEarly: ({ other }) => `This is too early compared with “${other}”.`,
  tooLate: ({ other }) => `This is too late compared with “${other}”.`,
  tooSmall: ({ other }) => `This is too small compared with “${other}”.`,
  tooLarge: ({ other }) => `This is too large compared with “${other}”.`,
  disagrees: 'This does not agree with another entry.',
  once: 'Give this only once.',
  repeatParameter: 'Repeat the parameter for each value, without commas.',
  encodePlus: 'Write + as %2B in the address.',
  oneRequired: 'Some required information is missing.',
  oneRequiredOf: ({ titles }) => `Fill in ${or(quoted(titles))}.`,
  onlyOne: 'Some of these entries cannot be combined.',
  onlyOneOf: ({ titles }) => `Fill in only one of these: ${or(quoted(titles))}.`,
  forbidden: 'Some of these entries are not allowed here.',
  either: 'Enter a valid value.',
  noForm: 'Check what you have entered.',
  manyForms: 'This entry is ambiguous.',
  unknownForm: 'Choose one of the available options.',
  unacceptable: 'Your entries could not be accepted.',
  emptyBody: 'Nothing was sent.',
  emptyJsonBody: 'Nothing was sent. Send data, or leave out the Content-Type header.',
  badCompression: 'The data could not be decompressed.',
  malformedJson: 'The data that was sent could not be read.',
  jsonSyntax: ({ line, column }) =>
    `The data has an error at line ${number(line)}, column ${number(column)}.`,
  badEncoding: ({ line, column }) =>
    `The data has an unreadable character at line ${number(line)}, column ${number(column)}. Save it as UTF-8.`,
  forbiddenKey: ({ key }) => `The data must not contain the name “${key}”.`,
  wrongLength: 'The data did not arrive in full.',
  malformedForm: 'The form could not be read.',
  unreadForm: 'The form cannot be sent in this way.',
  moreErrors: 'There are more errors than are shown.',
  tooLargeToCheck: 'Not everything could be checked, so there may be more errors.',

  noRoute: ({ path }) => `Nothing was found at ${path}.`,
  wrongMethod: ({ method, path }) => `${method} cannot be used at ${path}.`,
  bodyTooLarge: ({ bytes }) =>
    count(bytes, {
      one: 'The data is larger than the limit of # byte.',
      other: 'The data is larger than the limit of # bytes.'
    }),
  unsupportedType: ({ mediaType }) => `Data of the type ${mediaType} is not supported.`,
  unsupportedCharset: ({ charset }) => `The character set ${charset} is not supported.`,
  noContentType: 'The type of the data was not given.',
  malformedContentType: 'The type of the data was not given correctly.',
  notLocal: 'You cannot be sent on to another site.',
  malformedUrl: 'The address is not valid.',
  longParameter: 'Part of the address is too long.',
  timedOut: 'The request did not arrive in time.',
  largeHeaders: 'The request is too large. Clearing your cookies may help.',
  malformedHttp: 'The request could not be read.',
  shuttingDown: 'The server is shutting down. Please try again in a moment.',
  validationTitle: 'Please check your entries.',
  pageStatus: ({ status }) => `Error ${status}`,
  pageOurFault: 'The fault is on our side. Please try again in a moment.',
  pageMore: 'More about this problem',
  pageReport: 'If you report this, please include this reference:',

  titles: { ...defaults.titles }
})
