// `fastify.declareProblems`: the problems that a scope's hooks, mappings and services can send on any of its routes.
import type { FastifyInstance } from 'fastify'
import { getParent } from '../fastify-internals.js'
import { createResponses } from './problem-responses.js'
import type { ProblemEntries } from './problem-responses.js'

const declaredKey = Symbol.for('fastify-problem-details.scopeProblems')

type Scope = FastifyInstance & { [declaredKey]?: ProblemEntries[] }

const getOwnDeclarations = (scope: Scope): ProblemEntries[] =>
  (Object.hasOwn(scope, declaredKey) && scope[declaredKey]) || []

export function declareProblems(this: Scope, ...items: unknown[]): FastifyInstance {
  this[declaredKey] = [...getOwnDeclarations(this), createResponses(items, 'declareProblems')]
  return this
}

/** What this scope and those above it have declared so far: the entries of each call. */
export function listScopeDeclarations(scope: Scope | undefined): ProblemEntries[] {
  return scope?.[declaredKey]
    ? [...listScopeDeclarations(getParent(scope)), ...getOwnDeclarations(scope)]
    : []
}
