// `transformObject` is given a document and no Fastify instance. An `x-` key on a route's schema reaches its
// operation, so that is how a scope's options get to `documentProblems`.
import type { FastifyInstance, RouteOptions } from 'fastify'
import { parentOf } from '../fastify-internals.js'
import type { ValidationSettings } from '../options.js'
import { recordOf } from '../problem/values.js'
import { envelopeOf, settingsOf } from '../scope.js'
import type { EnvelopeSettings } from '../scope.js'
import { isProblemResponse } from './problem-responses.js'
import { operationsIn } from './schema-tools.js'

export const noteKey = 'x-problem-details'

/** Only what differs from the defaults. */
export interface RouteNote {
  validation?: Pick<ValidationSettings, 'status' | 'format'>
  envelope?: EnvelopeSettings
  rewrites?: 'always' | 'sometimes'
  /** Entries from `problemResponses` that were kept from the route's serializer. */
  responses?: Record<string, unknown>
}

export function noteRoutesForOpenApi(fastify: FastifyInstance): void {
  const routes: [RouteOptions, FastifyInstance][] = []

  fastify.addHook('onRoute', function (route) {
    routes.push([route, this])
    if (route.serializerCompiler ?? this.serializerCompiler) setProblemResponsesAside(route)
  })

  // Not sooner: a plugin that was registered without `await` loads after the routes of its scope.
  fastify.addHook('onReady', (done) => {
    const noted = new Map<FastifyInstance | undefined, RouteOptions[]>()
    for (const [route, scope] of routes.splice(0)) {
      const { validation, rewriteBodies } = settingsOf(scope)
      const { status, format } = validation
      const envelope = envelopeOf(scope)
      if (status !== 400 || format !== 'fields') addNote(route, { validation: { status, format } })
      if (envelope) addNote(route, { envelope })
      if (rewriteBodies && route.schema?.response)
        addNote(route, { rewrites: rewriteBodies === true ? 'always' : 'sometimes' })
      if (!(noteKey in recordOf(route.schema))) continue
      const owner = swaggerOwnerOf(scope)
      if (!noted.get(owner)?.push(route)) noted.set(owner, [route])
    }
    for (const [owner, own] of noted) if (owner) keepUnpublished(owner, own)
    done()
  })
}

function swaggerOwnerOf(scope: FastifyInstance | undefined): FastifyInstance | undefined {
  return !scope || Object.hasOwn(scope, 'swagger') ? scope : swaggerOwnerOf(parentOf(scope))
}

/** Only the finished document shows whether `documentProblems` took the notes, which else would be published. */
function keepUnpublished(owner: FastifyInstance, routes: RouteOptions[]): void {
  const decorated = owner as unknown as { swagger: (options?: { yaml?: boolean }) => unknown }
  const generate = decorated.swagger
  decorated.swagger = function (options) {
    // @fastify/swagger keeps this object, and builds its YAML anew from the routes.
    const document = recordOf(generate.call(this))
    const left = operationsIn(document).filter((operation) => noteKey in operation)
    if (left.length > 0)
      for (const holder of [...left, ...routes.map(({ schema }) => recordOf(schema))]) delete holder[noteKey]
    return options?.yaml ? generate.call(this, options) : document
  }
}

/** Zod's serializer and transform refuse JSON Schema, and a problem needs no serializer. */
function setProblemResponsesAside(route: RouteOptions): void {
  const entries = Object.entries(recordOf(route.schema?.response))
  const problems = entries.filter(([, response]) => isProblemResponse(response))
  if (problems.length === 0) return
  const others = entries.filter((entry) => !problems.includes(entry))
  route.schema = { ...route.schema, response: others.length > 0 ? Object.fromEntries(others) : undefined }
  addNote(route, { responses: Object.fromEntries(problems) })
}

function addNote(route: RouteOptions, note: RouteNote): void {
  const schema = recordOf(route.schema)
  route.schema = { ...schema, [noteKey]: { ...recordOf(schema[noteKey]), ...note } } as object
}
