// Finds the settings that hold for a request. They are stored on the Fastify scope, so child scopes inherit them. The
// keys are global symbols, so a second copy of the package (ESM beside CommonJS) finds them too.
import type { FastifyInstance, FastifyRequest } from 'fastify'
import { getParent, getRoot, readRequestLogging, RouteInternals } from './fastify-internals.js'
import { resolveOptions } from './settings.js'
import type { Settings } from './settings.js'
import { UnknownPaths } from './unknown-paths.js'

export interface EnvelopeSettings {
  alwaysOk: boolean
}

/** What all registrations of the plugin in one app share. */
interface AppState {
  routes: RouteInternals
  unknownPaths: UnknownPaths
  logsRequests: (request?: FastifyRequest) => boolean
  /** Each different set of constraints that a route has. */
  routeConstraints: Map<string, object>
  /** The names of the set-up steps that `runOncePerApp` has run. */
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
  [appKey]?: AppState
}

/** For a request outside the plugin's scope that gets a problem all the same, as with `problemServerOptions()`. */
const defaultSettings = resolveOptions({ exposeErrors: false })

export function getAppState(scope: Scope): AppState {
  const known = scope[appKey]
  if (known) return known
  const root: Scope = getRoot(scope)
  return (root[appKey] = {
    routes: new RouteInternals(root),
    unknownPaths: new UnknownPaths(),
    logsRequests: readRequestLogging(root),
    routeConstraints: new Map(),
    steps: new Set()
  })
}

/** Runs a set-up step on the root, unless a registration in any scope has run the step of this name already. */
export function runOncePerApp(scope: Scope, step: (root: FastifyInstance) => void, name: string): void {
  const { steps } = getAppState(scope)
  if (steps.has(name)) return
  steps.add(name)
  step(getRoot(scope))
}

/** Whether `problemPlugin` is registered in this scope or above it. */
export function isCovered(scope: Scope): boolean {
  return scope[settingsKey] !== undefined
}

export function getSettings(scope: Scope): Settings {
  return scope[settingsKey] ?? defaultSettings
}

export function getEnvelope(scope: Scope): EnvelopeSettings | undefined {
  return scope[envelopeKey]
}

/** The first of the error handlers that were set above the plugin's outermost scope. */
export function getOuterErrorHandler(scope: Scope): unknown {
  const parent = getParent(scope)
  return parent && isCovered(parent) ? getOuterErrorHandler(parent) : scope[outerHandlerKey]
}

export function setSettings(scope: Scope, settings: Settings): void {
  decorateOnce(scope, settingsKey, settings, 'problemPlugin')
  scope[outerHandlerKey] = getParent(scope)?.errorHandler
}

export function setEnvelope(scope: Scope, envelope: EnvelopeSettings): void {
  decorateOnce(scope, envelopeKey, envelope, 'envelopePlugin')
}

function decorateOnce(scope: Scope, key: symbol, value: object, plugin: string): void {
  if (Object.hasOwn(scope, key)) {
    throw new Error(`fastify-problem-details: ${plugin} is registered twice in one scope.`)
  }
  scope.decorate(key, value)
  getAppState(scope).unknownPaths.add(scope)
}

const callerKey = Symbol.for('fastify-problem-details.notFoundCaller')

type NotedRequest = FastifyRequest & { [callerKey]?: FastifyInstance }

/** Remembers the route's scope, because `reply.callNotFound()` moves the request to the root's not-found handler. */
export function noteNotFoundCall(request: NotedRequest): void {
  if (!request.is404) request[callerKey] = request.server
}

export function hasCalledNotFound(request: NotedRequest): boolean {
  return request[callerKey] !== undefined
}

/**
 * The scope whose settings hold for the request. Fastify gives a request without a route to the root, or to the
 * nearest scope that has a not-found handler. Here it goes to the plugin's scope whose prefix its path has.
 */
export function getScope(request: NotedRequest): FastifyInstance {
  const nearest: Scope = request.server
  if (!request.is404) return nearest
  const caller = request[callerKey]
  if (caller) return isCovered(caller) ? caller : nearest

  const scope = nearest[appKey]?.unknownPaths.findOwner(request.url)
  if (!scope || scope === nearest || scope.prefix.length < nearest.prefix.length) return nearest
  // With equal prefixes, Fastify's choice stands if the plugin covers that scope.
  return scope.prefix.length > nearest.prefix.length || !isCovered(nearest) ? scope : nearest
}
