// The app's own keywords, which only its AJV can run.
import type { Ajv, ErrorObject } from '@fastify/ajv-compiler'
import { pointerSteps, pointerTo } from '../../problem/field-key.js'
import { isRecord, setOwn } from '../../problem/values.js'
import type { UnknownRecord } from '../../problem/values.js'
import type { Compiler } from '../compiler.js'
import type { SchemaObject } from '../graph.js'
import type { Place } from '../place.js'
import type { Step, Walk } from '../walk.js'
import { isKnownKeyword } from './index.js'
import { sizes, values } from './values.js'

type Validate = ((value: unknown, context: object) => boolean) & { errors?: Partial<ErrorObject>[] | null }

/** A keyword of the app's may read these beside it, and rely on them. */
const companions = new Set(['type', 'nullable', ...[...sizes, ...values].map(([name]) => name)])

/** A step for scalars, which runs early, and one for the rest, which runs last and only if all inside is valid. */
export function customStep(schema: SchemaObject, { dialect: { ajv }, runsCustom }: Compiler): [Step?, Step?] {
  const isCustom = (name: string): boolean => {
    const definition =
      !isKnownKeyword(name) && ajv && Object.hasOwn(ajv.RULES.all, name) && ajv.getKeyword(name)
    return isRecord(definition) && ['code', 'validate', 'compile', 'macro'].some((kind) => kind in definition)
  }
  if (!ajv || !Object.keys(schema).some(isCustom)) return []
  const own = Object.entries(schema).filter(
    ([name, value]) => isCustom(name) || (companions.has(name) && !isRecord(value))
  )
  const check = runsCustom && checkOf(ajv, Object.fromEntries(own), schema)
  if (!check) return [(_place, walk) => walk.skip()]

  const isContainer = ({ value }: Place): boolean => typeof value === 'object' && value !== null
  return [
    (place, walk) => void (isContainer(place) || check(place, walk)),
    (place, walk) => {
      if (!isContainer(place)) return
      if (walk.findings.at(-1)?.place.above(place.depth).sent === place.sent) walk.skip()
      else check(place, walk)
    }
  ]
}

/** AJV stops at the first keyword that fails, so the others run again without it. */
function checkOf(ajv: Ajv, keywords: UnknownRecord, schema: SchemaObject): Step | undefined {
  const validate = compiled(ajv, keywords)
  if (!validate) return undefined
  // So that a keyword finds the rest of its `parentSchema`, which must not be compiled with it.
  Object.setPrototypeOf(keywords, schema)
  const narrower = new Map<string, Step | undefined>()

  return (place, walk) => {
    walk.spend(place.size / 4)
    const [value, instancePath] = [place.settled(), pointerTo(place.path)]
    const parentData = holderOf(place, value)
    const context = {
      parentData,
      parentDataProperty: place.key,
      instancePath,
      rootData: place.above(0).value
    }
    let isValid: boolean
    try {
      isValid = validate(value, context)
    } catch (error) {
      // It may rely on what AJV would have refused first.
      if (walk.findings.length === 0) throw error
      return walk.skip()
    }
    if (parentData[place.key] !== value) {
      walk.changes.set(place, parentData[place.key])
      walk.isRewritten = true
    }
    const errors = isValid ? [] : (validate.errors ?? [])
    for (const error of errors)
      if (!companions.has(error.keyword ?? '')) report(error, instancePath, place, walk, schema)

    const failed = errors.at(-1)?.keyword ?? ''
    if (
      !Object.hasOwn(keywords, failed) ||
      /^(?:type|max(?:Length|Items|Properties)|pattern|const|enum)$/.test(failed)
    )
      return
    if (!narrower.has(failed))
      narrower.set(failed, checkOf(ajv, { ...keywords, [failed]: undefined }, schema))
    if (keywords[failed] !== undefined) narrower.get(failed)?.(place, walk)
  }
}

function compiled(ajv: Ajv, keywords: UnknownRecord): Validate | undefined {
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
    // The keyword needs the rest of its schema. The validator's own error still reports it.
    return undefined
  } finally {
    ajv.opts = opts
  }
}

/** Shows a keyword the value's siblings, and takes what it writes. */
function holderOf({ parent, key }: Place, value: unknown): Record<string | number, unknown> {
  const holder = Object.create((parent?.value as object | undefined) ?? null) as Record<
    string | number,
    unknown
  >
  const changed = parent?.children && parent.children.length <= 64 ? parent.children : []
  for (const sibling of changed) setOwn(holder, String(sibling.key), sibling.value)
  setOwn(holder, String(key), value)
  return holder
}

function report(
  error: Partial<ErrorObject>,
  pointer: string,
  place: Place,
  walk: Walk,
  schema: SchemaObject
): void {
  // It may name a property below its own value.
  const below = error.instancePath?.startsWith(`${pointer}/`)
    ? pointerSteps(error.instancePath.slice(pointer.length))
    : []
  const blamed = below.reduce(
    (above, step) =>
      Array.isArray(above.value)
        ? above.child(Number(step))
        : isRecord(above.value)
          ? above.child(step)
          : above,
    place
  )
  walk.report(blamed, { keyword: error.keyword ?? 'custom', params: error.params ?? {} }, schema).predicate =
    error.message
}
