// The `onSend` hook that turns other error bodies into problems, for `rewriteBodies` and `envelopePlugin`.
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify'
import { failureFromWrittenBody } from '../failures/sent-body.js'
import { addHookFirst } from '../fastify-internals.js'
import { runOncePerApp } from '../scope.js'
import { startProblem } from './send-problem.js'
import { getStage } from './stages.js'

/** A hook reads the body after its response schema has filtered it. It runs first, so the app's hooks see the problem. */
export function addRewriteHook(fastify: FastifyInstance): void {
  runOncePerApp(fastify, (root) => addHookFirst(root, 'onSend', rewrite), 'rewrite')
}

function rewrite(
  request: FastifyRequest,
  reply: FastifyReply,
  payload: unknown,
  done: (error: null, payload?: string) => void
): void {
  const failure =
    reply.statusCode >= 400 &&
    getStage(request).name !== 'sendingProblem' &&
    (typeof payload === 'string' || Buffer.isBuffer(payload)) &&
    !reply.raw.headersSent &&
    failureFromWrittenBody(reply, payload)
  done(null, failure ? startProblem(reply, failure).body : undefined)
}
