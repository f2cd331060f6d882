import type { FastifyInstance } from 'fastify'
import { errorHelper, errorStatuses, validationProblemHelper } from './error-helpers.js'
import { rememberRoute } from './named-routes.js'
import { successHelpers } from './success-helpers.js'

export function addReplyHelpers(fastify: FastifyInstance): void {
  const helpers = { ...successHelpers, problem: errorHelper(), validationProblem: validationProblemHelper }
  for (const [name, helper] of Object.entries(helpers)) fastify.decorateReply<unknown>(name, helper)

  for (const [name, status] of Object.entries(errorStatuses)) {
    // @fastify/sensible keeps its names. What they send reaches the error handler.
    if (!fastify.hasReplyDecorator(name)) fastify.decorateReply(name, errorHelper(status))
  }
  fastify.addHook('onRoute', rememberRoute)
}
