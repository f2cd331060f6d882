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
 * form has an input for a key. Both parts are empty where `problemOf` finds no problem. It never throws.
 * @example
 * const response = await fetch('/api/products', { method: 'POST' })
 * const { fields, form } = formErrors(await response.json(), (key) => key === 'name')
 */
export function formErrors(value: unknown, isField: (key: string) => boolean = () => true): FormErrors {
  const split: FormErrors = { fields: {}, form: [] }
  const entries = Object.entries(fieldErrors(value))
  for (const [key, messages] of entries) {
    if (key !== '' && key !== '$' && hasInput(key, isField)) setOwn(split.fields, key, messages)
    else split.form = split.form.concat(messages)
  }
  // A locale's messages name no field, so several fields can have the same one.
  split.form = [...new Set(split.form)]
  const problem = entries.length === 0 && problemOf(value)
  if (problem) split.form.push(problem.detail ?? problem.title)
  return split
}

/** If the app's test throws, the messages go to the form, where they are still seen. */
function hasInput(key: string, isField: (key: string) => boolean): boolean {
  try {
    return isField(key)
  } catch {
    return false
  }
}
