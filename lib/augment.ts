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
    /**
     * Turns thrown errors of a class, or of its subclasses, into problems. `to` is a status, which sends no
     * `detail`, or a function that returns the problem's members.
     * @example
     * class NoSuchUser extends Error {}
     * fastify.mapError(NoSuchUser, (error) => ({ status: 404, detail: error.message }))
     */
    mapError<Thrown>(match: ErrorClass<Thrown>, to: number | ErrorMapper<Thrown>): this
    /**
     * Turns thrown errors with this `code` into problems. `to` is a status, which sends no `detail`, or a function
     * that returns the problem's members.
     * @example fastify.mapError('23505', 409)
     */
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
    /**
     * Sends a 200, and returns the reply.
     * @example return reply.ok({ id: 12 })
     */
    ok(...body: BodyArguments<RouteGeneric, SchemaCompiler, TypeProvider, 200>): FastifyReply
    /**
     * Sends a 201, with `Location` unless it is `undefined`, and returns the reply.
     * @example return reply.created('/products/12', { id: 12 })
     */
    created(
      location: Location,
      ...body: BodyArguments<RouteGeneric, SchemaCompiler, TypeProvider, 201>
    ): FastifyReply
    /**
     * Sends a 202, with `Location` unless it is `undefined`, and returns the reply.
     * @example return reply.accepted('/jobs/7')
     */
    accepted(
      ...parameters: AcceptedArguments<BodyArguments<RouteGeneric, SchemaCompiler, TypeProvider, 202>>
    ): FastifyReply
    /**
     * Sends a 201 whose `Location` is the route that has the `schema.operationId` `name`. Params that the route's
     * path does not use become the query.
     * @example return reply.createdAtRoute('getProduct', { id: 12 }, { id: 12 })
     */
    createdAtRoute(
      name: string,
      params: object,
      ...body: BodyArguments<RouteGeneric, SchemaCompiler, TypeProvider, 201>
    ): FastifyReply
    /**
     * Sends a 202 whose `Location` is the route that has the `schema.operationId` `name`.
     * @example return reply.acceptedAtRoute('getJob', { id: 7 })
     */
    acceptedAtRoute(
      name: string,
      params: object,
      ...body: BodyArguments<RouteGeneric, SchemaCompiler, TypeProvider, 202>
    ): FastifyReply
    /**
     * Sends a 204, and returns the reply.
     * @example return reply.noContent()
     */
    noContent(): FastifyReply
    /**
     * Sends a 304, and returns the reply.
     * @example return reply.notModified()
     */
    notModified(): FastifyReply
    /**
     * Sends a 302 to a path on this host. Any other URL gives a 400 problem, so it is safe for a client's input.
     * @example return reply.localRedirect('/account')
     */
    localRedirect(url: string): FastifyReply
    /**
     * Sends a 301 to a path on this host. Any other URL gives a 400 problem.
     * @example return reply.localRedirectPermanent('/products')
     */
    localRedirectPermanent(url: string): FastifyReply
    /**
     * Sends any problem, and returns the reply. The status is 500 unless `init` has one.
     * @example return reply.problem({ status: 402, title: 'Out of credit', balance: 30 })
     */
    problem(init?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends field errors, in the status and format of the `validation` option, and returns the reply.
     * @example return reply.validationProblem({ sku: 'This SKU is taken.' })
     */
    validationProblem<Errors extends MessagesByField<Errors>>(
      errors: Errors | ValidationErrorsLike,
      init?: string | ProblemMembers
    ): FastifyReply

    // These are listed one by one, because as members of a mapped type they would clash with @fastify/sensible's. A
    // type test checks the list against `errorStatuses`.
    /**
     * Sends a 400 problem, and returns the reply.
     * @example return reply.badRequest('The coupon has expired.')
     */
    badRequest(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 401 problem, and returns the reply.
     * @example return reply.unauthorized('Sign in first.', { headers: { 'www-authenticate': 'Bearer' } })
     */
    unauthorized(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 402 problem, and returns the reply.
     * @example return reply.paymentRequired('The card was declined.')
     */
    paymentRequired(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 403 problem, and returns the reply.
     * @example return reply.forbidden('Only the owner can do that.')
     */
    forbidden(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 404 problem, and returns the reply.
     * @example return reply.notFound('Product 12 not found')
     */
    notFound(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 405 problem, and returns the reply. It sets `Allow` unless you have.
     * @example return reply.methodNotAllowed()
     */
    methodNotAllowed(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 406 problem, and returns the reply.
     * @example return reply.notAcceptable()
     */
    notAcceptable(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 407 problem, and returns the reply.
     * @example return reply.proxyAuthenticationRequired()
     */
    proxyAuthenticationRequired(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 408 problem, and returns the reply.
     * @example return reply.requestTimeout()
     */
    requestTimeout(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 409 problem, and returns the reply.
     * @example return reply.conflict({ detail: 'The SKU is taken.', sku: 'MUG-1' })
     */
    conflict(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 410 problem, and returns the reply.
     * @example return reply.gone('This product is no longer sold.')
     */
    gone(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 411 problem, and returns the reply.
     * @example return reply.lengthRequired()
     */
    lengthRequired(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 412 problem, and returns the reply.
     * @example return reply.preconditionFailed('The product has changed.')
     */
    preconditionFailed(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 413 problem, and returns the reply.
     * @example return reply.payloadTooLarge()
     */
    payloadTooLarge(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 414 problem, and returns the reply.
     * @example return reply.uriTooLong()
     */
    uriTooLong(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 415 problem, and returns the reply.
     * @example return reply.unsupportedMediaType()
     */
    unsupportedMediaType(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 416 problem, and returns the reply.
     * @example return reply.rangeNotSatisfiable()
     */
    rangeNotSatisfiable(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 417 problem, and returns the reply.
     * @example return reply.expectationFailed()
     */
    expectationFailed(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 418 problem, and returns the reply.
     * @example return reply.imateapot()
     */
    imateapot(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 421 problem, and returns the reply.
     * @example return reply.misdirectedRequest()
     */
    misdirectedRequest(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 422 problem, and returns the reply.
     * @example return reply.unprocessableEntity('The basket is empty.')
     */
    unprocessableEntity(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 423 problem, and returns the reply.
     * @example return reply.locked()
     */
    locked(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 424 problem, and returns the reply.
     * @example return reply.failedDependency()
     */
    failedDependency(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 425 problem, and returns the reply.
     * @example return reply.tooEarly()
     */
    tooEarly(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 426 problem, and returns the reply.
     * @example return reply.upgradeRequired()
     */
    upgradeRequired(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 428 problem, and returns the reply.
     * @example return reply.preconditionRequired()
     */
    preconditionRequired(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 429 problem, and returns the reply.
     * @example return reply.tooManyRequests('Slow down.', { headers: { 'retry-after': 30 } })
     */
    tooManyRequests(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 431 problem, and returns the reply.
     * @example return reply.requestHeaderFieldsTooLarge()
     */
    requestHeaderFieldsTooLarge(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 451 problem, and returns the reply.
     * @example return reply.unavailableForLegalReasons()
     */
    unavailableForLegalReasons(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 500 problem, and returns the reply.
     * @example return reply.internalServerError(new Error('Only the log has this text'))
     */
    internalServerError(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 501 problem, and returns the reply.
     * @example return reply.notImplemented()
     */
    notImplemented(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 502 problem, and returns the reply.
     * @example return reply.badGateway()
     */
    badGateway(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 503 problem, and returns the reply.
     * @example return reply.serviceUnavailable('Back at noon.')
     */
    serviceUnavailable(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 504 problem, and returns the reply.
     * @example return reply.gatewayTimeout()
     */
    gatewayTimeout(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 505 problem, and returns the reply.
     * @example return reply.httpVersionNotSupported()
     */
    httpVersionNotSupported(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 506 problem, and returns the reply.
     * @example return reply.variantAlsoNegotiates()
     */
    variantAlsoNegotiates(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 507 problem, and returns the reply.
     * @example return reply.insufficientStorage()
     */
    insufficientStorage(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 508 problem, and returns the reply.
     * @example return reply.loopDetected()
     */
    loopDetected(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 509 problem, and returns the reply.
     * @example return reply.bandwidthLimitExceeded()
     */
    bandwidthLimitExceeded(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 510 problem, and returns the reply.
     * @example return reply.notExtended()
     */
    notExtended(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
    /**
     * Sends a 511 problem, and returns the reply.
     * @example return reply.networkAuthenticationRequired()
     */
    networkAuthenticationRequired(problem?: ErrorArgument, options?: ProblemErrorOptions): FastifyReply
  }
}

type MessagesByField<Errors> = object & { [Field in keyof Errors]: string | readonly string[] | undefined }

type AcceptedArguments<Body extends unknown[]> = [] extends Body
  ? [location?: Location, ...body: Partial<Body>]
  : [location: Location, ...body: Body]
