// Gives an issue of Zod 3 the code and the members that Zod 4 has for the same check.
import { asRecord } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'

/** An issue of Zod 4 comes back unchanged. */
export function upgradeIssue(issue: UnknownRecord): UnknownRecord {
  return { ...issue, ...findNewMembers(issue) }
}

function findNewMembers({ code, ...issue }: UnknownRecord): UnknownRecord | undefined {
  switch (code) {
    case 'invalid_type':
      return readChoices(issue.expected)
    case 'invalid_date':
      return { code: 'invalid_type', expected: 'date' }
    case 'not_finite':
      return { code: 'invalid_type', expected: 'number' }
    case 'invalid_literal':
      return { code: 'invalid_value', values: [issue.expected] }
    case 'invalid_enum_value':
      return { code: 'invalid_value', values: issue.options }
    case 'invalid_union_discriminator':
      return { code: 'invalid_union' }
    case 'invalid_string':
      return { code: 'invalid_format', ...readFormat(issue.validation) }
    case 'too_small':
    case 'too_big':
      return { origin: issue.origin ?? issue.type }
    case 'not_multiple_of':
      return { divisor: issue.divisor ?? issue.multipleOf }
    default:
      return undefined
  }
}

/** For an enum that is given a value of another type, the expected type is its choices, as in `'a' | 'b' | 3`. */
function readChoices(expected: unknown): UnknownRecord | undefined {
  if (typeof expected !== 'string' || !/^['\d-]/.test(expected)) return undefined
  const choices = expected.matchAll(/(?<=^| \| )(?:'(.*?)'|-?[\d.]+)(?= \| |$)/gs)
  return { code: 'invalid_value', values: Array.from(choices, ([word, text]) => text ?? Number(word)) }
}

function readFormat(validation: unknown): UnknownRecord {
  // Zod 4 has a format for each version of IP, and Zod 3 does not say which it wanted.
  if (validation === 'ip') return { format: 'ip', label: 'IP address' }
  if (validation === 'cidr') return { format: 'cidr', label: 'IP range' }
  const { startsWith, endsWith, includes } = asRecord(validation)
  if (startsWith !== undefined) return { format: 'starts_with', prefix: startsWith }
  if (endsWith !== undefined) return { format: 'ends_with', suffix: endsWith }
  return includes === undefined ? { format: validation } : { format: 'includes', includes }
}
