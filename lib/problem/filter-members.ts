// Leaves out the members that a declared problem's schema does not name, at any depth. It changes no object of the app's.
import type { Path } from '../data/paths.js'
import { isError, setOwn } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { canHold, countMissing, listItemSchemas, listMemberSchemas } from './schema-forms.js'
import type { Form, Forms } from './schema-forms.js'

export interface Filtered {
  /** The value itself if nothing is left out of it, and otherwise a copy. */
  kept: unknown
  /** How many types, constants and required members are wrong. */
  faults: number
  /** How many members were read and kept. */
  size: number
  firstLeftOut?: Path
}

export function isClosedSchema({ additionalProperties, unevaluatedProperties }: UnknownRecord): boolean {
  return additionalProperties === false || unevaluatedProperties === false
}

const unchanged = (kept: unknown, faults = 0): Filtered => ({ kept, faults, size: 0 })

/** `isClosed` says whether an object with some schema may have only the members that are named. */
export function filterMembers(
  root: unknown,
  schema: UnknownRecord,
  listForms: Forms,
  isClosed: (schema: UnknownRecord) => boolean = isClosedSchema
): Filtered {
  // Each branch of a union visits the same members. Without these, nested unions would take exponential time.
  const known = new Map<Form[], Map<unknown, Filtered>>()
  const written = new Map<unknown, unknown>()

  function visit(given: unknown, schemas: unknown[]): Filtered {
    if (schemas.length === 0 || given === undefined) return unchanged(given)
    const forms = listForms(schemas)
    const results = known.get(forms) ?? new Map<unknown, Filtered>()
    known.set(forms, results)
    const earlier = results.get(given)
    if (earlier) return earlier
    // A value that is met again inside itself stays. JSON cannot write it, so the sender leaves all of it out.
    results.set(given, unchanged(given))
    const result = chooseForm(given, forms)
    results.set(given, result)
    return result
  }

  function toJson(given: unknown): unknown {
    const toJSON = (given as { toJSON?: unknown } | null)?.toJSON
    if (typeof toJSON !== 'function') return given
    if (!written.has(given)) written.set(given, toJSON.call(given))
    return written.get(given)
  }

  function chooseForm(given: unknown, forms: Form[]): Filtered {
    const value = toJson(given)
    const possible = forms.filter((form) => form.every((part) => canHold(part, value)))
    const typeFaults = Number(possible.length === 0)
    if (typeof value !== 'object' || value === null) return unchanged(given, typeFaults)

    const tried = typeFaults ? forms : possible
    const best = tried.map((form) => applyForm(value, form, tried)).sort(compare)[0] as Filtered
    const faults = best.faults + typeFaults
    if (!best.firstLeftOut) return { ...best, kept: given, faults }
    // The sender must still be able to tell an internal error, which it leaves out whole.
    const kept: unknown = isError(given)
      ? Object.create(given, { toJSON: { value: () => best.kept } })
      : best.kept
    return { ...best, kept, faults }
  }

  function applyForm(value: object, form: Form, forms: Form[]): Filtered {
    const isList = Array.isArray(value)
    const copy = isList ? [] : {}
    const result = unchanged(copy, isList ? 0 : countMissing(form, value))
    const closes = !isList && form.some(isClosed)
    // `additionalProperties` sees only its own branch. `unevaluatedProperties` sees each branch that the value fits.
    const namers = form.some((part) => part.additionalProperties === false)
      ? form
      : forms.filter((other) => other === form || (closes && fitsAtTop(value, other))).flat()

    for (const [name, member] of Object.entries(value) as [string, unknown][]) {
      const step = isList ? Number(name) : name
      const schemas = isList ? listItemSchemas(form, step as number) : listMemberSchemas(namers, name)
      if (closes && schemas.length === 0) {
        result.firstLeftOut ??= [step]
        continue
      }
      const inner = visit(member, schemas)
      setOwn(copy, name, inner.kept)
      result.faults += inner.faults
      result.size += inner.size + 1
      result.firstLeftOut ??= inner.firstLeftOut && [step, ...inner.firstLeftOut]
    }
    return result
  }

  function fitsAtTop(value: object, form: Form): boolean {
    return (
      countMissing(form, value) === 0 &&
      Object.entries(value).every(([name, member]) => !visit(member, listMemberSchemas(form, name)).faults)
    )
  }

  return visit(root, [schema])
}

/** Of the branches that a value fits, the one that keeps the most wins. If it fits none, the nearest that keeps the least. */
function compare(one: Filtered, other: Filtered): number {
  const surplus = Number(!one.firstLeftOut) - Number(!other.firstLeftOut) || one.size - other.size
  return one.faults - other.faults || (one.faults === 0 ? -surplus : surplus)
}
