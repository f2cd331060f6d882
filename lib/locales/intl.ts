type Forms = Partial<Record<Intl.LDMLPluralRule, string>> & { other: string }

interface Formats {
  /** A limit that is text is a date. */
  number: (value: number | bigint | string) => string
  /** The form for this count, with `#` as the number. */
  count: (count: number, forms: Forms) => string
  or: (items: string[]) => string
  /** An ISO date or date and time, in words. */
  moment: (value: number | bigint | string) => string
}

/** Loading a language's data takes a while, so it waits until the language is asked for. */
function lazy<Value>(create: () => Value): () => Value {
  let value: Value | undefined
  return () => (value ??= create())
}

export function formatsFor(tag: string): Formats {
  // No separator in a year.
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
  const number: Formats['number'] = (value) =>
    typeof value === 'string' ? moment(value) : numbers().format(value)
  return {
    number,
    count: (count, forms) => (forms[plurals().select(count)] ?? forms.other).replace('#', number(count)),
    or: (items) => lists().format(items),
    moment
  }
}
