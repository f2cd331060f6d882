// Works out the type of a success helper's body, from the route's `Reply` generic or its response schema.
import type { FastifySchema, FastifyTypeProvider, RouteGenericInterface } from 'fastify'

type StatusKey = number | `${number}` | `${1 | 2 | 3 | 4 | 5}${'xx' | 'XX'}` | 'default'

/** The key that covers a status, in the order in which Fastify picks a serializer: the status, its range, `default`. */
type KeyFor<Keys, Status extends number> = [Extract<Keys, Status | `${Status}`>] extends [never]
  ? [Extract<Keys, '2xx' | '2XX'>] extends [never]
    ? Extract<Keys, 'default'>
    : Extract<Keys, '2xx' | '2XX'>
  : Extract<Keys, Status | `${Status}`>

/** Fastify does not filter the body of a status that the route does not declare, so any body is allowed there. */
type EntryFor<ByStatus, Status extends number> = [KeyFor<keyof ByStatus, Status>] extends [never]
  ? unknown
  : ByStatus[KeyFor<keyof ByStatus, Status> & keyof ByStatus]

/** A `Reply` generic is either one body type, or body types by status. */
type FromGeneric<Reply, Status extends number> = [keyof Reply] extends [never]
  ? Reply
  : [keyof Reply] extends [StatusKey]
    ? EntryFor<Reply, Status>
    : Reply

type Serialized<Provider extends FastifyTypeProvider, Schema> = (Provider & { schema: Schema })['serializer']

type FromSchema<Provider extends FastifyTypeProvider, Entry> = unknown extends Entry
  ? unknown
  : Entry extends { content: infer Content extends Record<string, { schema: unknown }> }
    ? { [Type in keyof Content]: Serialized<Provider, Content[Type]['schema']> }[keyof Content]
    : Serialized<Provider, Entry>

type AsArguments<Body> = undefined extends Body ? [body?: Body] : [Body] extends [void] ? [] : [body: Body]

/** The body argument of a success helper, from the route's `Reply` generic or else its response schema. */
export type BodyArguments<
  Route extends RouteGenericInterface,
  Schema extends FastifySchema,
  Provider extends FastifyTypeProvider,
  Status extends number
> = AsArguments<
  unknown extends Route['Reply']
    ? FromSchema<Provider, EntryFor<Schema['response'], Status>>
    : FromGeneric<Route['Reply'], Status>
>
