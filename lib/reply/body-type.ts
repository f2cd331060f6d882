// Works out the type of a success helper's body, from the route's `Reply` generic or its response schema.
import type { FastifySchema, FastifyTypeProvider, RouteGenericInterface } from 'fastify'
import type { KeyFor, StatusKey, SuccessKeys } from './declared-responses.js'

/** Fastify does not filter the body of a status that the route does not declare, so any body is allowed there. */
type EntryFor<ByStatus, Status extends number> = [KeyFor<SuccessKeys<ByStatus>, Status>] extends [never]
  ? unknown
  : ByStatus[KeyFor<SuccessKeys<ByStatus>, Status> & keyof ByStatus]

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
