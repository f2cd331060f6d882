// Failures that Fastify or Node answers before any plugin runs. Only options given to `Fastify()` can reach them.
import type { Duplex } from 'node:stream'
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import { addHookFirst, getServerOptions } from '../fastify-internals.js'
import type { Failure } from '../problem/failure.js'
import { getReasonPhrase } from '../problem/phrases.js'
import { createStatusProblem } from '../problem/problem.js'
import { prepareProblem, prepareWithoutRequest } from '../send/prepare.js'
import type { PreparedResponse } from '../send/represent.js'
import { createPluginFailure } from '../send/translate.js'
import { sendProblem } from './send-problem.js'
import { markDisconnected } from './stages.js'

/** What `problemServerOptions()` returns, to be spread into the options of `Fastify()`. */
export interface ProblemServerOptions {
  /** Answers a malformed URL and an over-long parameter. */
  frameworkErrors: (error: Error, request: unknown, reply: unknown) => void
  /** Answers malformed HTTP, a request timeout and oversized headers. */
  clientErrorHandler: (error: Error, socket: Duplex) => void
  /** Turns Fastify's fixed 503 off, so that the plugin can send a problem in its place. */
  return503OnClosing: false
}

type CodedError = Error & { code?: string }
type FailuresByCode = Record<string, Parameters<typeof createPluginFailure>>

const routerFailures: FailuresByCode = {
  FST_ERR_BAD_URL: [400, { key: 'malformedUrl', facts: {} }],
  FST_ERR_MAX_PARAM_LENGTH: [414, { key: 'longParameter', facts: {} }]
}

const connectionFailures: FailuresByCode = {
  ERR_HTTP_REQUEST_TIMEOUT: [408, { key: 'timedOut', facts: {} }],
  HPE_HEADER_OVERFLOW: [431, { key: 'largeHeaders', facts: {} }]
}

/** Marks the two handlers, so that the plugin can tell whether the app uses these options. */
const brand = Symbol.for('fastify-problem-details.serverOptions')

/** Leads from Node's response to Fastify's reply, because a connection error comes with a socket alone. */
const replyKey = Symbol('reply')

/**
 * Options for `Fastify()` that cover what never reaches a plugin: a malformed URL, malformed HTTP, a request
 * timeout, oversized headers, and the 503 while closing. Register `problemPlugin` as well.
 * @example
 * const app = Fastify({ ...problemServerOptions(), logger: true })
 * await app.register(problemPlugin)
 */
export function problemServerOptions(): ProblemServerOptions {
  return {
    frameworkErrors: Object.assign(answerRouterError, {
      [brand]: true
    }) as ProblemServerOptions['frameworkErrors'],
    clientErrorHandler: Object.assign(answerConnectionError, { [brand]: true }),
    return503OnClosing: false
  }
}

function answerRouterError(error: CodedError, _request: FastifyRequest, reply: FastifyReply): void {
  const known = routerFailures[error.code ?? '']
  const failure = known ? createPluginFailure(...known) : { problem: createStatusProblem(500) }
  sendProblem(reply, { ...failure, cause: { error, blame: known && 'request' } })
}

type HttpResponse = { headersSent: boolean; [replyKey]?: FastifyReply }

/** Node keeps the response in progress under `_httpMessage`, and has no public way to it. */
type HttpSocket = Duplex & { _httpMessage?: HttpResponse | null }

function answerConnectionError(this: FastifyInstance, error: CodedError, socket: HttpSocket): void {
  if (error.code === 'ECONNRESET' || socket.destroyed) return
  const response = socket._httpMessage
  // If a response has begun, the client would read the problem as part of its body.
  if (socket.writable && !response?.headersSent)
    socket.write(buildConnectionResponse(this, error, response?.[replyKey]))
  socket.destroy(error)
}

function buildConnectionResponse(
  fastify: FastifyInstance,
  error: CodedError,
  reply: FastifyReply | undefined
): Buffer {
  const failure: Failure = {
    ...createPluginFailure(
      ...(connectionFailures[error.code ?? ''] ?? [400, { key: 'malformedHttp', facts: {} }])
    ),
    cause: { error, blame: 'request' }
  }
  // If the reply's request has arrived in full, the error is about the next request on the connection.
  if (!reply || reply.request.raw.complete) {
    const response = prepareWithoutRequest(fastify, failure)
    return serializeHttp(response, response.headers)
  }
  const response = prepareProblem(reply, failure)
  markDisconnected(reply.request)
  return serializeHttp(response, reply.getHeaders())
}

function serializeHttp({ status, contentType, body }: PreparedResponse, headers: object): Buffer {
  const fields = {
    date: new Date().toUTCString(),
    ...headers,
    'content-type': contentType,
    'content-length': Buffer.byteLength(body),
    connection: 'close'
  }
  // An envelope with `alwaysOk` sends a failure as 200.
  const statusLine = `HTTP/1.1 ${status} ${status === 200 ? 'OK' : getReasonPhrase(status)}`
  const lines = Object.entries(fields).flatMap(([name, value]) =>
    [value].flat().map((line) => `${name}: ${line}`)
  )
  return Buffer.concat([
    Buffer.from([statusLine, ...lines, '', ''].join('\r\n'), 'latin1'),
    Buffer.from(body)
  ])
}

/** Adds the hooks that `problemServerOptions()` needs, if the app uses those options. */
export function addServerOptionHooks(root: FastifyInstance): void {
  const { frameworkErrors, clientErrorHandler, return503OnClosing } = getServerOptions(root)
  if (![frameworkErrors, clientErrorHandler].some((handler) => handler && brand in handler)) return

  let isClosing = false
  root.addHook('onReady', (done) => {
    // `onClose` hooks run from the last to the first, so one that is added now runs before Fastify begins to close.
    root.addHook('onClose', (_instance, closed) => {
      isClosing = return503OnClosing === false
      closed()
    })
    done()
  })
  // This hook runs first. Otherwise a request that came in time could be refused after it had waited in another hook.
  addHookFirst(root, 'onRequest', (_request: FastifyRequest, reply: FastifyReply, done: () => void) => {
    ;(reply.raw as HttpResponse)[replyKey] = reply
    if (isClosing) sendProblem(reply, createPluginFailure(503, { key: 'shuttingDown', facts: {} }))
    else done()
  })
}
