import type { FastifyRequest } from 'fastify'
import { disclosureOf } from '../disclosure/disclosure.js'
import { SerializedErrors } from '../problem/field-errors.js'
import { isStandardMember } from '../problem/problem.js'
import type { ProblemDetails } from '../problem/problem.js'
import { isError } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import { logSetback } from './exchange.js'
import { isNewestTraceId } from './trace-id.js'

const { stringify } = JSON

// eslint-disable-next-line no-control-regex
const needsEscape = /["\\\x00-\x1f\ud800-\udfff]/

/** Several times faster than `stringify`, for the text that needs nothing of it. */
export function quoted(text: string): string {
  return needsEscape.test(text) ? stringify(text) : `"${text}"`
}

/** By status, how the last problem began. The next nearly always begins alike. */
const openings: { type: string; title: string; json: string }[] = []

function opening({ type, title, status }: ProblemDetails): string {
  const last = openings[status - 400]
  if (last?.type === type && last.title === title) return last.json
  // In one piece. A string that is joined from several is joined anew for each body that it is part of.
  const json = stringify({ type, title, status }).slice(0, -1)
  openings[status - 400] = { type, title, json }
  return json
}

/**
 * Member by member, for two reasons: an object would put a name like "404" before `type`, and one extension
 * that cannot be written should not take the rest with it.
 */
export function problemToJson(problem: ProblemDetails, request: FastifyRequest): string {
  const { detail, instance, traceId } = problem
  let json = opening(problem)
  if (detail !== undefined) json += `,"detail":${quoted(detail)}`
  if (instance !== undefined) json += `,"instance":${quoted(instance)}`
  for (const name of Object.keys(problem)) {
    if (!isStandardMember(name) && name !== 'traceId') json += member(name, problem[name], request)
  }
  if (isNewestTraceId(traceId)) return `${json},"traceId":"${traceId}"}`
  return `${json}${traceId === undefined ? '' : member('traceId', traceId, request)}}`
}

function member(name: string, value: unknown, request: FastifyRequest): string {
  try {
    const json =
      typeof value === 'string'
        ? quoted(value)
        : value instanceof SerializedErrors
          ? value.json
          : valueToJson(value, request)
    return json === undefined ? '' : `,${quoted(name)}:${json}`
  } catch (error) {
    logSetback(request, `The problem's member ${stringify(name)} is not JSON, and was left out`, error)
    return ''
  }
}

function valueToJson(value: unknown, request: FastifyRequest): string | undefined {
  return stringify(value, function (this: UnknownRecord, name: string, inner: unknown) {
    if (typeof inner === 'bigint') return String(inner)
    // `inner` is what `toJSON` has made of it.
    const given = this[name]
    if (!isError(given) || disclosureOf(given, 400) !== 'internal') return inner
    logSetback(request, "An internal error among the problem's members was left out", given)
    return undefined
  })
}
