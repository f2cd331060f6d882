// The problem document, and how one is built from what the app gives.
import { setOwn } from '../data/values.js'
import { getStatusDefaults, isErrorStatus } from './statuses.js'

/** An RFC 9457 problem, as it is sent. */
export interface ProblemDetails {
  /** A URI that names the kind of problem. */
  type: string
  /** A short summary of the kind of problem. */
  title: string
  /** The HTTP status. */
  status: number
  /** What went wrong this time. */
  detail?: string
  /** A URI that names this occurrence. */
  instance?: string
  /** The id that finds this problem in the server's log. */
  traceId?: string
  [extension: string]: unknown
}

export interface StandardMembers {
  type?: string | null | undefined
  title?: string | null | undefined
  status?: number | null | undefined
  detail?: string | null | undefined
  instance?: string | null | undefined
}

/**
 * The members that you give for a problem, with any extensions beside them. `type` and `title` default to the
 * status's.
 */
export interface ProblemInit extends StandardMembers {
  [extension: string]: unknown
}

/**
 * Like `ProblemInit`, but it also takes a value whose type is an interface, which has no index signature. It
 * refuses a promise.
 */
export type ProblemMembers = ProblemInit | (object & StandardMembers & { then?: never })

export const problemMediaType = 'application/problem+json'

export function isStandardMember(name: string): boolean {
  return name === 'type' || name === 'title' || name === 'status' || name === 'detail' || name === 'instance'
}

export function createStatusProblem(status: number, detail?: string): ProblemDetails {
  const { type, title } = getStatusDefaults(status)
  return detail === undefined ? { type, title, status } : { type, title, status, detail }
}

/**
 * Builds a new problem and leaves `init` unchanged. A standard member of the wrong type is ignored. `forcedStatus` wins
 * over the status of `init`, and `usualStatus` holds where neither gives one.
 */
export function createProblem(
  init?: string | ProblemInit | null,
  forcedStatus?: number,
  usualStatus = 500
): ProblemDetails {
  if (typeof init === 'string') return createStatusProblem(forcedStatus ?? usualStatus, init)
  if (typeof init !== 'object' || init === null) return createStatusProblem(forcedStatus ?? usualStatus)
  if (Array.isArray(init))
    return createProblem(init.length > 0 ? { items: init } : null, forcedStatus, usualStatus)

  // `statusCode` is ASP.NET's spelling. Where it changes the status, it is not sent as an extension as well.
  const { statusCode } = init
  if (forcedStatus === undefined && !init.status && isErrorStatus(statusCode) && statusCode !== usualStatus)
    return createProblem({ ...init, statusCode: undefined }, statusCode)

  const { type, title, status, detail, instance } = init
  const problem = createStatusProblem(
    forcedStatus ?? (isErrorStatus(status) ? status : status ? 500 : usualStatus),
    typeof detail === 'string' ? detail : undefined
  )
  if (typeof type === 'string') problem.type = type
  if (typeof title === 'string') problem.title = title
  if (typeof instance === 'string') problem.instance = instance
  for (const name of Object.keys(init)) {
    const value = isStandardMember(name) ? undefined : init[name]
    if (value !== undefined) setOwn(problem, name, value)
  }
  return problem
}

/** A copy with another status. A `type` or `title` that was the old status's default becomes the new status's. */
export function changeStatus(problem: ProblemDetails, from: number, status: number): ProblemDetails {
  const stale = getStatusDefaults(from)
  return createProblem({
    ...problem,
    status,
    type: problem.type === stale.type ? undefined : problem.type,
    title: problem.title === stale.title ? undefined : problem.title
  })
}
