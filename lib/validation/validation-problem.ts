import type { FastifyRequest } from 'fastify'
import { fieldErrorsOf, groupByField, validationTitle } from '../problem/field-errors.js'
import type { FieldError, FieldErrorList, PointerError, ProblemSource } from '../problem/field-errors.js'
import { pointerTo } from '../problem/field-key.js'
import type { Path } from '../problem/field-key.js'
import { ProblemError } from '../problem/problem-error.js'
import { createProblem, withStatus } from '../problem/problem.js'
import type { ProblemDetails, ProblemInit } from '../problem/problem.js'
import { cut } from '../problem/values.js'
import { scopeOf, settingsOf } from '../scope.js'
import { maxKeyLength, worded } from './request-errors.js'

/** Of a response's 128 KiB, the rest is left for the other members. */
const maxErrorBytes = 120 * 1024

/** A new problem for anything that can stand for one. */
export function problemFrom(
  request: FastifyRequest,
  source: ProblemSource | ProblemError,
  status?: number
): ProblemDetails {
  const list = fieldErrorsOf(source)
  if (list) return validationProblem(request, list, { status })
  if (!(source instanceof ProblemError)) return createProblem(source as ProblemInit, status)
  const { problem } = source
  return status === undefined ? createProblem(problem) : withStatus(problem, problem.status, status)
}

export function validationProblem(
  request: FastifyRequest,
  list: FieldErrorList,
  init?: ProblemInit
): ProblemDetails {
  const { status, format, maxErrors } = settingsOf(scopeOf(request)).validation
  const problem = createProblem(init, init?.status ? undefined : (list.status ?? status))
  if (typeof init?.title !== 'string') problem.title = validationTitle
  const errors = withinLimits(request, list, maxErrors, format === 'pointers')
  problem.errors = format === 'pointers' ? errors.map(asPointerError) : groupByField(errors)
  return problem
}

function withinLimits(
  request: FastifyRequest,
  list: FieldErrorList,
  maxErrors: number,
  asPointers: boolean
): FieldError[] {
  const errors = list.errors
    .slice(0, maxErrors)
    .map((error) =>
      error.field.length > maxKeyLength ? { ...error, field: cut(error.field, maxKeyLength) } : error
    )

  // A character takes 9 bytes at worst, percent-encoded, so most lists need no measuring.
  const worstCase = errors.reduce(
    (sum, { field, message }) => sum + 9 * (field.length + message.length) + 100,
    0
  )
  if (worstCase > maxErrorBytes) {
    let bytes = 0
    const overflow = errors.findIndex((error) => {
      const sent = asPointers ? asPointerError(error) : [error.field, [error.message]]
      return (bytes += Buffer.byteLength(JSON.stringify(sent)) + 1) > maxErrorBytes
    })
    if (overflow >= 0) errors.length = overflow
  }

  const areLeftOut = errors.length < list.errors.length
  if (!areLeftOut && !list.isPartial) return errors
  const message = areLeftOut
    ? 'More errors were left out.'
    : 'The request is too large to check in full, so more errors may have been left out.'
  const note = worded(
    request,
    { field: '', message, keyword: 'maxErrors', part: 'body', path: [] },
    { limit: maxErrors }
  )
  return [...errors.slice(0, maxErrors - 1), note]
}

function asPointerError({ field, message: detail, keyword: code, part, path }: FieldError): PointerError {
  const name = path?.length === 1 ? cut(String(path[0]), maxKeyLength) : field
  if (part === 'headers') return { detail, code, header: name }
  if (part === 'params' || part === 'querystring') return { detail, code, parameter: name }
  const steps = (path ?? pathOfKey(field))
    .slice(0, maxKeyLength)
    .map((step) => String(step).slice(0, maxKeyLength))
  // As a URI fragment (RFC 6901, 6), cut so that no escape is left in half.
  const fragment = encodeURI(
    pointerTo(steps)
      .slice(0, maxKeyLength - 1)
      .toWellFormed()
  ).replaceAll('#', '%23')
  return { detail, code, pointer: `#${fragment}` }
}

/** Reads back a key that the app wrote. */
function pathOfKey(key: string): Path {
  return Array.from(key.matchAll(/\["((?:\\.|[^"\\])*)"\]|[^.[\]]+/gs), ([step, quoted]) =>
    quoted === undefined ? step : quoted.replace(/\\(["\\])/g, '$1')
  )
}
