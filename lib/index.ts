// The package's main entry. Every name here is public, and is kept for good.
import './augment.js'

export { problemPlugin, problemPlugin as default } from './plugin.js'
export { envelopePlugin } from './envelope/plugin.js'
export { problemServerOptions } from './lifecycle/server-options.js'
export { jsonBodyPlugin } from './json-body/plugin.js'
export { documentProblems } from './openapi/document-problems.js'
export { problemResponses } from './openapi/problem-responses.js'
export { defineProblem } from './problem/define-problem.js'
export { ProblemError } from './problem/problem-error.js'
export { ProblemDetailsSchema, ValidationProblemDetailsSchema } from './problem/schemas.js'
export { ValidationErrors } from './validation/validation-errors.js'

export type { EnvelopePluginOptions } from './envelope/plugin.js'
export type { DocumentProblemsOptions } from './openapi/document-problems.js'
export type { ProblemServerOptions } from './lifecycle/server-options.js'
export type {
  CustomizeContext,
  HtmlOptions,
  ProblemPluginOptions,
  ValidationIssue,
  ValidationOptions
} from './options.js'
export type { AnyProblemType, ProblemDefinition, ProblemType } from './problem/define-problem.js'
export type { PointerError, ValidationProblemDetails } from './problem/field-errors.js'
export type { ProblemErrorOptions } from './problem/problem-error.js'
export type { ProblemDetails, ProblemInit } from './problem/problem.js'
