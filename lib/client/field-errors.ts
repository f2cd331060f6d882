import { asRecord } from '../data/values.js'
import { groupByField } from '../problem/field-errors.js'
import { readEntry } from './error-entry.js'
import { problemOf } from './problem-of.js'

/** Where servers list their errors. Only the first list that has a message is read, as a later one may repeat it. */
const listNames = ['errors', 'violations', 'invalid-params', 'detail', 'message']

/**
 * The messages of a problem by field, from either format of `errors` or from another server's list. It also takes
 * whatever `problemOf` takes. A message that names no field has the key `""`. It gives `{}` if there are none.
 * @example
 * const problem = await readProblem(await fetch('/api/products', { method: 'POST' }))
 * console.log(fieldErrors(problem).name)
 */
export function fieldErrors(value: unknown): Record<string, string[]> {
  try {
    const found = problemOf(value)
    const problem = asRecord(found ?? value)
    // A record of the app's own can have a list under such a name too, but it has other members beside that.
    for (const name of found || Object.keys(problem).length === 1 ? listNames : ['errors']) {
      const errors = listEntries(name, problem[name]).flatMap(([field, messages]) =>
        [messages].flat().flatMap((message) => (typeof message === 'string' ? { field, message } : []))
      )
      if (errors.length > 0) return groupByField(errors)
    }
  } catch {
    // A getter of the value threw.
  }
  return {}
}

/** Only `errors` can also be an object of messages by field. */
function listEntries(name: string, list: unknown): [field: string, messages: unknown][] {
  if (Array.isArray(list)) return list.map(readEntry)
  return name === 'errors' ? Object.entries(asRecord(list)) : []
}
