import { setOwn } from '../data/values.js'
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
  // A locale's messages name no field, so several fields can have the same one.
  const form = new Set<string>()
  const entries = Object.entries(fieldErrors(value))
  for (const [key, messages] of entries) {
    if (key !== '' && key !== '$' && hasInput(key, isField)) setOwn(fields, key, messages)
    else for (const message of messages) form.add(message)
  }
  const problem = problemOf(value)
  if (problem && entries.length === 0) form.add(problem.detail ?? problem.title)
  // An extension such as `violations` may hold only the codes of rules, so the problem's own sentence leads them.
  const hasLead = problem && !problem.errors && problem.detail !== problem.title
  const lead = hasLead && entries.every(([key]) => key === '') ? problem.detail : undefined
  return { fields, form: [...new Set(lead === undefined ? form : [lead, ...form])] }
}

/** If the app's test throws, the messages go to the form, where they are still seen. */
function hasInput(key: string, isField: (key: string) => boolean): boolean {
  try {
    return isField(key)
  } catch {
    return false
  }
}
