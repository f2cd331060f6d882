// The default `type` and `title` of each error status.
import { getReasonPhrase } from './phrases.js'

interface StatusDefaults {
  readonly type: string
  readonly title: string
}

export function isErrorStatus(status: unknown): status is number {
  return typeof status === 'number' && Number.isInteger(status) && status >= 400 && status <= 599
}

function findRfc9110Section(status: number): string | undefined {
  if (status <= 417) return `15.5.${status - 399}`
  if (status >= 500 && status <= 505) return `15.6.${status - 499}`
  if (status === 421) return '15.5.20'
  if (status === 426) return '15.5.22'
  return undefined
}

function getDefaultType(status: number): string {
  if (status === 422) return 'https://tools.ietf.org/html/rfc4918#section-11.2'
  const section = findRfc9110Section(status)
  return section ? `https://tools.ietf.org/html/rfc9110#section-${section}` : 'about:blank'
}

const defaultsByStatus: StatusDefaults[] = []

/** The `type` and `title` that ASP.NET Core gives an error status. */
export function getStatusDefaults(status: number): StatusDefaults {
  return (defaultsByStatus[status - 400] ??= {
    type: getDefaultType(status),
    title: status === 500 ? 'An error occurred while processing your request.' : getReasonPhrase(status)
  })
}
