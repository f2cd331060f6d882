// What the plugin adds to Fastify's types.
import type {
  FastifySchema,
  FastifyTypeProvider,
  RawReplyDefaultExpression,
  RawRequestDefaultExpression,
  RawServerBase,
  RouteGenericInterface
} from 'fastify'
import type { ErrorClass, ErrorMapper, ErrorMatch, Matched } from './failures/mappings.js'
import type { ResponseItem } from './openapi/problem-responses.js'
import type { AnyProblemType } from './problem/define-problem.js'
import type { ValidationErrorsLike } from './problem/field-errors.js'
import type { ProblemErrorOptions } from './problem/problem-error.js'
import type { ProblemDetails, ProblemMembers } from './problem/problem.js'
import type { BodyArguments } from './reply/body-type.js'
import type {
  HelperArgument,
  MayFail,
  MayRedirect,
  MaySendProblem,
  MaySucceed
} from './reply/strict-checks.js'
import type { Location, RedirectStatus } from './reply/success-helpers.js'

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
    /**
     * Turns thrown errors of any of these classes and codes into problems.
     * @example fastify.mapError(['23505', '23P01'], 409)
     */
    mapError<const Match extends ErrorMatch>(
      match: readonly Match[],
      to: number | ErrorMapper<Matched<Match>>
    ): this
    /**
     * Turns thrown errors into a declared problem that needs no members.
     * @example fastify.mapError('23505', defineProblem({ type: '/problems/taken', title: 'Taken', status: 409 }))
     */
    mapError(match: ErrorMatch | readonly ErrorMatch[], to: AnyProblemType & (() => object)): this
    /**
     * Declares problems for each route that is added afterwards, in this scope and beneath it. It takes the items of
     * `problemResponses`. Use it for what the scope's hooks and mappings send.
     * @example fastify.declareProblems(401, 403)
     */
    declareProblems(...items: ResponseItem[]): this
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
    ok(
      this: MaySucceed<RouteGeneric, SchemaCompiler, 200>,
      ...body: BodyArguments<RouteGeneric, SchemaCompiler, TypeProvider, 200>
    ): FastifyReply
    /**
     * Sends a 201, with `Location` unless it is `undefined`, and returns the reply.
     * @example return reply.created('/products/12', { id: 12 })
     */
    created(
      this: MaySucceed<RouteGeneric, SchemaCompiler, 201>,
      ...parameters: LocationAndBody<BodyArguments<RouteGeneric, SchemaCompiler, TypeProvider, 201>>
    ): FastifyReply
    /**
     * Sends a 202, with `Location` unless it is `undefined`, and returns the reply.
     * @example return reply.accepted('/jobs/7')
     */
    accepted(
      this: MaySucceed<RouteGeneric, SchemaCompiler, 202>,
      ...parameters: LocationAndBody<BodyArguments<RouteGeneric, SchemaCompiler, TypeProvider, 202>>
    ): FastifyReply
    /**
     * Sends a 201 whose `Location` is the route that has the `schema.operationId` `name`. Params that the route's
     * path does not use become the query.
     * @example return reply.createdAtRoute('getProduct', { id: 12 }, { id: 12 })
     */
    createdAtRoute(
      this: MaySucceed<RouteGeneric, SchemaCompiler, 201>,
      name: string,
      params: object,
      ...body: BodyArguments<RouteGeneric, SchemaCompiler, TypeProvider, 201>
    ): FastifyReply
    /**
     * Sends a 202 whose `Location` is the route that has the `schema.operationId` `name`.
     * @example return reply.acceptedAtRoute('getJob', { id: 7 })
     */
    acceptedAtRoute(
      this: MaySucceed<RouteGeneric, SchemaCompiler, 202>,
      name: string,
      params: object,
      ...body: BodyArguments<RouteGeneric, SchemaCompiler, TypeProvider, 202>
    ): FastifyReply
    /**
     * Sends a 204, and returns the reply.
     * @example return reply.noContent()
     */
    noContent(this: MaySucceed<RouteGeneric, SchemaCompiler, 204>): FastifyReply
    /**
     * Sends a 304, and returns the reply.
     * @example return reply.notModified()
     */
    notModified(this: MaySucceed<RouteGeneric, SchemaCompiler, 304>): FastifyReply
    /**
     * Redirects to a path on this host, with 302 unless you give a `status`. Any other URL gives a 400 problem, so it
     * is safe for a client's input.
     * @example return reply.localRedirect('/account')
     */
    localRedirect<Status extends RedirectStatus = 302>(
      this: MayRedirect<RouteGeneric, SchemaCompiler, Status>,
      url: string,
      status?: Status
    ): FastifyReply
    /**
     * Sends a 301 to a path on this host. Any other URL gives a 400 problem.
     * @example return reply.localRedirectPermanent('/products')
     */
    localRedirectPermanent(this: MaySucceed<RouteGeneric, SchemaCompiler, 301>, url: string): FastifyReply
    /**
     * Redirects to the route that has the `schema.operationId` `name`, with 302 unless you give a `status`.
     * @example return reply.redirectToRoute('getProduct', { id: 12 }, 303)
     */
    redirectToRoute<Status extends RedirectStatus = 302>(
      this: MayRedirect<RouteGeneric, SchemaCompiler, Status>,
      name: string,
      params?: object,
      status?: Status
    ): FastifyReply
    /**
     * Sends any problem, and returns the reply. The status is 500 unless `init` has one.
     * @example return reply.problem({ status: 402, title: 'Out of credit', balance: 30 })
     */
    problem<const Given>(
      this: MaySendProblem<RouteGeneric, SchemaCompiler, Given>,
      init?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends field errors, in the status and format of the `validation` option, and returns the reply.
     * @example return reply.validationProblem({ sku: 'This SKU is taken.' })
     */
    validationProblem<Errors extends MessagesByField<Errors>>(
      errors: Errors | ValidationErrorsLike,
      init?: string | ProblemMembers
    ): FastifyReply
    /**
     * Returns the problem that throwing `value` would send, as plain data, and logs it. Nothing is sent. It is for an
     * item of a bulk response, or an event in a stream.
     * @example return reply.code(207).send([reply.toProblem(new Error('Only the log has this text'))])
     */
    toProblem(value: unknown): ProblemDetails

    // These are listed one by one, because as members of a mapped type they would clash with @fastify/sensible's. A
    // type test checks the list against `errorStatuses`.
    /**
     * Sends a 400 problem, and returns the reply.
     * @example return reply.badRequest('The coupon has expired.')
     */
    badRequest<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 400, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 401 problem, and returns the reply.
     * @example return reply.unauthorized('Sign in first.', { headers: { 'www-authenticate': 'Bearer' } })
     */
    unauthorized<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 401, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 402 problem, and returns the reply.
     * @example return reply.paymentRequired('The card was declined.')
     */
    paymentRequired<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 402, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 403 problem, and returns the reply.
     * @example return reply.forbidden('Only the owner can do that.')
     */
    forbidden<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 403, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 404 problem, and returns the reply.
     * @example return reply.notFound('Product 12 not found')
     */
    notFound<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 404, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 405 problem, and returns the reply. It sets `Allow` unless you have.
     * @example return reply.methodNotAllowed()
     */
    methodNotAllowed<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 405, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 406 problem, and returns the reply.
     * @example return reply.notAcceptable()
     */
    notAcceptable<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 406, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 407 problem, and returns the reply.
     * @example return reply.proxyAuthenticationRequired()
     */
    proxyAuthenticationRequired<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 407, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 408 problem, and returns the reply.
     * @example return reply.requestTimeout()
     */
    requestTimeout<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 408, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 409 problem, and returns the reply.
     * @example return reply.conflict({ detail: 'The SKU is taken.', sku: 'MUG-1' })
     */
    conflict<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 409, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 410 problem, and returns the reply.
     * @example return reply.gone('This product is no longer sold.')
     */
    gone<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 410, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 411 problem, and returns the reply.
     * @example return reply.lengthRequired()
     */
    lengthRequired<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 411, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 412 problem, and returns the reply.
     * @example return reply.preconditionFailed('The product has changed.')
     */
    preconditionFailed<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 412, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 413 problem, and returns the reply.
     * @example return reply.payloadTooLarge()
     */
    payloadTooLarge<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 413, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 414 problem, and returns the reply.
     * @example return reply.uriTooLong()
     */
    uriTooLong<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 414, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 415 problem, and returns the reply.
     * @example return reply.unsupportedMediaType()
     */
    unsupportedMediaType<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 415, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 416 problem, and returns the reply.
     * @example return reply.rangeNotSatisfiable()
     */
    rangeNotSatisfiable<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 416, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 417 problem, and returns the reply.
     * @example return reply.expectationFailed()
     */
    expectationFailed<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 417, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 418 problem, and returns the reply.
     * @example return reply.imateapot()
     */
    imateapot<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 418, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 421 problem, and returns the reply.
     * @example return reply.misdirectedRequest()
     */
    misdirectedRequest<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 421, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 422 problem, and returns the reply.
     * @example return reply.unprocessableEntity('The basket is empty.')
     */
    unprocessableEntity<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 422, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 423 problem, and returns the reply.
     * @example return reply.locked()
     */
    locked<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 423, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 424 problem, and returns the reply.
     * @example return reply.failedDependency()
     */
    failedDependency<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 424, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 425 problem, and returns the reply.
     * @example return reply.tooEarly()
     */
    tooEarly<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 425, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 426 problem, and returns the reply.
     * @example return reply.upgradeRequired()
     */
    upgradeRequired<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 426, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 428 problem, and returns the reply.
     * @example return reply.preconditionRequired()
     */
    preconditionRequired<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 428, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 429 problem, and returns the reply.
     * @example return reply.tooManyRequests('Slow down.', { headers: { 'retry-after': 30 } })
     */
    tooManyRequests<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 429, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 431 problem, and returns the reply.
     * @example return reply.requestHeaderFieldsTooLarge()
     */
    requestHeaderFieldsTooLarge<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 431, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 451 problem, and returns the reply.
     * @example return reply.unavailableForLegalReasons()
     */
    unavailableForLegalReasons<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 451, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 500 problem, and returns the reply.
     * @example return reply.internalServerError(new Error('Only the log has this text'))
     */
    internalServerError<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 500, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 501 problem, and returns the reply.
     * @example return reply.notImplemented()
     */
    notImplemented<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 501, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 502 problem, and returns the reply.
     * @example return reply.badGateway()
     */
    badGateway<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 502, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 503 problem, and returns the reply.
     * @example return reply.serviceUnavailable('Back at noon.')
     */
    serviceUnavailable<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 503, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 504 problem, and returns the reply.
     * @example return reply.gatewayTimeout()
     */
    gatewayTimeout<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 504, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 505 problem, and returns the reply.
     * @example return reply.httpVersionNotSupported()
     */
    httpVersionNotSupported<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 505, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 506 problem, and returns the reply.
     * @example return reply.variantAlsoNegotiates()
     */
    variantAlsoNegotiates<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 506, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 507 problem, and returns the reply.
     * @example return reply.insufficientStorage()
     */
    insufficientStorage<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 507, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 508 problem, and returns the reply.
     * @example return reply.loopDetected()
     */
    loopDetected<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 508, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 509 problem, and returns the reply.
     * @example return reply.bandwidthLimitExceeded()
     */
    bandwidthLimitExceeded<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 509, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 510 problem, and returns the reply.
     * @example return reply.notExtended()
     */
    notExtended<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 510, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
    /**
     * Sends a 511 problem, and returns the reply.
     * @example return reply.networkAuthenticationRequired()
     */
    networkAuthenticationRequired<Given>(
      this: MayFail<RouteGeneric, SchemaCompiler, 511, Given>,
      problem?: HelperArgument<RouteGeneric, SchemaCompiler, Given>,
      options?: ProblemErrorOptions
    ): FastifyReply
  }
}

type MessagesByField<Errors> = object & { [Field in keyof Errors]: string | readonly string[] | undefined }

/** The location may be left out only where the body may. */
type LocationAndBody<Body extends unknown[]> = [] extends Body
  ? [location?: Location, ...body: Partial<Body>]
  : [location: Location, ...body: Body]
