// Writes a problem as JSON.
import type { FastifyRequest } from 'fastify'
import { isError } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { decideDisclosure } from '../disclosure/disclosure.js'
import { SerializedErrors } from '../problem/field-errors.js'
import { isStandardMember } from '../problem/problem.js'
import type { ProblemDetails } from '../problem/problem.js'
import { logSideError } from './request-context.js'

// eslint-disable-next-line no-control-regex
const needsEscaping = /["\\\x00-\x1f\ud800-\udfff]/

/**
 * The same as `JSON.stringify(text)`.
 *
 * Tuning: calling that for every text costs 3% on the benchmark's `invalid` row.
 */
export function quoteJson(text: string): string {
  return needsEscaping.test(text) ? JSON.stringify(text) : `"${text}"`
}

/**
 * The members are written one by one. `JSON.stringify` would put an extension named "404" before `type`, and would
 * lose the whole problem over one extension that cannot be written.
 */
export function problemToJson(problem: ProblemDetails, request: FastifyRequest): string {
  const { type, title, status, detail, instance, traceId } = problem
  let json = `{"type":${quoteJson(type)},"title":${quoteJson(title)},"status":${status}`
  if (detail !== undefined) json += `,"detail":${quoteJson(detail)}`
  if (instance !== undefined) json += `,"instance":${quoteJson(instance)}`
  for (const name of Object.keys(problem)) {
    if (!isStandardMember(name) && name !== 'traceId') json += writeMember(name, problem[name], request)
  }
  return `${json}${writeMember('traceId', traceId, request)}}`
}

/** `,"name":value`, or nothing for a value that JSON cannot hold. */
function writeMember(name: string, value: unknown, request: FastifyRequest): string {
  try {
    const json = writeValue(value, request)
    return json === undefined ? '' : `,${quoteJson(name)}:${json}`
  } catch (error) {
    logSideError(request, `The problem's member ${JSON.stringify(name)} is not JSON, and was left out`, error)
    return ''
  }
}

function writeValue(value: unknown, request: FastifyRequest): string | undefined {
  if (typeof value === 'string') return quoteJson(value)
  if (value instanceof SerializedErrors) return value.json
  return JSON.stringify(value, function (this: UnknownRecord, name: string, converted: unknown) {
    if (typeof converted === 'bigint') return String(converted)
    // `converted` has been through `toJSON`, which would hide that the value is an error.
    const original = this[name]
    if (!isError(original) || decideDisclosure(original, 400) !== 'internal') return converted
    logSideError(request, "An internal error among the problem's members was left out", original)
    return undefined
  })
}
