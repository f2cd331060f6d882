// What the plugin adds to Fastify's types.
import type {
  FastifySchema,
  FastifyTypeProvider,
  RawReplyDefaultExpression,
  RawRequestDefaultExpression,
  RawServerBase,
  RouteGenericInterface
} from 'fastify'
import type { ErrorClass, ErrorMapper } from './failures/mappings.js'
import type { ValidationErrorsLike } from './problem/field-errors.js'
import type { ProblemErrorOptions } from './problem/problem-error.js'
import type { ProblemMembers } from './problem/problem.js'
import type { BodyArguments } from './reply/body-type.js'
import type { ErrorArgument } from './reply/error-helpers.js'
import type { Location } from './reply/success-helpers.js'

declare module 'fastify' {
  interface FastifyInstance {
    /** Turns errors of a class, subclasses too, into problems. A bare status sends no `detail`. */
    mapError<Thrown>(match: ErrorClass<Thrown>, to: number | ErrorMapper<Thrown>): this
    /** Turns errors with this `code` into problems. A bare status sends no `detail`. */
    mapError(match: string | number, to: number | ErrorMapper<Error & Record<string, unknown>>): this
  }

  /* eslint-disable @typescript-eslint/no-unused-vars -- merging needs Fastify's own type parameters */
  interface FastifyReply<
    RouteGeneric extends RouteGenericInterface,
    RawServer extends RawServerBase,
    RawRequest extends RawRequestDefaultExpression<RawServer>,
    RawReply extends RawReplyDefaultExpression<RawServer>,
    ContextConfig,
    SchemaCompiler extends FastifySchema,
    TypeProvider extends FastifyTypeProvider
  > {
    /* eslint-enable @typescript-eslint/no-unused-vars */
    /** 200. */
    ok(...body: BodyArguments<RouteGeneric, SchemaCompiler, TypeProvider, 200>): FastifyReply
    /** 201, with `Location` unless it is `undefined`. */
    created(
      location: Location,
      ...body: BodyArguments<RouteGeneric, SchemaCompiler, TypeProvider, 201>
    ): FastifyReply
    /** 202, with `Location` unless it is `undefined`. */
    accepted(
      ...parameters: AcceptedArguments<BodyArguments<RouteGeneric, SchemaCompiler, TypeProvider, 202>>
    ): FastifyReply
    /** 201, with the `Location` of the route whose `schema.operationId` is `name`. */
    createdAtRoute(
      name: string,
      params: object,
      ...body: BodyArguments<RouteGeneric, SchemaCompiler, TypeProvider, 201>
    ): FastifyReply
    /** 202, with the `Location` of the route whose `schema.operationId` is `name`. */
    acceptedAtRoute(
      name: string,
      params: object,
      ...body: BodyArguments<RouteGeneric, SchemaCompiler, TypeProvider, 202>
    ): FastifyReply
    /** 204. */
    noContent(): FastifyReply
    /** 304. */
    notModified(): FastifyReply
    /** 302 to a path on this host, and a 400 problem for any other URL. */
    localRedirect(url: string): FastifyReply
    /** 301 to a path on this host, and a 400 problem for any other URL. */
    localRedirectPermanent(url: string): FastifyReply
    /** Any problem. The status is 500 unless `init` gives one. */
    problem(init?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /** Field errors, in the status and format of the `validation` option. */
    validationProblem<Errors extends MessagesByField<Errors>>(
      errors: Errors | ValidationErrorsLike,
      init?: string | ProblemMembers
    ): FastifyReply

    // Listed one by one: inherited from a mapped type, they would clash with @fastify/sensible's.
    // A type test holds this list to the table of statuses.
    badRequest(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    unauthorized(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    paymentRequired(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    forbidden(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    notFound(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    methodNotAllowed(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    notAcceptable(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    proxyAuthenticationRequired(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    requestTimeout(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    conflict(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    gone(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    lengthRequired(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    preconditionFailed(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    payloadTooLarge(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    uriTooLong(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    unsupportedMediaType(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    rangeNotSatisfiable(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    expectationFailed(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    imateapot(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    misdirectedRequest(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    unprocessableEntity(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    locked(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    failedDependency(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    tooEarly(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    upgradeRequired(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    preconditionRequired(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    tooManyRequests(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    requestHeaderFieldsTooLarge(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    unavailableForLegalReasons(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    internalServerError(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    notImplemented(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    badGateway(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    serviceUnavailable(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    gatewayTimeout(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    httpVersionNotSupported(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    variantAlsoNegotiates(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    insufficientStorage(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    loopDetected(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    bandwidthLimitExceeded(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    notExtended(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    networkAuthenticationRequired(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
  }
}

type MessagesByField<Errors> = object & { [Field in keyof Errors]: string | readonly string[] | undefined }

type AcceptedArguments<Body extends unknown[]> = [] extends Body
  ? [location?: Location, ...body: Partial<Body>]
  : [location: Location, ...body: Body]
