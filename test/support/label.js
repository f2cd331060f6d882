import { inspect } from 'node:util'

function describe(value) {
  if (typeof value === 'string') return value
  if (value instanceof Error) return value.message
  return typeof value === 'function' ? String(value) : inspect(value, { depth: 3, customInspect: false })
}

/** Names an assertion in a loop by the loop's values, so that a failure says which turn it was. */
export function label(...values) {
  return values.map((value) => describe(value).slice(0, 400).replace(/\s+/g, ' ').slice(0, 120)).join(', ')
}
