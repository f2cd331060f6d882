// Masks the value that follows a secret's name in a text: `password=…`, `"token":"…"`, `Bearer …`.
// It finds the name, reads the value as one token, and replaces that token.

export const mask = '[Redacted]'

/** How the name of a member, a query parameter or a connection string's setting ends if it holds a credential. */
export const secretName =
  /(?:pass(?:word|wd|phrase)|pwd|secret|token|(?:api|access|account|private|secret)[-_]?key)/

/** What stands before a secret. The first group is the quote that closes the name, and the second the separator. */
const beforeSecret = new RegExp(
  [
    `${secretName.source}(?:\\]|%5D)?(\\\\?["'\`])?[ \\t]*(=>|=|:)[ \\t]*`,
    '[?&](?:[\\w-]{0,20}signature|sig|key|auth|jwt)=',
    '\\b(?:authorization\\\\?["\']?[:=] ?\\\\?["\']?)?(?:bearer|basic) +'
  ].join('|'),
  'gi'
)

/** A quote or a bracket that closes the text around a value, as in `{"dsn":"password=x","port":1}`. */
export const closingSign = /\\?["'`](?=[\s,;)\]}]|: |$)|[)\]}>,]{1,8}(?=\s|$)/

const closingQuote = new RegExp(closingSign.source, 'y')

/** The quote after `token:` in `{"msg":"Missing token:","id":1}` opens no value. */
const endOfJsonText = /"(?:, ?"[\w-]{1,64}":|[}\]]{1,8}(?:$|[\s,]))/y

const tokenUpTo = (separator: RegExp): RegExp =>
  new RegExp(`(?:(?!${separator.source}|${closingSign.source})[^])*`, 'y')

const bareValue = tokenUpTo(/[\s;]|&[\w.%[\]-]{1,64}=/)
const queryValue = tokenUpTo(/[\s&]/)
const jsonScalar = /[^\s,\]}]*/y
/** In a connection string, a value can hold spaces. */
const settingValue = /[^;\n"]{1,256}(?=;)/y

/** A value that is never closed runs to the end of the text. ADO.NET and SQL write a quote inside one twice. */
const quotedValue = /(["'`])(?:\\[^]|\1\1|(?!\1)[^])*(\1?)|(\\")(?:[^]*?(?<!\\)(\\")|[^]*)/y
/** ODBC's form, in which `}}` is a brace. */
const bracedValue = /\{(?:[^}]|\}\})*\}?/y

/** A parameter of an SQL statement stands where its value would. */
const sqlParameter = /(?:\$\d{1,5}|\?)(?=[\s),;"]|$)/y

export function maskSecretValues(text: string): string {
  let [masked, position] = ['', 0]
  beforeSecret.lastIndex = 0
  for (let match; (match = beforeSecret.exec(text));) {
    const start = beforeSecret.lastIndex
    const value = !text.startsWith(mask, start) && readValue(text, start, match)
    if (!value) continue
    masked += text.slice(position, start) + value.shown
    position = beforeSecret.lastIndex = start + value.length
  }
  return masked + text.slice(position)
}

interface Value {
  length: number
  /** What is written in its place. */
  shown: string
}

function readAt(pattern: RegExp, text: string, start: number): RegExpExecArray | null {
  pattern.lastIndex = start
  return pattern.exec(text)
}

/** `undefined` if no secret starts at `start`. */
function readValue(text: string, start: number, match: RegExpExecArray): Value | undefined {
  const [before, nameQuote, separator] = match
  if (!separator && !before.endsWith('=')) return readCredentials(text, start, before)
  // In SQL, a quoted name is a column. It may be compared with another column, and only a literal is a secret.
  if (nameQuote && separator === '=' && text[start] !== "'") return undefined
  if (!nameQuote && readAt(endOfJsonText, text, start)) return undefined
  if (separator === ':' || (separator === '=>' && nameQuote))
    return readMember(text, start, nameQuote !== undefined)

  const lead = separator ? findLead(text, match.index) : '?'
  return lead === '?' || lead === '&' ? readParameter(text, start) : readSetting(text, start, lead === ';')
}

/** The sign before the name that goes on at `index`, if it is one that starts a query parameter or a setting. */
function findLead(text: string, index: number): string | undefined {
  const [, query, setting] =
    /(?:([?&])|(;)[\w ]*)[\w.%[\]-]*$/.exec(text.slice(Math.max(0, index - 40), index)) ?? []
  return query ?? setting
}

/** The value of a query parameter. A quote that follows the `=` at once may close the text around the URL. */
function readParameter(text: string, start: number): Value | undefined {
  const first = text.charAt(start)
  if ((first === '"' || first === "'") && !readAt(closingQuote, text, start))
    return readSetting(text, start, false)
  const word = readAt(queryValue, text, start)?.[0]
  return word ? { length: word.length, shown: mask } : undefined
}

/** Any other value after an `=`: in quotes, in braces, or up to the next separator. */
function readSetting(text: string, start: number, isInConnectionString: boolean): Value | undefined {
  if (readAt(sqlParameter, text, start)) return undefined
  const quoted = readQuoted(text, start)
  const enclosed = quoted?.length ?? readAt(bracedValue, text, start)?.[0].length ?? 0
  const spaced = isInConnectionString && enclosed === 0 && readAt(settingValue, text, start)
  const rest = (spaced || readAt(bareValue, text, start + enclosed))?.[0] ?? ''
  if (quoted && rest === '') return quoted
  const length = enclosed + rest.length
  return length > 0 ? { length, shown: mask } : undefined
}

function readQuoted(text: string, start: number): Value | undefined {
  const match = readAt(quotedValue, text, start)
  if (!match) return undefined
  const [whole, opening = match[3], closing = match[4]] = match
  return { length: whole.length, shown: `${opening}${mask}${closing ?? ''}` }
}

/** The value after a colon. Without a quote on either side, the colon is that of a sentence, as in "Bad token: expired". */
function readMember(text: string, start: number, isNameQuoted: boolean): Value | undefined {
  const quoted = readQuoted(text, start)
  if (quoted || !isNameQuoted) return quoted
  if (text[start] === '{' || text[start] === '[') return { length: measureBrackets(text, start), shown: mask }
  const word = readAt(jsonScalar, text, start)?.[0] ?? ''
  return /^(?:true|false|null|)$/.test(word) ? undefined : { length: word.length, shown: mask }
}

/** The length of a JSON object or list. */
function measureBrackets(text: string, start: number): number {
  let [index, depth] = [start, 0]
  do {
    const sign = text.charAt(index)
    if ('{['.includes(sign)) depth++
    else if ('}]'.includes(sign)) depth--
    index += readQuoted(text, index)?.length ?? 1
  } while (depth > 0 && index < text.length)
  return index - start
}

const minTokenLength = 16

/** The token after `Bearer` or `Basic`. A sentence such as "Bearer tokens expire" keeps its words. */
function readCredentials(text: string, start: number, before: string): Value | undefined {
  const token = readAt(bareValue, text, start)?.[0] ?? ''
  // A challenge has parameters, and a help text a placeholder.
  if (/^(?:$|[[<]|(?:realm|error|scope|charset)\w*=)/.test(token)) return undefined
  const isSecret =
    /^authorization/i.test(before) ||
    (/^bearer/i.test(before)
      ? token.length >= minTokenLength || /\d/.test(token)
      : before.startsWith('Basic') && token.length >= minTokenLength)
  return isSecret ? { length: token.length, shown: mask } : undefined
}
