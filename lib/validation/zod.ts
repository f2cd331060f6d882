// Errors from fastify-type-provider-zod. Zod's stock messages do not name the field, so they are reworded.
import { cut, isRecord, textOf } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import { pathIn } from './finding.js'
import type { Finding } from './finding.js'

const stockMessage =
  /^(?:Invalid input(?:$|: expected)|Too (?:small|big): expected|Invalid (?:option: expected|string: must match|number: must|email address$|URL$|UUID$)|Unrecognized keys?:)/

export function zodFindings(entry: UnknownRecord, data: unknown): Finding[] {
  const params = isRecord(entry.params) ? entry.params : {}
  const code = String(entry.keyword)
  const message = textOf(entry.message) ?? ''
  const path = pathIn(data, stepsIn(data, cut(String(entry.instancePath), 2048)))
  const text = stockMessage.test(message) ? undefined : message

  if (code === 'unrecognized_keys' && Array.isArray(params.keys)) {
    return params.keys.slice(0, 2000).map((key: unknown) => ({
      path: [...path, String(key)],
      keyword: 'additionalProperties',
      params: { additionalProperty: key },
      text
    }))
  }
  const value = path.reduce((holder, step) => (holder as UnknownRecord | undefined)?.[step], data)
  const isMissing = value === undefined && path.length > 0 && code !== 'custom'
  const [keyword, limits] = isMissing
    ? ['required', { missingProperty: path.at(-1) }]
    : asKeyword(code, params)
  return [{ path, keyword, params: limits, text }]
}

function asKeyword(code: string, params: UnknownRecord): [string, UnknownRecord] {
  if (code === 'invalid_type')
    return ['type', { type: params.expected === 'int' ? 'integer' : params.expected }]
  if (code === 'invalid_value') return ['enum', { allowedValues: params.values }]
  if (code === 'not_multiple_of') return ['multipleOf', { multipleOf: params.divisor }]
  if (code === 'invalid_union') return ['anyOf', {}]
  if (code === 'invalid_format')
    return params.format === 'regex' ? ['pattern', params] : ['format', { format: params.format }]
  if (code !== 'too_small' && code !== 'too_big') return [code, params]

  const [bound, limit] = code === 'too_small' ? ['min', params.minimum] : ['max', params.maximum]
  if (params.origin === 'string') return [`${bound}Length`, { limit }]
  if (params.origin === 'array' || params.origin === 'set') return [`${bound}Items`, { limit }]
  const exclusive = code === 'too_small' ? 'exclusiveMinimum' : 'exclusiveMaximum'
  const shown = params.origin === 'date' ? new Date(Number(limit)).toISOString() : limit
  return [params.inclusive === false ? exclusive : `${bound}imum`, { limit: shown }]
}

/** The provider joins names with `/` and escapes nothing, so the data has to say where a name ends. */
function stepsIn(data: unknown, joined: string): string[] {
  const pieces = joined === '/' ? [] : joined.split('/').slice(1)
  const steps: string[] = []
  let holder = data
  while (pieces.length > 0) {
    const object = isRecord(holder) ? holder : {}
    const last = pieces
      .slice(0, 16)
      .findIndex((_, index) => Object.hasOwn(object, pieces.slice(0, index + 1).join('/')))
    const step = pieces.splice(0, Math.max(last, 0) + 1).join('/')
    steps.push(step)
    holder = (holder as UnknownRecord | null | undefined)?.[step]
  }
  return steps
}
