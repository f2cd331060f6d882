// Which options hold for a request. They live on the Fastify scope, so that children inherit them, and under
// shared symbols, so that another copy of the package finds them.
import type { FastifyInstance, FastifyRequest } from 'fastify'
import { rootOf } from './fastify-internals.js'
import { resolveOptions } from './options.js'
import type { Settings } from './options.js'

export interface EnvelopeSettings {
  alwaysOk: boolean
}

const settingsKey = Symbol.for('fastify-problem-details.settings')
const envelopeKey = Symbol.for('fastify-problem-details.envelope')
const prefixesKey = Symbol.for('fastify-problem-details.prefixes')

type Scope = FastifyInstance & {
  [settingsKey]?: Settings
  [envelopeKey]?: EnvelopeSettings
  /** On the root: the scopes that have settings of their own and a prefix, the longest first. */
  [prefixesKey]?: { scope: FastifyInstance; pattern: RegExp }[]
}

const defaultSettings = resolveOptions({ exposeErrors: false })

export function isCovered(scope: Scope): boolean {
  return scope[settingsKey] !== undefined
}

export function settingsOf(scope: Scope): Settings {
  return scope[settingsKey] ?? defaultSettings
}

export function envelopeOf(scope: Scope): EnvelopeSettings | undefined {
  return scope[envelopeKey]
}

/** Whether the plugin has been registered in any scope of this app. */
export function isAppCovered(scope: Scope): boolean {
  return scope[prefixesKey] !== undefined
}

export function setSettings(scope: Scope, settings: Settings): void {
  claim(scope, settingsKey, settings, 'problemPlugin')
}

export function setEnvelope(scope: Scope, envelope: EnvelopeSettings): void {
  claim(scope, envelopeKey, envelope, 'envelopePlugin')
}

function claim(scope: Scope, key: symbol, value: object, plugin: string): void {
  if (Object.hasOwn(scope, key)) {
    throw new Error(`fastify-problem-details: ${plugin} is registered twice in one scope.`)
  }
  scope.decorate(key, value)

  const root: Scope = rootOf(scope)
  const prefixes = (root[prefixesKey] ??= [])
  if (!scope.prefix) return
  prefixes.unshift({ scope, pattern: prefixPattern(scope.prefix) })
  prefixes.sort((first, second) => second.scope.prefix.length - first.scope.prefix.length)
}

function prefixPattern(prefix: string): RegExp {
  const segments = prefix
    .replace(/\/$/, '')
    .split('/')
    .map((segment) => (segment.includes(':') ? '[^/?]+' : segment.replace(/[^\w-]/g, '\\$&')))
  return new RegExp(`^${segments.join('/')}(?:[/?]|$)`)
}

/** Fastify gives a request without a route to the root. Here it belongs to the scope whose prefix it has. */
export function scopeOf(request: FastifyRequest, nearest: Scope = request.server): FastifyInstance {
  const prefixes = nearest[prefixesKey]
  if (!prefixes?.length || !request.is404) return nearest
  const scope = prefixes.find(({ pattern }) => pattern.test(request.url))?.scope
  return scope && scope.prefix.length > nearest.prefix.length ? scope : nearest
}
