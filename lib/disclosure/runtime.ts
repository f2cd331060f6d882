// Recognises the errors that the operating system, the JavaScript engine or Node raised.
import { constants } from 'node:os'
import { asText } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'

/** V8's errors have no code or class of their own, so only their wording tells them from the app's. */
const v8Words = new RegExp(
  [
    / is not (?:a function|a constructor|(?:async )?iterable|an iterator|extensible|a symbol|a typed array)\b/,
    /^Cannot (?:read|set|assign to read only|add|define|redefine|delete|create) propert(?:y|ies)\b/,
    /^Cannot (?:destructure|use 'in' operator|mix BigInt|freeze|(?:read|write|access) private|perform .+ on a )/,
    /^Cannot convert .* to (?:a BigInt|a number|a string|object|primitive value)$/,
    /^(?:Assignment to constant variable|Converting circular structure|Do not know how to serialize)/,
    /^(?:Reduce of empty array|Maximum (?:call stack|BigInt) size|Division by zero|Chaining cycle detected)/,
    /^(?:Class (?:constructor|extends value)|Constructor \S+ requires|Right-hand side of|Receiver must be)/,
    /^(?:Iterator (?:result|value)|Promise resolver|Object prototype may only|Property description must)/,
    /^(?:Found non-callable @@|Spread syntax requires|The comparison function must|this is not a \w+ object)/,
    / called (?:on (?:null or undefined|non-object|incompatible receiver)|with a non-global RegExp)/,
    /^Invalid (?:(?:typed )?array(?: buffer)?|string|DataView) length/,
    /^Invalid (?:time value$|count value:|code point |time zone specified:|language tag:|currency code ?:)/,
    /^Invalid (?:value used (?:as|in) weak|property descriptor|index :)/,
    /^(?:Incorrect locale information|Currency code is required|Array buffer allocation failed)/,
    /^(?:The number .+ cannot be converted to a BigInt|[Oo]ffset is out(?:side the| of) bounds)/,
    /^(?:to\w+\(\) .*argument must be between|Value .+ out of range for Intl|\w+Digits value is out of range)/,
    /^(?:The normalization form should|First argument to \S+ must not|BigInts have no|'\w+' on proxy:)/
  ]
    .map(({ source }) => source)
    .join('|')
)

/**
 * V8's `SyntaxError`s, other than that of `JSON.parse`. Anchored, because `JSON.parse` quotes text that a client
 * can choose.
 */
const v8Syntax = /^(?:Invalid (?:regular expression: \/|flags supplied)|Cannot convert .* to a BigInt$)/s

/** Node's native code throws these without a stack frame in Node, and without the code in the stack's first line. */
const nativeCodes = /^ERR_(?:INVALID_(?:ARG_\w+|THIS|URL|STATE)$|MISSING_ARGS$|OUT_OF_RANGE$|BUFFER_|CRYPTO_)/

/** On another engine, such as Bun's, `v8Words` cannot tell a bug from a `TypeError` that the app wrote. */
const knowsEngineWords = ((): boolean => {
  try {
    return (undefined as unknown as { probe: boolean }).probe
  } catch (error) {
    return v8Words.test((error as Error).message)
  }
})()

/** How Bun's engine quotes the source code. This finds a bug on which a plugin has put a status. */
const quotedSource = /\((?:evaluating|near|In) '/

export function isRuntimeError(error: UnknownRecord, origin: string): boolean {
  const { name, syscall, errno } = error
  const code = asText(error.code) ?? ''
  if (syscall !== undefined || errno !== undefined || Object.hasOwn(constants.errno, code)) return true
  if (name === 'ReferenceError' || origin.startsWith('node:') || error instanceof DOMException) return true
  // The message of `assert(false, 'text')` is the app's. Only one that Node generated is internal.
  if (code === 'ERR_ASSERTION') return error.generatedMessage === true
  const isBug = name === 'TypeError' || name === 'RangeError'
  if (code.startsWith('ERR_')) {
    const isInStack = /^(?:Type|Range|Syntax|URI)?Error \[ERR_/.test(asText(error.stack) ?? '')
    if (isInStack || /^ERR_O?SSL_/.test(code) || (isBug && nativeCodes.test(code))) return true
  }
  const message = asText(error.message) ?? ''
  const hasStatus = (error.statusCode ?? error.status) !== undefined
  if (isBug && !knowsEngineWords && (!hasStatus || quotedSource.test(message))) return true
  return name === 'SyntaxError' ? v8Syntax.test(message) : isBug && v8Words.test(message)
}
