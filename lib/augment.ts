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
import type { ProblemMembers } from './problem/problem.js'
import type { BodyArguments } from './reply/body-type.js'
import type { ErrorArgument } from './reply/error-helpers.js'
import type { Location } from './reply/success-helpers.js'

declare module 'fastify' {
  interface FastifyInstance {
    /** Turns errors of a class, subclasses too, into problems. A bare status sends no `detail`. */
    mapError<Thrown>(match: ErrorClass<Thrown>, to: number | ErrorMapper<Thrown>): this
    /** Turns errors with this `code` into problems. A bare status sends no `detail`. */
    mapError(match: string, to: number | ErrorMapper<Error & Record<string, unknown>>): this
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
    problem(init?: ErrorArgument): FastifyReply
    /** Field errors, in the status and format of the `validation` option. */
    validationProblem<Errors extends MessagesByField<Errors>>(
      errors: Errors | ValidationErrorsLike,
      init?: string | ProblemMembers
    ): FastifyReply

    // Listed one by one: inherited from a mapped type, they would clash with @fastify/sensible's.
    // A type test holds this list to the table of statuses.
    badRequest(problem?: ErrorArgument): FastifyReply
    unauthorized(problem?: ErrorArgument): FastifyReply
    paymentRequired(problem?: ErrorArgument): FastifyReply
    forbidden(problem?: ErrorArgument): FastifyReply
    notFound(problem?: ErrorArgument): FastifyReply
    methodNotAllowed(problem?: ErrorArgument): FastifyReply
    notAcceptable(problem?: ErrorArgument): FastifyReply
    proxyAuthenticationRequired(problem?: ErrorArgument): FastifyReply
    requestTimeout(problem?: ErrorArgument): FastifyReply
    conflict(problem?: ErrorArgument): FastifyReply
    gone(problem?: ErrorArgument): FastifyReply
    lengthRequired(problem?: ErrorArgument): FastifyReply
    preconditionFailed(problem?: ErrorArgument): FastifyReply
    payloadTooLarge(problem?: ErrorArgument): FastifyReply
    uriTooLong(problem?: ErrorArgument): FastifyReply
    unsupportedMediaType(problem?: ErrorArgument): FastifyReply
    rangeNotSatisfiable(problem?: ErrorArgument): FastifyReply
    expectationFailed(problem?: ErrorArgument): FastifyReply
    imateapot(problem?: ErrorArgument): FastifyReply
    misdirectedRequest(problem?: ErrorArgument): FastifyReply
    unprocessableEntity(problem?: ErrorArgument): FastifyReply
    locked(problem?: ErrorArgument): FastifyReply
    failedDependency(problem?: ErrorArgument): FastifyReply
    tooEarly(problem?: ErrorArgument): FastifyReply
    upgradeRequired(problem?: ErrorArgument): FastifyReply
    preconditionRequired(problem?: ErrorArgument): FastifyReply
    tooManyRequests(problem?: ErrorArgument): FastifyReply
    requestHeaderFieldsTooLarge(problem?: ErrorArgument): FastifyReply
    unavailableForLegalReasons(problem?: ErrorArgument): FastifyReply
    internalServerError(problem?: ErrorArgument): FastifyReply
    notImplemented(problem?: ErrorArgument): FastifyReply
    badGateway(problem?: ErrorArgument): FastifyReply
    serviceUnavailable(problem?: ErrorArgument): FastifyReply
    gatewayTimeout(problem?: ErrorArgument): FastifyReply
    httpVersionNotSupported(problem?: ErrorArgument): FastifyReply
    variantAlsoNegotiates(problem?: ErrorArgument): FastifyReply
    insufficientStorage(problem?: ErrorArgument): FastifyReply
    loopDetected(problem?: ErrorArgument): FastifyReply
    bandwidthLimitExceeded(problem?: ErrorArgument): FastifyReply
    notExtended(problem?: ErrorArgument): FastifyReply
    networkAuthenticationRequired(problem?: ErrorArgument): FastifyReply
  }
}

type MessagesByField<Errors> = object & { [Field in keyof Errors]: string | readonly string[] | undefined }

type AcceptedArguments<Body extends unknown[]> = [] extends Body
  ? [location?: Location, ...body: Partial<Body>]
  : [location: Location, ...body: Body]
