// Three mistakes in how a query string is written, which look like wrong values.
import { asRecord } from '../data/values.js'
import type { FieldMessage } from '../messages/index.js'
import type { Finding } from '../problem/finding.js'
import type { Recheck } from './checked-part.js'

/** Each hint checks the query again, so only so many parameters get one. */
const maxHints = 5

export function addQueryHints(findings: Finding[], sent: unknown, recheck: Recheck): Finding[] {
  const query = asRecord(sent)
  const hints = new Map<unknown, FieldMessage | undefined>()
  return findings.map((finding) => {
    const [name] = finding.path
    if (typeof name !== 'string') return finding
    const isMendedBy = (value: unknown): boolean =>
      recheck(() => ({ ...query, [name]: value }))?.every(
        ({ path }) => path.length > 0 && path[0] !== name
      ) === true
    if (!hints.has(name) && hints.size < maxHints) hints.set(name, findHint(finding, query[name], isMendedBy))
    const message = hints.get(name)
    if (!message) return finding
    // A hint is about the parameter, even where the validator has made a list of it and blames an item.
    return { ...finding, message, path: [name], title: finding.path.length === 1 ? finding.title : undefined }
  })
}

/** A hint at another spelling is given only if that spelling would pass. */
function findHint(
  { keyword, params, path }: Finding,
  value: unknown,
  isMendedBy: (value: unknown) => boolean
): FieldMessage | undefined {
  const [text, ...more] = [value].flat()
  if (more.length > 0) {
    const types = keyword === 'type' ? String(params.type).split(',') : ['string']
    const takesOne =
      keyword === 'type'
        ? !types.includes('array') && !types.includes('object')
        : keyword === 'enum' && isMendedBy(text)
    return takesOne && path.length === 1 ? { key: 'once', facts: { types } } : undefined
  }
  if (typeof text !== 'string') return undefined
  const withPlus = text.replace(/(?<=\d\d:\d\d(?:\.\d{1,9})?) (?=\d\d:?\d\d$)/, '+')
  if (withPlus !== text && isMendedBy(withPlus)) return { key: 'encodePlus', facts: {} }
  if (text.includes(',') && isMendedBy(text.split(','))) return { key: 'repeatParameter', facts: {} }
  return undefined
}
