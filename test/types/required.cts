import Fastify from 'fastify'
import problemPlugin, { ProblemError } from 'fastify-problem-details'
import { fieldErrors } from 'fastify-problem-details/client'

Fastify()
  .register(problemPlugin)
  .get<{ Reply: number }>('/', async (request, reply) => {
    // @ts-expect-error a wrong body
    reply.ok('1')
    return reply.validationProblem(fieldErrors(new ProblemError().problem))
  })
