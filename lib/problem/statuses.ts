import { reasonPhrase } from './phrases.js'

interface StatusDefaults {
  readonly type: string
  readonly title: string
}

export function isErrorStatus(status: unknown): status is number {
  return typeof status === 'number' && Number.isInteger(status) && status >= 400 && status <= 599
}

function rfc9110Section(status: number): string | undefined {
  if (status <= 417) return `15.5.${status - 399}`
  if (status >= 500 && status <= 505) return `15.6.${status - 499}`
  if (status === 421) return '15.5.20'
  if (status === 426) return '15.5.22'
  return undefined
}

function defaultType(status: number): string {
  if (status === 422) return 'https://tools.ietf.org/html/rfc4918#section-11.2'
  const section = rfc9110Section(status)
  return section ? `https://tools.ietf.org/html/rfc9110#section-${section}` : 'about:blank'
}

const known: StatusDefaults[] = []

/** The `type` and `title` that ASP.NET Core gives an error status. */
export function defaultsFor(status: number): StatusDefaults {
  return (known[status - 400] ??= {
    type: defaultType(status),
    title: status === 500 ? 'An error occurred while processing your request.' : reasonPhrase(status)
  })
}
