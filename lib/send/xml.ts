import type { ProblemDetails } from '../problem/problem.js'

const entities: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\r': '&#13;' }

/** XML 1.0 has no way to write most control characters, or half a surrogate pair. */
function text(value: string): string {
  return value
    .replace(/[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '\ufffd')
    .replace(/[&<>\r]/g, (character) => entities[character] ?? character)
}

/** What a name cannot hold becomes `_xHHHH_`, which .NET's `XmlConvert.DecodeName` reads back. */
function elementName(key: string): string {
  if (key === '') return '_'
  return key.replace(/^[^A-Za-z_]|^_$|_(?=[xX][\dA-Fa-f]{4})|[^\w.-]/g, (character) => {
    return `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`
  })
}

function content(value: unknown): string {
  if (value === null) return ''
  if (Array.isArray(value)) return value.map((item) => `<i>${content(item)}</i>`).join('')
  if (typeof value === 'object') return elements(Object.entries(value))
  return text(`${value as string | number | boolean}`)
}

function elements(members: [string, unknown][]): string {
  return members
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `<${elementName(key)}>${content(value)}</${elementName(key)}>`)
    .join('')
}

/** RFC 9457, appendix B. `problem` holds JSON values only. */
export function problemToXml({
  type,
  title,
  status,
  detail,
  instance,
  ...extensions
}: ProblemDetails): string {
  const members = elements(Object.entries({ type, title, status, detail, instance })) + content(extensions)
  return `<?xml version="1.0" encoding="UTF-8"?>\n<problem xmlns="urn:ietf:rfc:7807">${members}</problem>`
}
