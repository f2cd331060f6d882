import type { FastifyRequest } from 'fastify'
import { isStandardMember } from '../problem/problem.js'
import type { ProblemDetails } from '../problem/problem.js'
import { defaultsFor } from '../problem/statuses.js'
import { logSetback } from './exchange.js'

const { stringify } = JSON

const defaultOpenings: string[] = []

function opening({ type, title, status }: ProblemDetails): string {
  return `{"type":${stringify(type)},"title":${stringify(title)},"status":${status}`
}

/**
 * Member by member, for two reasons: an object would put a name like "404" before `type`, and one extension
 * that cannot be written should not take the rest with it.
 */
export function problemToJson(problem: ProblemDetails, request: FastifyRequest): string {
  const { type, title, status, detail, instance, traceId } = problem
  const defaults = defaultsFor(status)
  let json =
    type === defaults.type && title === defaults.title
      ? (defaultOpenings[status - 400] ??= opening(problem))
      : opening(problem)

  if (detail !== undefined) json += `,"detail":${stringify(detail)}`
  if (instance !== undefined) json += `,"instance":${stringify(instance)}`
  for (const name of Object.keys(problem)) {
    if (!isStandardMember(name) && name !== 'traceId') json += member(name, problem[name], request)
  }
  if (traceId !== undefined) json += member('traceId', traceId, request)
  return json + '}'
}

function member(name: string, value: unknown, request: FastifyRequest): string {
  try {
    const json = valueToJson(value)
    return json === undefined ? '' : `,${stringify(name)}:${json}`
  } catch (error) {
    logSetback(request, `The problem's member ${stringify(name)} is not JSON, and was left out`, error)
    return ''
  }
}

function valueToJson(value: unknown): string | undefined {
  try {
    return stringify(value)
  } catch {
    // Second, because a replacer makes every value slow.
    return stringify(value, (_name, inner: unknown) => (typeof inner === 'bigint' ? String(inner) : inner))
  }
}
