import Negotiator from 'negotiator'

export type Format = 'json' | 'xml' | 'html'

const mediaTypes: Record<Format, string[]> = {
  json: ['application/problem+json', 'application/json'],
  xml: ['application/problem+xml', 'application/xml', 'text/xml'],
  html: ['text/html']
}

const coversJson = (range: string): boolean => /json|application\/\*/i.test(range)

/** Negotiator matches `application/json;charset=utf-8` only to an offer with that parameter. The weight stays. */
const withoutParameters = (range: string): string => range.replace(/;(?!\s*q=)[^;]*/gi, '')

/** The format that `accept` prefers. JSON is always on offer, and wins a tie. */
export function preferredFormat(accept: string | undefined, others: Format[]): Format {
  if (!accept) return 'json'
  // Negotiator gives a tie to the range that the header has first.
  const ranges = accept
    .split(',')
    .map(withoutParameters)
    .sort((first, second) => Number(coversJson(second)) - Number(coversJson(first)))
  const offers = [...mediaTypes.json, ...others.flatMap((format) => mediaTypes[format])]
  const best = new Negotiator({ headers: { accept: ranges.join(',') } }).mediaType(offers) ?? ''
  return others.find((format) => mediaTypes[format].includes(best)) ?? 'json'
}
