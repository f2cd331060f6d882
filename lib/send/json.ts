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
export function problemToJson(problem: ProblemDetails, request: FastifyRequest | undefined): string {
  const { detail, instance, traceId } = problem
  let json = writeOpening(problem)
  if (detail !== undefined) json += `,"detail":${quoteJson(detail)}`
  if (instance !== undefined) json += `,"instance":${quoteJson(instance)}`
  for (const name of Object.keys(problem)) {
    if (!isStandardMember(name) && name !== 'traceId') json += writeMember(name, problem[name], request)
  }
  return `${json}${writeMember('traceId', traceId, request)}}`
}

/** For each status, how its last problem began. */
const lastOpenings = new Map<number, { type: string; title: string; json: string }>()

/**
 * The JSON of the first three members, without a closing brace.
 *
 * Tuning: a status nearly always has the same `type` and `title` as last time. Writing them anew costs 2% on the
 * benchmark's `helper` row.
 */
function writeOpening({ type, title, status }: ProblemDetails): string {
  const last = lastOpenings.get(status)
  if (last?.type === type && last.title === title) return last.json
  const json = JSON.stringify({ type, title, status }).slice(0, -1)
  lastOpenings.set(status, { type, title, json })
  return json
}

/** `,"name":value`, or nothing for a value that JSON cannot hold. */
function writeMember(name: string, value: unknown, request: FastifyRequest | undefined): string {
  try {
    const json = writeValue(value, request)
    return json === undefined ? '' : `,${quoteJson(name)}:${json}`
  } catch (error) {
    if (request)
      logSideError(
        request,
        `The problem's member ${JSON.stringify(name)} is not JSON, and was left out`,
        error
      )
    return ''
  }
}

function writeValue(value: unknown, request: FastifyRequest | undefined): string | undefined {
  if (typeof value === 'string') return quoteJson(value)
  if (value instanceof SerializedErrors) return value.json
  return JSON.stringify(value, function (this: UnknownRecord, name: string, converted: unknown) {
    if (typeof converted === 'bigint') return String(converted)
    // `converted` has been through `toJSON`, which would hide that the value is an error.
    const original = this[name]
    if (!isError(original) || decideDisclosure(original, 400) !== 'internal') return converted
    if (request) logSideError(request, "An internal error among the problem's members was left out", original)
    return undefined
  })
}
