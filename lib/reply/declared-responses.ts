// Reads, as types, which responses a route declares: in its `Reply` generic or in its response schema.
import type { FastifySchema, RouteGenericInterface } from 'fastify'

export type StatusKey = number | `${number}` | `${1 | 2 | 3 | 4 | 5}${'xx' | 'XX'}` | 'default'

type RangeOf<Status extends number> = `${Status}` extends `${infer Class}${string}`
  ? `${Class}${'xx' | 'XX'}`
  : never

type FirstOf<Keys, Otherwise> = [Keys] extends [never] ? Otherwise : Keys

/** The key that covers a status, in the order in which Fastify picks a serializer: the status, its range, `default`. */
export type KeyFor<Keys, Status extends number> = FirstOf<
  Extract<Keys, Status | `${Status}`>,
  FirstOf<Extract<Keys, RangeOf<Status>>, Extract<Keys, 'default'>>
>

/** The entries from `problemResponses` have this member in their type. */
type IsProblemEntry<Entry> = '~problemTypes' extends keyof Entry
  ? string extends keyof Entry
    ? false
    : true
  : false

/** The keys that can describe a success. A `default` from `problemResponses` covers only errors. */
export type SuccessKeys<Responses> = Responses extends { default: infer Entry }
  ? IsProblemEntry<Entry> extends true
    ? Exclude<keyof Responses, 'default'>
    : keyof Responses
  : keyof Responses

type IsByStatus<Responses> = [keyof Responses] extends [never]
  ? false
  : number extends keyof Responses
    ? false
    : [keyof Responses] extends [StatusKey]
      ? true
      : false

/** The route's responses by status, or `undefined` if it declares none. */
export type DeclaredResponses<Route extends RouteGenericInterface, Schema extends FastifySchema> =
  IsByStatus<Route['Reply']> extends true
    ? Route['Reply']
    : IsByStatus<Schema['response']> extends true
      ? Schema['response']
      : undefined
