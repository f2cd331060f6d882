// The checks that `fastify-problem-details/strict` switches on. Each is the type of a helper's `this`. It is `unknown`
// where the call is allowed. Otherwise it is a sentence, which no reply is, so the compiler prints it in its error.
import type { FastifySchema, RouteGenericInterface } from 'fastify'
import type { ProblemArgument } from '../problem/problem-error.js'
import type { ProblemInit, StandardMembers } from '../problem/problem.js'
import type { DeclaredResponses, KeyFor, SuccessKeys } from './declared-responses.js'

declare global {
  /** The strict entry adds a member to this. It is global so that the ESM and the CommonJS types share it. */
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type
  interface FastifyProblemDetailsTypes {}
}

type IsStrict = FastifyProblemDetailsTypes extends { strict: true } ? true : false

/** The `…Objection` types below give `never` if they have no objection. */
type AsThis<Objection, Otherwise = unknown> = [Objection] extends [never] ? Otherwise : Objection

type Undeclared<Status extends number> = `This route does not declare the status ${Status}`

type ErrorKey = `${4 | 5}${string}`

type SuccessObjection<Responses, Status extends number> = Responses extends undefined
  ? never
  : [KeyFor<SuccessKeys<Responses>, Status>] extends [never]
    ? // A route that declares only errors is documented with a 200.
      [Status, `${SuccessKeys<Responses> & (string | number)}`] extends [200, ErrorKey]
      ? never
      : Undeclared<Status>
    : never

/** `documentProblems` documents a 500 for every route. A status that is not a literal cannot be checked. */
type ProblemObjection<Responses, Status extends number, Given> = Responses extends undefined
  ? never
  : Status extends 500
    ? never
    : Status extends keyof Responses
      ? TypeObjection<ProblemTypes<Responses[Status]>, Status, Given>
      : number extends Status
        ? never
        : [KeyFor<keyof Responses, Status>] extends [never]
          ? Undeclared<Status>
          : never

/** `never` for an entry that does not come from `problemResponses`. */
type ProblemTypes<Entry> = Entry['~problemTypes' & keyof Entry]

/** Where a status has only declared problems, the argument must be one of them. */
type TypeObjection<Types, Status extends number, Given> = string extends Types
  ? never
  : [Types] extends [never]
    ? never
    : Given extends { type: Types }
      ? never
      : `For the status ${Status}, this route declares only the problem ${Types & string}`

/**
 * The `…Demand` types give names that `this` must have: `send` if all is well, and otherwise a sentence. The compiler
 * can decide that where `Given` is or holds a type parameter, while an undecided objection would refuse the call.
 */
type Demand<Route extends RouteGenericInterface, Schema extends FastifySchema, Names extends string> =
  DeclaredResponses<Route, Schema> extends undefined ? unknown : Record<Names, unknown>

type ArgumentDemand<Given> = unknown extends Given
  ? 'send'
  : Given extends string | Error | undefined
    ? 'send'
    : [Given] extends [{ then: unknown } | number | bigint | boolean | symbol | null]
      ? 'The argument must be a detail, the members of a problem, or an error'
      : | 'send'
        | { [Name in keyof Given & keyof StandardMembers]-?: MemberDemand<Given[Name], Name> }[keyof Given &
            keyof StandardMembers]

type MemberDemand<Value, Name extends keyof StandardMembers> = Value extends StandardMembers[Name]
  ? 'send'
  : `The member ${Name} has the wrong type`

/** A declared problem has a literal `type` and `status`. A helper of another status would send it with a false one. */
type StatusDemand<Status extends number, Given> = Given extends {
  type: infer Type extends string
  status: infer Own extends number
}
  ? string extends Type
    ? 'send'
    : Status extends Own
      ? 'send'
      : `The problem ${Type} has the status ${Own}, and this helper sends ${Status}`
  : 'send'

/**
 * The type of an error helper's argument. From a union, TypeScript infers all of `Given` only where that stands bare,
 * and otherwise only its first member. So on a route that is checked it stands bare, and `this` checks it.
 */
export type HelperArgument<
  Route extends RouteGenericInterface,
  Schema extends FastifySchema,
  Given
> = IsStrict extends true
  ? DeclaredResponses<Route, Schema> extends undefined
    ? ProblemArgument<Given>
    : Given | ProblemInit
  : ProblemArgument<Given>

export type MaySucceed<
  Route extends RouteGenericInterface,
  Schema extends FastifySchema,
  Status extends number
> = IsStrict extends true
  ? Status extends keyof Schema['response']
    ? unknown
    : AsThis<SuccessObjection<DeclaredResponses<Route, Schema>, Status>>
  : unknown

/** `Status` can be a union, as in `isPermanent ? 308 : 307`. The route must then declare each of its members. */
export type MayRedirect<
  Route extends RouteGenericInterface,
  Schema extends FastifySchema,
  Status extends number
> = IsStrict extends true
  ? AsThis<Status extends unknown ? SuccessObjection<DeclaredResponses<Route, Schema>, Status> : never>
  : unknown

/** `Given` is the type of the helper's argument. */
export type MayFail<
  Route extends RouteGenericInterface,
  Schema extends FastifySchema,
  Status extends number,
  Given
> = IsStrict extends true
  ? AsThis<
      ProblemObjection<DeclaredResponses<Route, Schema>, Status, Given>,
      Demand<Route, Schema, ArgumentDemand<Given> | StatusDemand<Status, Given>>
    >
  : unknown

/** For `reply.problem`, whose argument has the status. An `Error` is not checked: its type does not tell its status. */
export type MaySendProblem<
  Route extends RouteGenericInterface,
  Schema extends FastifySchema,
  Given
> = IsStrict extends true
  ? AsThis<
      Given extends { status: number; stack?: never }
        ? ProblemObjection<DeclaredResponses<Route, Schema>, Given['status'], Given>
        : Given extends { statusCode: number; stack?: never }
          ? ProblemObjection<DeclaredResponses<Route, Schema>, Given['statusCode'], Given>
          : never,
      Demand<Route, Schema, ArgumentDemand<Given>>
    >
  : unknown
