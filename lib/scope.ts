// Which options hold for a request. They live on the Fastify scope, so that children inherit them, and under
// shared symbols, so that another copy of the package finds them.
import type { FastifyInstance, FastifyRequest } from 'fastify'
import { parentOf, requestLoggingOf, rootOf, Routes } from './fastify-internals.js'
import { resolveOptions } from './options.js'
import type { Settings } from './options.js'
import { UnknownPaths } from './unknown-paths.js'

export interface EnvelopeSettings {
  alwaysOk: boolean
}

/** What all registrations in one app share. */
interface App {
  routes: Routes
  unknownPaths: UnknownPaths
  logsRequests: (request?: FastifyRequest) => boolean
  /** Each different set of constraints that a route has. */
  routeConstraints: Map<string, object>
  /** The names of the steps that `oncePerApp` has run. */
  steps: Set<string>
}

const settingsKey = Symbol.for('fastify-problem-details.settings')
const envelopeKey = Symbol.for('fastify-problem-details.envelope')
const outerHandlerKey = Symbol.for('fastify-problem-details.outerHandler')
const appKey = Symbol.for('fastify-problem-details.app')

type Scope = FastifyInstance & {
  [settingsKey]?: Settings
  [envelopeKey]?: EnvelopeSettings
  [outerHandlerKey]?: unknown
  [appKey]?: App
}

const defaultSettings = resolveOptions({ exposeErrors: false })

export function appOf(scope: Scope): App {
  const known = scope[appKey]
  if (known) return known
  const root: Scope = rootOf(scope)
  return (root[appKey] = {
    routes: new Routes(root),
    unknownPaths: new UnknownPaths(),
    logsRequests: requestLoggingOf(root),
    routeConstraints: new Map(),
    steps: new Set()
  })
}

export function oncePerApp(scope: Scope, step: (root: FastifyInstance) => void, name: string): void {
  const { steps } = appOf(scope)
  if (steps.has(name)) return
  steps.add(name)
  step(rootOf(scope))
}

export function isCovered(scope: Scope): boolean {
  return scope[settingsKey] !== undefined
}

export function settingsOf(scope: Scope): Settings {
  return scope[settingsKey] ?? defaultSettings
}

export function envelopeOf(scope: Scope): EnvelopeSettings | undefined {
  return scope[envelopeKey]
}

/** The first error handler above the plugin's outermost scope. */
export function outerErrorHandlerOf(scope: Scope): unknown {
  const parent = parentOf(scope)
  return parent && isCovered(parent) ? outerErrorHandlerOf(parent) : scope[outerHandlerKey]
}

export function setSettings(scope: Scope, settings: Settings): void {
  claim(scope, settingsKey, settings, 'problemPlugin')
  scope[outerHandlerKey] = parentOf(scope)?.errorHandler
}

export function setEnvelope(scope: Scope, envelope: EnvelopeSettings): void {
  claim(scope, envelopeKey, envelope, 'envelopePlugin')
}

function claim(scope: Scope, key: symbol, value: object, plugin: string): void {
  if (Object.hasOwn(scope, key)) {
    throw new Error(`fastify-problem-details: ${plugin} is registered twice in one scope.`)
  }
  scope.decorate(key, value)
  appOf(scope).unknownPaths.add(scope)
}

const callerKey = Symbol.for('fastify-problem-details.notFoundCaller')

type Routed = FastifyRequest & { [callerKey]?: FastifyInstance }

/** `reply.callNotFound()` makes Fastify forget the route, and its scope. */
export function noteNotFoundCall(request: Routed): void {
  if (!request.is404) request[callerKey] = request.server
}

export function hasCalledNotFound(request: Routed): boolean {
  return request[callerKey] !== undefined
}

/** Fastify gives a request without a route to the root. Here it belongs to the scope whose prefix it has. */
export function scopeOf(request: Routed): FastifyInstance {
  const nearest: Scope = request.server
  if (!request.is404) return nearest
  const caller = request[callerKey]
  if (caller) return isCovered(caller) ? caller : nearest

  const scope = nearest[appKey]?.unknownPaths.ownerOf(request.url)
  if (!scope || scope === nearest || scope.prefix.length < nearest.prefix.length) return nearest
  return scope.prefix.length > nearest.prefix.length || !isCovered(nearest) ? scope : nearest
}
