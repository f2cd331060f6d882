// Formats numbers, plurals, lists and dates for the locales, with `Intl`.
import { remembering } from '../data/remember.js'

type Forms = Partial<Record<Intl.LDMLPluralRule, string>> & { other: string }

interface Formats {
  /** Formats a limit. One that is text is a date. */
  number: (value: number | bigint | string) => string
  /** Picks the plural form for the count, and puts the count in place of `#`. */
  count: (count: number, forms: Forms) => string
  or: (items: string[]) => string
  /** Writes an ISO date, or date and time, in words. */
  moment: (value: number | bigint | string) => string
}

/** Loading a language's data takes a while, so it waits until the language is asked for. */
function lazy<Value>(create: () => Value): () => Value {
  let value: Value | undefined
  return () => (value ??= create())
}

/** Whether a limit is a time such as `13:45:00`, and not a date. */
export function isTimeOfDay(limit: unknown): boolean {
  return /^\d\d:/.test(String(limit))
}

export function formatsFor(tag: string): Formats {
  // `min2` keeps a four-digit number, such as a year, free of a separator.
  const numberOptions = { useGrouping: 'min2', maximumFractionDigits: 20 } as const
  const numbers = lazy(() => new Intl.NumberFormat(tag, numberOptions))
  const plurals = lazy(() => new Intl.PluralRules(tag))
  const lists = lazy(() => new Intl.ListFormat(tag, { type: 'disjunction' }))
  const days = lazy(() => new Intl.DateTimeFormat(tag, { dateStyle: 'long', timeZone: 'UTC' }))
  const times = lazy(
    () => new Intl.DateTimeFormat(tag, { dateStyle: 'long', timeStyle: 'long', timeZone: 'UTC' })
  )

  const moment: Formats['moment'] = (value) => {
    const text = String(value)
    const format = /^\d{4}-\d\d-\d\d(?:T00:00:00\.000Z)?$/.test(text)
      ? days
      : /T.*(?:Z|[+-]\d\d:\d\d)$/.test(text) && times
    return format && !Number.isNaN(Date.parse(text)) ? format().format(new Date(text)) : text
  }
  // `Intl` is slow, and an app's schemas have few different limits.
  const digits = remembering((value: number | bigint) => numbers().format(value))
  const plural = remembering((count: number) => plurals().select(count))
  const number: Formats['number'] = (value) => (typeof value === 'string' ? moment(value) : digits(value))
  return {
    number,
    count: (count, forms) => (forms[plural(count)] ?? forms.other).replace('#', number(count)),
    or: (items) => lists().format(items),
    moment
  }
}
