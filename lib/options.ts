// The types of the plugin's options. settings.ts checks them.
import type { FastifyReply, FastifyRequest } from 'fastify'
import type { Locale } from './messages/index.js'
import type { AnyProblemType } from './problem/define-problem.js'
import type { RequestPart } from './problem/field-errors.js'
import type { ProblemDetails } from './problem/problem.js'

/** The second argument of the `customize` and `log` options. */
export interface CustomizeContext {
  /** The request that failed. */
  request: FastifyRequest
  /** Its reply. `customize` may set headers on it. */
  reply: FastifyReply
  /** The error that was thrown or given to a helper, or `undefined` if there was none. */
  error: unknown
  /** The tag of the locale that was chosen for the request, or `undefined` without the `locales` option. */
  language?: string | undefined
}

export const logLevels = ['trace', 'debug', 'info', 'warn', 'error', 'fatal'] as const

export type LogLevel = (typeof logLevels)[number]

/** One field error, as the `validation.message` option gets it. */
export interface ValidationIssue {
  /** The field's key in `errors`, such as `items[0].price`. */
  field: string
  /** The part of the request that has the field. */
  part: RequestPart
  /** The JSON Schema keyword that failed, such as `minimum`. */
  keyword: string
  /** The keyword's parameters as AJV names them, such as `{ limit: 0 }`. */
  params: Record<string, unknown>
  /** The message that is sent unless you return another. */
  message: string
}

/** The `validation` option: how field errors are sent. */
export interface ValidationOptions {
  /**
   * The status of a validation problem. An empty or malformed body is always a 400.
   * @default 400
   */
  status?: number | undefined
  /**
   * `'fields'` sends messages by field, as ASP.NET does. `'pointers'` sends RFC 9457's list with JSON Pointers.
   * @default 'fields'
   */
  format?: 'fields' | 'pointers' | undefined
  /**
   * The most messages in one response. If there are more, the last message says so, unless this is 1.
   * @default 200
   */
  maxErrors?: number | undefined
  /** Replaces a field's message, for codes or translations. Return `undefined` to keep the message. */
  message?: ((issue: ValidationIssue, request: FastifyRequest) => string | undefined) | undefined
}

/** The `html` option as an object: when a problem is sent as a page, and how. */
export interface HtmlOptions {
  /** Only requests for which this returns true can get a page. */
  when?: ((request: FastifyRequest) => boolean) | undefined
  /** Returns the page's HTML, in place of the built-in pages. You must escape the problem's text. */
  render?: ((problem: ProblemDetails, request: FastifyRequest) => string) | undefined
}

/** The options of `problemPlugin`. An unknown or mistyped one fails the boot. */
export interface ProblemPluginOptions {
  /** Edits every problem in place, just before it is sent. A new `status` changes the HTTP status. */
  customize?: ((problem: ProblemDetails, context: CustomizeContext) => void) | undefined
  /**
   * Gives the id that links a problem to its log line. `false` leaves the id out.
   * @default the active OpenTelemetry span, the request's `traceparent`, or a new id of that form
   */
  traceId?: false | ((request: FastifyRequest) => string) | undefined
  /**
   * Chooses the level of a problem's log line. `false` writes no line, and `undefined` keeps the default.
   * @default 'error' for a 5xx, and 'info' for a 4xx while request logging is on
   */
  log?:
    false | ((problem: ProblemDetails, context: CustomizeContext) => LogLevel | false | undefined) | undefined
  /**
   * Sends an error's message, stack and source lines to the client. Keep it off for the public.
   * @default process.env.NODE_ENV === 'development'
   */
  exposeErrors?: boolean | ((request: FastifyRequest) => boolean) | undefined
  /**
   * Sends a 405 with `Allow` where the path exists under other methods. `false` sends a 404.
   * @default true
   */
  methodNotAllowed?: boolean | undefined
  /**
   * Turns the error bodies that other plugins or your handlers send into problems.
   * @default false
   */
  rewriteBodies?: boolean | ((request: FastifyRequest, reply: FastifyReply) => boolean) | undefined
  /** The status, format and messages of validation problems. */
  validation?: ValidationOptions | undefined
  /**
   * Checks each problem against what its route declares. `'warn'` logs one line for each route and kind of problem.
   * `'fail'` sends a 500 that says what to declare, and is for tests.
   * @default false
   */
  undeclared?: false | 'warn' | 'fail' | undefined
  /** Declared problems. Each one whose `type` is a local path gets a page at that path. */
  catalog?: readonly AnyProblemType[] | undefined
  /**
   * Sends an HTML page to a request that prefers `text/html`.
   * @default false
   */
  html?: boolean | HtmlOptions | undefined
  /**
   * Sends `application/problem+xml` to a request that prefers XML.
   * @default false
   */
  xml?: boolean | undefined
  /**
   * On HTTP/1, also sends a `title` that you gave as the status line's reason phrase.
   * @default false
   */
  reasonPhrase?: boolean | undefined
  /** Messages for people, from `fastify-problem-details/locales`. `Accept-Language` picks one, and the first is the fallback. */
  locales?: readonly Locale[] | undefined
  /** Returns the tag of one of the `locales`, or `undefined` to leave the choice to `Accept-Language`. */
  language?: ((request: FastifyRequest) => string | undefined) | undefined
}
