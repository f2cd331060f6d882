// How far a request has come on its way through a failure. Only the transitions in this file change the stage.
import type { FastifyReply, FastifyRequest } from 'fastify'
import type { PreparedResponse } from '../send/represent.js'

/** No error response has begun, and no error handler of the app's is running. Every request starts here. */
interface Open {
  name: 'open'
}

/**
 * The reply has an error status that belongs to an earlier answer: the app has started to send its own 4xx or 5xx,
 * or `fastify.errorHandler` has set one. A later error must not take that status for its own.
 */
interface Answered {
  name: 'answered'
  /** Set if an error handler sent the response: the error that the handler was given. */
  error?: unknown
}

/**
 * Fastify's `handlerTimeout` has fired, and its error has yet to reach the plugin's error handler. A helper that the
 * route handler still calls is logged, and sends nothing.
 */
interface TimedOut {
  name: 'timedOut'
}

/** One of the app's error handlers is running. */
export interface Handling {
  name: 'handling'
  /** The error that the handler was given. */
  error: unknown
  /** The reply's status when the handler was called. */
  status: number
  /** Set only for an outer handler: the reply's headers when it was called, so that its changes can be undone. */
  outerHeaders: ReturnType<FastifyReply['getHeaders']> | undefined
  /** The stage to go back to if the handler passes the error on. */
  previous: Stage
}

/** The problem has been logged and turned into a response, which is now being sent. A later error does not replace it. */
interface SendingProblem {
  name: 'sendingProblem'
  response: PreparedResponse
  /** The problem comes from a thrown value. A route handler that is still running can no longer reply. */
  wasThrown: boolean
  /** `reply.send` has returned, and the response still waits in an asynchronous `onSend` hook or in a stream. */
  isDelayed: boolean
}

/**
 * The connection failed while the request was arriving. Its problem has been logged and written straight to the
 * socket, which is closed. The reply is still unsent, so its `onSend` hooks have yet to run.
 */
interface Disconnected {
  name: 'disconnected'
}

export type Stage = Open | Answered | TimedOut | Handling | SendingProblem | Disconnected

const open: Open = { name: 'open' }
const answered: Answered = { name: 'answered' }

const stageKey = Symbol.for('fastify-problem-details.stage')

type StagedRequest = FastifyRequest & { [stageKey]?: Stage }

export function getStage(request: StagedRequest): Stage {
  return request[stageKey] ?? open
}

/** open → timedOut */
export function markTimedOut(request: StagedRequest): void {
  if (getStage(request).name === 'open') request[stageKey] = { name: 'timedOut' }
}

/** timedOut → open. The timeout's error has arrived, so its problem may be sent. */
export function acceptTimeout(request: StagedRequest): void {
  if (getStage(request).name === 'timedOut') request[stageKey] = open
}

/**
 * any → handling. Once an outer handler has begun, this changes nothing, so the stage keeps the error that the
 * first outer handler was given.
 */
export function beginHandling(reply: FastifyReply, error: unknown, isOuter: boolean): void {
  const request: StagedRequest = reply.request
  const stage = getStage(request)
  if (stage.name === 'handling' && stage.outerHeaders) return
  request[stageKey] = {
    name: 'handling',
    error,
    status: reply.statusCode,
    outerHeaders: isOuter ? reply.getHeaders() : undefined,
    previous: stage.name === 'handling' ? stage.previous : stage
  }
}

/** handling → the previous stage. None of the app's error handlers sent a response. */
export function endHandling(request: StagedRequest): void {
  const stage = getStage(request)
  if (stage.name === 'handling') request[stageKey] = stage.previous
}

/** handling → open. An error handler sent a success or a redirect. */
export function markRecovered(request: StagedRequest): void {
  if (getStage(request).name === 'handling') request[stageKey] = open
}

/** any → answered */
export function markAnswered(request: StagedRequest): void {
  const stage = getStage(request)
  request[stageKey] = stage.name === 'handling' ? { name: 'answered', error: stage.error } : answered
}

/**
 * any → answered. Called when the plugin has set a default status on the reply, which must not count as the app's
 * own `reply.code()`. During `handling`, it sets the stage that `endHandling` will go back to.
 */
export function markStatusAsDefault(request: StagedRequest): void {
  const stage = getStage(request)
  request[stageKey] = stage.name === 'handling' ? { ...stage, previous: answered } : answered
}

/** any but sendingProblem → disconnected */
export function markDisconnected(request: StagedRequest): void {
  if (getStage(request).name !== 'sendingProblem') request[stageKey] = { name: 'disconnected' }
}

/** any → sendingProblem */
export function beginProblem(request: StagedRequest, response: PreparedResponse, wasThrown: boolean): void {
  request[stageKey] = { name: 'sendingProblem', response, wasThrown, isDelayed: false }
}

/** sendingProblem → sendingProblem, with `isDelayed` */
export function markDelayed(request: StagedRequest): void {
  const stage = getStage(request)
  if (stage.name === 'sendingProblem') request[stageKey] = { ...stage, isDelayed: true }
}
