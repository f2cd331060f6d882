// Fastify's AJV options can make it refuse a value that is valid as sent. Only the app can mend that.
import type { FastifyRequest } from 'fastify'
import type { RequestPart } from '../problem/field-errors.js'
import { valueIn } from '../problem/field-key.js'
import { isData } from '../schema/index.js'

const warnedRoutes = new WeakSet<object>()

export function warnOfSelfRefusal(
  request: FastifyRequest,
  part: RequestPart,
  sent: unknown,
  changed: unknown
): void {
  const { config, method, url } = request.routeOptions
  if (warnedRoutes.has(config)) return
  warnedRoutes.add(config)
  const setting = settingThatMade(changed, sent) ?? 'coerceTypes'
  request.log.warn(
    { route: { method, url }, setting },
    `A ${part} that fits its schema was refused, because AJV's ${setting} changed it while checking it. Change the schema, or set ajv.customOptions.${setting} to false.`
  )
}

/** Coercion can end where it began, so it is what remains. */
function settingThatMade(changed: unknown, sent: unknown): string | undefined {
  if (changed === sent) return undefined
  if (changed === undefined) return 'removeAdditional'
  if (sent === undefined) return 'useDefaults'
  if (!isData(changed) || !isData(sent) || Array.isArray(changed) !== Array.isArray(sent)) return undefined
  const settings = Object.keys({ ...sent, ...changed }).map((key) =>
    settingThatMade(valueIn(changed, [key]), valueIn(sent, [key]))
  )
  return settings.find((setting) => setting === 'removeAdditional') ?? settings.find(Boolean)
}
