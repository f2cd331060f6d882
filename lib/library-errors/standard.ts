// Reads any other Standard Schema issue, such as Effect's. It has only a path and a message, and nothing says who wrote
// that message. So the words are kept, unless they are Effect's own or quote the value as a known library does.
import { getValueAt } from '../data/paths.js'
import { asText } from '../data/values.js'
import { missingField, parseExpectation, toFinding, unknownField } from './checks.js'
import { readListedPath, resolveSteps } from './issue-paths.js'
import type { Issue, Reader } from './reader.js'

const missingKey = /^(?:Missing key|is missing)$/
const unknownKey =
  /^(?:Unexpected key(?:$| with value )|is unexpected(?:$|, expected: )|Expected no excess property$)/

/** In some versions, Effect goes on to quote the value. */
const expectation = /^Expected (.+?)(?:, (?:actual|got) .*)?$/s

/** What Effect's own schemas and checks say that they expected. */
const typeOrLiteral =
  /(?:string|number|boolean|object|array|null|undefined|true|false|-?\d[\d.]*|"(?:[^"\\]|\\.)*")/.source
const effectExpectation = new RegExp(
  `^(?:${[
    `${typeOrLiteral}(?: \\| ${typeOrLiteral})*`,
    'an integer|a finite number|an array with unique items',
    'a value (?:with a length of(?: at least| at most)?|(?:greater|less) than(?: or equal to)?) -?\\d[\\d.]*(?<!\\.)',
    'a string (?:matching the (?:RegExp|pattern) .*|(?:starting with|ending with|including) ".*")'
  ].join('|')})$`,
  's'
)

/** Effect's ways to quote a value. After a transformation it is not the submitted one, so it cannot be looked for. */
const effectQuotation =
  /^Expected .*?, (?:actual (?:["[{]|-?\d)|got ")|^Unable to decode ["\d-]|" is not valid JSON$|"\.\.\. is not valid JSON$/s

/** Yup's message for a wrong type goes on to quote the value. The sentence is whole without that. */
const yupQuotation = /(?:, but the final value was|\. The validated value was| for value): `.*/s

/** What Effect, Valibot, Zod 3, ArkType and Joi write just before the value. */
const quotationLeads = [
  ', got ',
  ', actual ',
  'Invalid data ',
  ' the input ',
  'eceived ',
  ' (was ',
  ' with value '
]

export const standardReader: Reader = {
  recognises: () => true,
  // Yup gives a list's index as text.
  readPath: (entry, data) => resolveSteps(data, readListedPath(entry).map(String)),

  readText(issue) {
    const { message, path } = issue
    const isEffects =
      path.length > 0 &&
      (missingKey.test(message) ||
        unknownKey.test(message) ||
        effectExpectation.test(expectation.exec(message)?.[1] ?? ''))
    return isEffects || effectQuotation.test(message) || quotesValue(issue)
      ? undefined
      : message.replace(yupQuotation, '.')
  },

  translate({ entry, message, path }, text) {
    if (text === undefined) {
      if (missingKey.test(message)) return [missingField(path)]
      if (unknownKey.test(message)) return [unknownField(path)]
      const [, expected] = expectation.exec(message) ?? []
      if (expected && !expected.includes(' the input ')) return [toFinding(path, parseExpectation(expected))]
    }
    return [{ path, keyword: asText(entry.type) ?? 'custom', params: {}, text }]
  }
}

function quotesValue({ entry, message, path, data }: Issue): boolean {
  const openings = listOpenings(entry.input ?? entry.value ?? getValueAt(data, path))
  return quotationLeads.some((lead) => openings.some((opening) => message.includes(lead + opening)))
}

/** How a library's print of this value can start. Where the value is not known, that is any text, list or object. */
function listOpenings(value: unknown): string[] {
  if (typeof value === 'number') return [String(value)]
  if (typeof value !== 'string') return value === undefined ? ['"', "'", '[', '{'] : ['[', '{']
  const start = value.slice(0, 20)
  return [`"${start}`, `'${start}`, JSON.stringify(start).slice(0, -1)]
}
