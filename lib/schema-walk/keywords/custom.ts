// The app's own AJV keywords. Only AJV can run them, so they are compiled into a small validator of their own.
import { formatPointer, parsePointer } from '../../data/paths.js'
import { isRecord, setOwn } from '../../data/values.js'
import type { UnknownRecord } from '../../data/values.js'
import type { Ajv } from '../dialect.js'
import type { SchemaObject } from '../graph.js'
import type { Compiler, Step, Walk } from '../interfaces.js'
import type { Place } from '../place.js'
import { isKnownKeyword } from './index.js'
import { maxSizeKeywords, valueKeywords } from './values.js'

interface AjvError {
  keyword?: string
  instancePath?: string
  params?: UnknownRecord
  message?: string
}

type Validate = ((value: unknown, context: object) => boolean) & { errors?: AjvError[] | null }

/** A custom keyword may rely on these standard ones having passed, so they are compiled with it. The walk reports their errors itself. */
const companions = new Set([
  'type',
  'nullable',
  ...[...maxSizeKeywords, ...valueKeywords].map(([name]) => name)
])

/**
 * Two steps, because a scalar is checked early, and an object or a list last. That is skipped if anything inside it
 * is wrong, since AJV would have stopped there.
 */
export function compileCustomKeywords(
  schema: SchemaObject,
  { dialect }: Compiler
): { forScalars?: Step; forContainers?: Step } {
  const { ajv, runsCustomKeywords } = dialect
  if (!ajv || !Object.keys(schema).some((name) => isCustomKeyword(name, ajv))) return {}
  const keywords = Object.entries(schema).filter(
    ([name, value]) => isCustomKeyword(name, ajv) || (companions.has(name) && !isRecord(value))
  )
  const check = runsCustomKeywords && compileCheck(ajv, Object.fromEntries(keywords), schema)
  if (!check) return { forScalars: (_place, walk) => walk.skip() }

  const isScalar = ({ value }: Place): boolean => typeof value !== 'object' || value === null
  return {
    forScalars: (place, walk) => void (isScalar(place) && check(place, walk)),
    forContainers: (place, walk) => {
      if (isScalar(place)) return
      // This step is the value's last, so any finding inside the value is the walk's latest.
      const hasErrorInside = walk.findings.at(-1)?.place.getAncestor(place.depth).sent === place.sent
      if (hasErrorInside) walk.skip()
      else check(place, walk)
    }
  }
}

function isCustomKeyword(name: string, ajv: Ajv): boolean {
  const definition = !isKnownKeyword(name) && Object.hasOwn(ajv.RULES.all, name) && ajv.getKeyword(name)
  return isRecord(definition) && ['code', 'validate', 'compile', 'macro'].some((kind) => kind in definition)
}

/** After one of these has failed, it is not safe to run the other keywords. */
const guardingKeywords = /^(?:type|max(?:Length|Items|Properties)|pattern|const|enum)$/

/** `keywords` is the part of `schema` that AJV is to run. */
function compileCheck(ajv: Ajv, keywords: UnknownRecord, schema: SchemaObject): Step | undefined {
  const validate = compileLeniently(ajv, keywords)
  if (!validate) return undefined
  // A keyword can read its `parentSchema`. This lets it find the rest of the schema there, without AJV compiling that.
  Object.setPrototypeOf(keywords, schema)
  const checksWithout = new Map<string, Step | undefined>()

  return (place, walk) => {
    const failed = runValidator(validate, place, walk, schema)
    if (
      !failed ||
      !Object.hasOwn(keywords, failed) ||
      keywords[failed] === undefined ||
      guardingKeywords.test(failed)
    )
      return
    // AJV stops at the first keyword that fails, so the others are run again without it.
    if (!checksWithout.has(failed))
      checksWithout.set(failed, compileCheck(ajv, { ...keywords, [failed]: undefined }, schema))
    checksWithout.get(failed)?.(place, walk)
  }
}

function compileLeniently(ajv: Ajv, keywords: UnknownRecord): Validate | undefined {
  const { opts } = ajv
  const lenient = {
    strictSchema: false,
    strictTypes: false,
    validateSchema: false,
    allErrors: false,
    messages: true
  }
  ajv.opts = { ...opts, ...lenient }
  try {
    return ajv.compile(keywords) as Validate
  } catch {
    // The keyword cannot be compiled without the rest of its schema. The error that AJV gave Fastify still reports it.
    return undefined
  } finally {
    ajv.opts = opts
  }
}

/** Runs the keywords on a copy of the value, reports the custom ones' errors, and returns the keyword that failed. */
function runValidator(
  validate: Validate,
  place: Place,
  walk: Walk,
  schema: SchemaObject
): string | undefined {
  // Reading a value takes about a quarter of the time of a visit.
  walk.budget.charge(place.size / 4)
  const value = place.copyWithChanges()
  const instancePath = formatPointer(place.path)
  const parentData = createParentData(place, value)
  let isValid: boolean
  try {
    isValid = validate(value, {
      parentData,
      parentDataProperty: place.key,
      instancePath,
      rootData: place.getAncestor(0).value
    })
  } catch (error) {
    // The keyword may rely on another field being valid, because AJV would have stopped at that field.
    if (walk.findings.length === 0) throw error
    return void walk.skip()
  }
  if (parentData[place.key] !== value) {
    walk.changes.set(place, parentData[place.key])
    place.markRewritten()
  }
  const errors = isValid ? [] : (validate.errors ?? [])
  for (const { keyword = 'custom', params = {}, message, instancePath: errorPath } of errors) {
    if (companions.has(keyword)) continue
    // The error may be about a property beneath the keyword's own value.
    const steps = errorPath?.startsWith(`${instancePath}/`)
      ? parsePointer(errorPath.slice(instancePath.length))
      : []
    walk.report(steps.reduce(stepInto, place), { keyword, params: params ?? {} }, schema).predicate = message
  }
  return errors.at(-1)?.keyword
}

function stepInto(place: Place, step: string): Place {
  if (Array.isArray(place.value)) return place.getChild(Number(step))
  return isRecord(place.value) ? place.getChild(step) : place
}

/** A stand-in for the value's parent, from which a keyword can read the siblings, and to which it can write. */
function createParentData({ parent, key }: Place, value: unknown): Record<string | number, unknown> {
  const sent = (parent?.value as object | undefined) ?? {}
  const written = Object.create(sent) as Record<string | number, unknown>
  setOwn(written, String(key), value)
  // A sibling's coerced value is looked up only when it is read, since a list can have thousands of siblings.
  return new Proxy(written, {
    get(target, name): unknown {
      const isSibling = typeof name === 'string' && !Object.hasOwn(target, name)
      const sibling = isSibling && parent?.getRemembered(Array.isArray(sent) ? Number(name) : name)
      return sibling ? sibling.value : Reflect.get(target, name)
    }
  })
}
