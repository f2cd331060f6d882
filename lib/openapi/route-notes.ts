// `transformObject` is given a document and no Fastify instance. An `x-` key on a route's schema reaches its
// operation, so that is how a scope's options get to `documentProblems`.
import type { FastifyInstance, RouteOptions } from 'fastify'
import type { ValidationSettings } from '../options.js'
import { recordOf } from '../problem/values.js'
import { envelopeOf, settingsOf } from '../scope.js'
import type { EnvelopeSettings } from '../scope.js'
import { isProblemResponse } from './problem-responses.js'

export const noteKey = 'x-problem-details'

/** Only what differs from the defaults. */
export interface RouteNote {
  validation?: Pick<ValidationSettings, 'status' | 'format'>
  envelope?: EnvelopeSettings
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
    for (const [route, scope] of routes.splice(0)) {
      const { status, format } = settingsOf(scope).validation
      const envelope = envelopeOf(scope)
      if (status !== 400 || format !== 'fields') addNote(route, { validation: { status, format } })
      if (envelope) addNote(route, { envelope })
    }
    done()
  })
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
