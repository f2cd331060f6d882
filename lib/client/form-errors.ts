import { setOwn } from '../data/values.js'
import type { ProblemDetails } from '../problem/problem.js'
import { fieldErrors } from './field-errors.js'
import { problemOf } from './problem-of.js'

/** A failure, split for a form. */
export interface FormErrors {
  /** The messages to show beside each input, by a key such as `items[0].price`. */
  fields: Record<string, string[]>
  /** The messages to show above the form. */
  form: string[]
}

/**
 * Splits a failure into the messages for the inputs and those for the form as a whole. `isField` says whether the
 * form has an input for a key. Both parts are empty for a failure that got no response. It never throws.
 * @example
 * const response = await fetch('/api/products', { method: 'POST' })
 * const { fields, form } = formErrors(await response.json(), (key) => key === 'name')
 */
export function formErrors(value: unknown, isField: (key: string) => boolean = () => true): FormErrors {
  const fields: FormErrors['fields'] = {}
  const errors = fieldErrors(value)
  const lead = findLead(problemOf(value), Object.keys(errors))
  // A locale's messages name no field, so several fields can have the same one.
  const form = new Set(lead === undefined ? [] : [lead])
  for (const [key, messages] of Object.entries(errors)) {
    if (key !== '' && key !== '$' && hasInput(key, isField)) setOwn(fields, key, messages)
    else for (const message of messages) form.add(message)
  }
  return { fields, form: [...form] }
}

/** The problem's own sentence, where the form is to show it. */
function findLead(problem: ProblemDetails | undefined, keys: string[]): string | undefined {
  if (!problem) return undefined
  const { detail, title, errors } = problem
  if (keys.length === 0) return detail ?? title
  // An extension such as `violations` may hold only the codes of rules, which say nothing without that sentence.
  return !errors && detail !== title && keys.every((key) => key === '') ? detail : undefined
}

/** If the app's test throws, the messages go to the form, where they are still seen. */
function hasInput(key: string, isField: (key: string) => boolean): boolean {
  try {
    return isField(key)
  } catch {
    return false
  }
}
