import { Type } from '@sinclair/typebox'
import type { Static } from '@sinclair/typebox'
import Fastify from 'fastify'
import problemPlugin, {
  defineProblem,
  envelopePlugin,
  ProblemDetailsSchema,
  ProblemError,
  problemServerOptions,
  ValidationErrors
} from 'fastify-problem-details'
import { ensureOk, fieldErrors, ProblemResponseError, readProblem } from 'fastify-problem-details/client'
import { de, en } from 'fastify-problem-details/locales'
import type { Locale } from 'fastify-problem-details/locales'

const OutOfStock = defineProblem({
  type: '/problems/out-of-stock',
  title: 'Out of stock',
  status: 409,
  extensions: Type.Object({ sku: Type.String(), available: Type.Optional(Type.Integer()) })
})
const Closed = defineProblem({ type: '/problems/closed', title: 'Closed', status: 503 })

new ProblemError(OutOfStock({ sku: 'A-1', detail: 'None left.' }), {
  cause: 1,
  headers: { 'retry-after': 1 }
})
new ProblemError(Closed())
// @ts-expect-error an extension is missing
OutOfStock()
// @ts-expect-error an extension is mistyped
OutOfStock({ sku: 1 })
// @ts-expect-error an extension is unknown
Closed({ sku: 'A-1' })

class Missing extends Error {
  constructor(readonly id: number) {
    super()
  }
}

const app = Fastify({ ...problemServerOptions() })
await app.register(problemPlugin, {
  catalog: [OutOfStock, Closed],
  customize: (problem, { request }) => (problem.instance = request.url)
})
app
  .mapError(Missing, (error) => ({ status: 404, id: error.id }))
  .mapError('23505', () => OutOfStock({ sku: 'A-1' }))
app.register(envelopePlugin, { alwaysOk: true })
Fastify({ http2: true, ...problemServerOptions() }).register(problemPlugin)
// @ts-expect-error an unknown option
app.register(problemPlugin, { customise() {} })
// @ts-expect-error a mistyped option
app.register(problemPlugin, { validation: { format: 'list' } })

const swiss: Locale = {
  ...de,
  tag: 'de-CH',
  minLength: ({ limit }) => `Mindestens ${limit.toFixed()} Zeichen.`
}
app.register(problemPlugin, { locales: [en, swiss], language: (request) => request.headers.from })
// @ts-expect-error a locale without every message
export const partial: Locale = { tag: 'nl', titles: en.titles, required: 'Vul dit veld in.' }
// @ts-expect-error a message that reads a fact which it is not told
export const misread: Locale = { ...en, required: ({ limit }: { limit: number }) => `${limit}` }

ValidationErrors.fromIssues([{ message: 'Taken', path: ['users', 0, { key: 'name' }] }]).add('a', 'b')
// @ts-expect-error an issue has a message
ValidationErrors.fromIssues([{ path: ['name'] }])

export const title: Static<typeof ProblemDetailsSchema>['title'] = Type.Object({
  problem: ProblemDetailsSchema
}).type

const problem = await readProblem(await fetch('/').then(ensureOk))
export const sku: string = OutOfStock.is(problem) ? problem.sku : (fieldErrors(problem).sku?.[0] ?? '')
export const statusOf = (error: unknown): number =>
  error instanceof ProblemResponseError
    ? error.problem.status
    : error instanceof ProblemError
      ? error.statusCode
      : 0

{
  const server = Fastify()
  class Expired extends Error {
    since = 1
  }
  class Revoked extends Error {
    since = 2
  }
  const Taken = defineProblem({ type: '/taken', title: 'Taken', status: 409 })
  const Owned = defineProblem({
    type: '/owned',
    title: 'Owned',
    status: 409,
    extensions: Type.Object({ owner: Type.String() })
  })
  server.mapError([Expired, Revoked], (error) => ({ status: 401, since: error.since.toFixed() }))
  server.mapError(['23505', 11000], (error) => (error.constraint ? 409 : undefined))
  server.mapError([Expired, 'EXPIRED'], 401).mapError('23505', Taken).mapError([Expired, 1], Taken)
  server.declareProblems(401, '5xx', Taken, { status: 429, headers: { 'retry-after': Type.Integer() } })
  server.get('/', (request, reply) => reply.toProblem(null).status.toFixed())
  // @ts-expect-error it needs a member
  server.mapError('23505', Owned)
  // @ts-expect-error a text is no item
  server.declareProblems('401')
}
