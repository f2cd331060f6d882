// Failures that Fastify or Node answers before any plugin runs.
import type { Duplex } from 'node:stream'
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import { addHookFirst, serverOptionsOf } from '../fastify-internals.js'
import { reasonPhrase } from '../problem/phrases.js'
import { statusProblem } from '../problem/problem.js'
import type { Outgoing } from '../send/exchange.js'
import { prepareProblem, prepareWithoutRequest } from '../send/prepare.js'
import type { Failure } from '../send/prepare.js'
import { sendProblem } from '../send/send.js'
import { ownProblem } from '../send/translate.js'

export interface ProblemServerOptions {
  frameworkErrors: (error: Error, request: unknown, reply: unknown) => void
  clientErrorHandler: (error: Error, socket: Duplex) => void
  return503OnClosing: false
}

type CodedError = Error & { code?: string }
type Explanations = Record<string, Parameters<typeof ownProblem>>

const routerFailures: Explanations = {
  FST_ERR_BAD_URL: [400, { key: 'malformedUrl', facts: {} }],
  FST_ERR_MAX_PARAM_LENGTH: [414, { key: 'longParameter', facts: {} }]
}

const connectionFailures: Explanations = {
  ERR_HTTP_REQUEST_TIMEOUT: [408, { key: 'timedOut', facts: {} }],
  HPE_HEADER_OVERFLOW: [431, { key: 'largeHeaders', facts: {} }]
}

const brand = Symbol.for('fastify-problem-details.serverOptions')
const replyKey = Symbol('reply')

/** Options for `Fastify()`. The plugin sends the 503 while closing, in place of Fastify's fixed one. */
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
  const failure = known ? ownProblem(...known) : { problem: statusProblem(500) }
  sendProblem(reply, { ...failure, cause: { error, fault: known && 'request' } })
}

type HttpResponse = { headersSent: boolean; [replyKey]?: FastifyReply }

/** Node keeps the response in progress here, and offers no other way to it. */
type HttpSocket = Duplex & { _httpMessage?: HttpResponse | null }

function answerConnectionError(this: FastifyInstance, error: CodedError, socket: HttpSocket): void {
  if (error.code === 'ECONNRESET' || socket.destroyed) return
  const response = socket._httpMessage
  // Bytes written into a response that has begun would pass for its body.
  if (socket.writable && !response?.headersSent) {
    const failure = ownProblem(
      ...(connectionFailures[error.code ?? ''] ?? [400, { key: 'malformedHttp', facts: {} }])
    )
    socket.write(connectionResponse(this, failure, error, response?.[replyKey]))
  }
  socket.destroy(error)
}

function connectionResponse(
  fastify: FastifyInstance,
  failure: Failure,
  error: CodedError,
  reply: FastifyReply | undefined
): Buffer {
  // After a complete request, the error is about the next one on the connection.
  if (!reply || reply.request.raw.complete) {
    const outgoing = prepareWithoutRequest(fastify, failure, error)
    return httpResponse(outgoing, outgoing.headers)
  }
  const outgoing = prepareProblem(reply, { ...failure, cause: { error, fault: 'request' } })
  return httpResponse(outgoing, reply.getHeaders())
}

function httpResponse({ status, contentType, body }: Outgoing, headers: object): Buffer {
  const fields = {
    date: new Date().toUTCString(),
    ...headers,
    'content-type': contentType,
    'content-length': Buffer.byteLength(body),
    connection: 'close'
  }
  const lines = Object.entries(fields).flatMap(([name, value]) =>
    [value].flat().map((line) => `${name}: ${line}`)
  )
  const head = [`HTTP/1.1 ${status} ${status === 200 ? 'OK' : reasonPhrase(status)}`, ...lines, '', ''].join(
    '\r\n'
  )
  return Buffer.concat([Buffer.from(head, 'latin1'), Buffer.from(body)])
}

/** The plugin's half of `problemServerOptions`, if the app uses them. */
export function answerWhileClosing(root: FastifyInstance): void {
  const { frameworkErrors, clientErrorHandler, return503OnClosing } = serverOptionsOf(root)
  if (![frameworkErrors, clientErrorHandler].some((handler) => handler && brand in handler)) return

  let isClosing = false
  root.addHook('onReady', (done) => {
    // These hooks run last to first, so one that is added now runs before Fastify begins to close.
    root.addHook('onClose', (_instance, closed) => {
      isClosing = return503OnClosing === false
      closed()
    })
    done()
  })
  // First, or a request that came in time could be refused after waiting in an earlier hook.
  addHookFirst(root, 'onRequest', (_request: FastifyRequest, reply: FastifyReply, done: () => void) => {
    ;(reply.raw as HttpResponse)[replyKey] = reply
    if (isClosing) sendProblem(reply, ownProblem(503, { key: 'shuttingDown', facts: {} }))
    else done()
  })
}
