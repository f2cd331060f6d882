// Writes a problem as XML, in the format of RFC 9457, appendix B.
import type { ProblemDetails } from '../problem/problem.js'

const entities: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\r': '&#13;' }

/** XML 1.0 cannot express most control characters or half a surrogate pair, so those become U+FFFD. */
function escapeText(value: string): string {
  return value
    .replace(/[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '\ufffd')
    .replace(/[&<>\r]/g, (character) => entities[character] ?? character)
}

/** A character that an XML name cannot have becomes `_xHHHH_`, which .NET's `XmlConvert.DecodeName` reverses. */
function toElementName(key: string): string {
  if (key === '') return '_'
  return key.replace(/^[^A-Za-z_]|^_$|_(?=[xX][\dA-Fa-f]{4})|[^\w.-]/g, (character) => {
    return `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`
  })
}

function writeContent(value: unknown): string {
  if (value === null) return ''
  if (Array.isArray(value)) return value.map((item) => `<i>${writeContent(item)}</i>`).join('')
  if (typeof value === 'object') return writeElements(Object.entries(value))
  return escapeText(`${value as string | number | boolean}`)
}

function writeElements(members: [string, unknown][]): string {
  return members
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `<${toElementName(key)}>${writeContent(value)}</${toElementName(key)}>`)
    .join('')
}

/** The problem must hold only JSON values. */
export function problemToXml({
  type,
  title,
  status,
  detail,
  instance,
  ...extensions
}: ProblemDetails): string {
  const members =
    writeElements(Object.entries({ type, title, status, detail, instance })) + writeContent(extensions)
  return `<?xml version="1.0" encoding="UTF-8"?>\n<problem xmlns="urn:ietf:rfc:7807">${members}</problem>`
}
