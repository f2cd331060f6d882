// Explains a refusal by Fastify's own AJV. That AJV stops at its first error, so the schema walk, which knows the
// same options, finds them all.
import { getValueAt, isWithin } from '../data/paths.js'
import { isContainer } from '../data/size.js'
import type { Inspection } from '../problem/finding.js'
import type { PreparedSchema } from '../schema-walk/index.js'
import { logSideError } from '../send/request-context.js'
import { findFirstPath, listUnexplained, readVerdict, toInspectOptions } from './checked-part.js'
import type { CheckedPart } from './checked-part.js'

export function explainFastifyAjv(refused: CheckedPart, schema: PreparedSchema): Inspection {
  const walked = walkSafely(refused, schema)
  const { findings, isComplete, hasGaps } = walked
  // The walk did not see everything, so AJV's own error may be the only word on some field.
  if (!isComplete || hasGaps) {
    return {
      findings: [...listUnexplained(readVerdict(refused, schema).findings, findings), ...findings],
      isComplete
    }
  }
  if (findings.length > 0) return walked
  return refused.changed === undefined ? readVerdict(refused, schema) : explainChangedValue(refused, schema)
}

function walkSafely(refused: CheckedPart, schema: PreparedSchema): ReturnType<PreparedSchema['inspect']> {
  try {
    return schema.inspect(refused.sent, toInspectOptions(refused))
  } catch (error) {
    logSideError(refused.request, 'Listing the validation errors failed', error)
    return { findings: [], isComplete: false, hasGaps: true }
  }
}

/** AJV refused a value in which the walk finds no error, so AJV's own changes to the value must have played a part. */
function explainChangedValue(refused: CheckedPart, schema: PreparedSchema): Inspection {
  const refusedPath = findFirstPath(refused)
  // Look again without coercion, defaults and removal. Elsewhere in the value they did help, so blame only this place.
  const findings = schema
    .inspect(refused.sent, toInspectOptions(refused, true))
    .findings.filter(({ path }) => isWithin(path, refusedPath) || isWithin(refusedPath, path))
  // Outside the body, every value is text and needs coercion, so that second look says nothing.
  if (findings.length > 0)
    return refused.part === 'body' ? { findings, isComplete: true } : readVerdict(refused, schema)

  warnOfValidValue(refused, getValueAt(refused.sent, refusedPath), getValueAt(refused.changed, refusedPath))
  return { findings: [{ path: [], keyword: 'unacceptable', params: {} }], isComplete: true }
}

const warnedRoutes = new WeakSet<object>()

/** The value was valid as it was sent. Only the app can mend that, so tell it once for each route. */
function warnOfValidValue({ request, part }: CheckedPart, sent: unknown, changed: unknown): void {
  const { config, method, url } = request.routeOptions
  if (warnedRoutes.has(config)) return
  warnedRoutes.add(config)
  // Coercion in one branch after another can end at the value that it began with, and so leave no trace.
  const setting = findChangingSetting(sent, changed) ?? 'coerceTypes'
  request.log.warn(
    { route: { method, url }, setting },
    `A ${part} that fits its schema was refused, because AJV's ${setting} changed it while checking it. Change the schema, or set ajv.customOptions.${setting} to false.`
  )
}

/** The AJV option that removed or added a member, if one did. */
function findChangingSetting(sent: unknown, changed: unknown): string | undefined {
  if (changed === sent) return undefined
  if (changed === undefined) return 'removeAdditional'
  if (sent === undefined) return 'useDefaults'
  if (!isContainer(changed) || !isContainer(sent) || Array.isArray(changed) !== Array.isArray(sent))
    return undefined
  const settings = Object.keys({ ...sent, ...changed }).map((key) =>
    findChangingSetting(getValueAt(sent, [key]), getValueAt(changed, [key]))
  )
  return settings.find((setting) => setting === 'removeAdditional') ?? settings.find(Boolean)
}
