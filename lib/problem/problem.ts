import { defaultsFor, isErrorStatus } from './statuses.js'
import { setOwn } from './values.js'

/** An RFC 9457 problem, as it is sent. */
export interface ProblemDetails {
  type: string
  title: string
  status: number
  detail?: string
  instance?: string
  traceId?: string
  [extension: string]: unknown
}

interface StandardMembers {
  type?: string | null | undefined
  title?: string | null | undefined
  status?: number | null | undefined
  detail?: string | null | undefined
  instance?: string | null | undefined
}

/** What an app says about a problem. The status supplies what it leaves out. */
export interface ProblemInit extends StandardMembers {
  [extension: string]: unknown
}

/** Also takes a value typed by an interface, which has no index signature. A promise is a mistake. */
export type ProblemMembers = ProblemInit | (object & StandardMembers & { then?: never })

export const problemMediaType = 'application/problem+json'

export function isStandardMember(name: string): boolean {
  return name === 'type' || name === 'title' || name === 'status' || name === 'detail' || name === 'instance'
}

export function statusProblem(status: number, detail?: string): ProblemDetails {
  const { type, title } = defaultsFor(status)
  return detail === undefined ? { type, title, status } : { type, title, status, detail }
}

/** A new problem, which shares only the values of its extensions with `init`. */
export function createProblem(init?: string | ProblemInit | null, forcedStatus?: number): ProblemDetails {
  if (typeof init === 'string') return statusProblem(forcedStatus ?? 500, init)
  if (typeof init !== 'object' || init === null) return statusProblem(forcedStatus ?? 500)

  const { type, title, status, detail, instance } = init
  const problem = statusProblem(
    forcedStatus ?? (isErrorStatus(status) ? status : 500),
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

/** A new problem with another status. The defaults of the old one would mislabel it. */
export function withStatus(problem: ProblemDetails, from: number, status: number): ProblemDetails {
  const stale = defaultsFor(from)
  return createProblem({
    ...problem,
    status,
    type: problem.type === stale.type ? undefined : problem.type,
    title: problem.title === stale.title ? undefined : problem.title
  })
}
