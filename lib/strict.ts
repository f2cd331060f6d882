// The entry `fastify-problem-details/strict`. Importing it once, anywhere in a project, makes the reply helpers
// refuse a status that their route does not declare. It changes only types.

declare global {
  interface FastifyProblemDetailsTypes {
    strict: true
  }
}

export {}
