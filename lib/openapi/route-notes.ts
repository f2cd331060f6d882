// Passes a scope's settings to `documentProblems`, which gets a document and no Fastify instance. They travel as a
// note: an `x-` key on the route's schema, which @fastify/swagger copies to the operation.
import type { FastifyInstance, RouteOptions } from 'fastify'
import { asRecord } from '../data/values.js'
import { getParent } from '../fastify-internals.js'
import { getEnvelope, getSettings } from '../scope.js'
import type { EnvelopeSettings } from '../scope.js'
import type { ValidationSettings } from '../settings.js'
import { listScopeDeclarations } from './declare-problems.js'
import { isProblemResponse } from './problem-responses.js'
import type { ProblemEntries } from './problem-responses.js'
import { listOperations } from './schema-tools.js'

export const noteKey = 'x-problem-details'

/** A note holds only what differs from the defaults. */
export interface RouteNote {
  validation?: Pick<ValidationSettings, 'status' | 'format'>
  envelope?: EnvelopeSettings
  rewrites?: 'always' | 'sometimes'
  /** Entries from `problemResponses` that @fastify/swagger does not get to see, or cannot say. */
  responses?: ProblemEntries
  /** The entries of each call of `declareProblems` that holds for the route. */
  scopeResponses?: ProblemEntries[]
}

export function noteRoutesForOpenApi(fastify: FastifyInstance): void {
  const routes: [RouteOptions, FastifyInstance][] = []

  fastify.addHook('onRoute', function (route) {
    routes.push([route, this])
    if (route.serializerCompiler ?? this.serializerCompiler) setProblemResponsesAside(route)
    else noteProblemRanges(route)
    // These stay out of the response schema, where a status would hide the range whose schema filters the app's bodies.
    const scopeResponses = listScopeDeclarations(this)
    if (scopeResponses.length > 0) addNote(route, { scopeResponses })
  })

  // The settings are read at `onReady`, because a plugin that is registered without `await` loads after its scope's
  // routes.
  fastify.addHook('onReady', (done) => {
    const noted = new Map<FastifyInstance | undefined, RouteOptions[]>()
    for (const [route, scope] of routes.splice(0)) {
      const { validation, rewriteBodies } = getSettings(scope)
      const { status, format } = validation
      const envelope = getEnvelope(scope)
      if (status !== 400 || format !== 'fields') addNote(route, { validation: { status, format } })
      if (envelope) addNote(route, { envelope })
      if (rewriteBodies && route.schema?.response)
        addNote(route, { rewrites: rewriteBodies === true ? 'always' : 'sometimes' })
      if (!(noteKey in asRecord(route.schema))) continue
      const owner = findSwaggerScope(scope)
      if (!noted.get(owner)?.push(route)) noted.set(owner, [route])
    }
    for (const [owner, own] of noted) if (owner) hideNotesFromDocument(owner, own)
    done()
  })
}

function findSwaggerScope(scope: FastifyInstance | undefined): FastifyInstance | undefined {
  return !scope || Object.hasOwn(scope, 'swagger') ? scope : findSwaggerScope(getParent(scope))
}

/**
 * An app that does not use `documentProblems` would publish the notes. Only the finished document shows whether
 * they are still there, so this wraps `swagger()`.
 */
function hideNotesFromDocument(owner: FastifyInstance, routes: RouteOptions[]): void {
  const decorated = owner as unknown as { swagger: (options?: { yaml?: boolean }) => unknown }
  const generate = decorated.swagger
  decorated.swagger = function (options) {
    // @fastify/swagger caches this object, but it builds the YAML again from the routes. So the notes are removed
    // from both.
    const document = asRecord(generate.call(this))
    const left = listOperations(document).flatMap(({ operation }) =>
      noteKey in operation ? [operation] : []
    )
    if (left.length > 0)
      for (const holder of [...left, ...routes.map(({ schema }) => asRecord(schema))]) delete holder[noteKey]
    return options?.yaml ? generate.call(this, options) : document
  }
}

/**
 * Takes the entries of `problemResponses` out of the response schema. Zod's serializer and transform refuse JSON
 * Schema, and a problem needs no serializer.
 */
function setProblemResponsesAside(route: RouteOptions): void {
  const entries = Object.entries(asRecord(route.schema?.response))
  const problems = entries.filter(([, response]) => isProblemResponse(response))
  if (problems.length === 0) return
  const others = entries.filter((entry) => !problems.includes(entry))
  route.schema = { ...route.schema, response: others.length > 0 ? Object.fromEntries(others) : undefined }
  addNote(route, { responses: Object.fromEntries(problems) as ProblemEntries })
}

/** For Swagger 2, @fastify/swagger turns `4xx` into `400`. The note keeps the range, which can be said as `default`. */
function noteProblemRanges(route: RouteOptions): void {
  const ranges = Object.entries(asRecord(route.schema?.response)).filter(
    ([key, response]) => key.endsWith('xx') && isProblemResponse(response)
  )
  if (ranges.length > 0) addNote(route, { responses: Object.fromEntries(ranges) as ProblemEntries })
}

/** The note is kept under this key too, which no document shows. So it can stay when the note is hidden. */
const keptNoteKey = Symbol.for('fastify-problem-details.note')

type NotedSchema = { response?: unknown; [keptNoteKey]?: RouteNote }

function addNote(route: RouteOptions, added: RouteNote): void {
  const schema: NotedSchema = asRecord(route.schema)
  const note = { ...schema[keptNoteKey], ...added }
  route.schema = { ...schema, [noteKey]: note, [keptNoteKey]: note } as object
}

/** Each response that a route or its scope declares, with its status or range. */
export function listRouteDeclarations(schema: NotedSchema | undefined): [string, unknown][] {
  const { responses, scopeResponses = [] } = schema?.[keptNoteKey] ?? {}
  return [schema?.response, responses, ...scopeResponses].flatMap((entries) =>
    Object.entries(asRecord(entries))
  )
}
