// The entry `fastify-problem-details/client`. It imports no package and nothing of Node, so it runs in a browser.

export { defineProblem } from '../problem/define-problem.js'
export { ensureOk, ProblemResponseError } from './ensure-ok.js'
export { fieldErrors } from './field-errors.js'
export { formErrors } from './form-errors.js'
export { problemOf } from './problem-of.js'
export { readProblem } from './read-problem.js'

export type { FormErrors } from './form-errors.js'
export type { AnyProblemType, ProblemDefinition, ProblemType } from '../problem/define-problem.js'
export type { PointerError, ValidationProblemDetails } from '../problem/field-errors.js'
export type { ProblemDetails } from '../problem/problem.js'
