import type { FastifyRequest } from 'fastify'
import { fieldErrorsOf, SerializedErrors, validationTitle } from '../problem/field-errors.js'
import type { FieldError, FieldErrorList, PointerError, ProblemSource } from '../problem/field-errors.js'
import { pathOfKey, pointerTo } from '../problem/field-key.js'
import type { Path } from '../problem/field-key.js'
import { ProblemError } from '../problem/problem-error.js'
import { createProblem, withStatus } from '../problem/problem.js'
import type { ProblemDetails, ProblemInit } from '../problem/problem.js'
import { cut } from '../problem/values.js'
import type { Finding } from '../schema/index.js'
import { scopeOf, settingsOf } from '../scope.js'
import { quoted } from '../send/json.js'
import { maxKeyLength } from './field-error.js'
import { bodyError, Wording } from './wording.js'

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
  if (list.detail !== undefined) problem.detail ??= list.detail
  const errors = withinLimits(request, reworded(request, list), maxErrors, format === 'pointers')
  problem.errors = new SerializedErrors(
    format === 'pointers' ? JSON.stringify(errors.map(asPointerError)) : byField(errors),
    errors
  )
  return problem
}

function reworded(request: FastifyRequest, list: FieldErrorList): FieldErrorList {
  if (!list.errors.some(({ finding }) => finding)) return list
  const wording = new Wording(request)
  for (const error of list.errors) {
    if (error.finding) wording.add([error.finding as Finding], 'body')
    else wording.errors.push(error)
  }
  return { ...list, errors: wording.errors }
}

function withinLimits(
  request: FastifyRequest,
  list: FieldErrorList,
  maxErrors: number,
  asPointers: boolean
): FieldError[] {
  const errors: FieldError[] = []
  // A character takes 9 bytes at worst, percent-encoded, so most lists need no measuring.
  let worstCase = 0
  for (const error of list.errors) {
    if (errors.length === maxErrors) break
    const field = cut(error.field, maxKeyLength)
    errors.push(field === error.field ? error : { ...error, field })
    worstCase += 9 * (field.length + error.message.length) + 100
  }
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
  const key = areLeftOut ? 'moreErrors' : 'tooLargeToCheck'
  const note = bodyError(request, 'maxErrors', { key, facts: {} }, { limit: maxErrors })
  return [...errors.slice(0, maxErrors - 1), note]
}

/** Straight to JSON: an object with the client's names as its keys costs several times as much. */
function byField(errors: FieldError[]): string {
  const lists = new Map<string, string>()
  for (const { field, message, json } of errors) {
    const earlier = lists.get(field)
    lists.set(
      field,
      earlier ? `${earlier},${quoted(message)}` : (json ?? `${quoted(field)}:[${quoted(message)}`)
    )
  }
  let json = ''
  for (const list of lists.values()) json += (json ? '],' : '{') + list
  return json ? `${json}]}` : '{}'
}

function asPointerError({ field, message: detail, keyword: code, part, path }: FieldError): PointerError {
  const name = path?.length === 1 ? cut(String(path[0]), maxKeyLength) : field
  if (part === 'headers') return { detail, code, header: name }
  if (part === 'params' || part === 'querystring') return { detail, code, parameter: name }
  return { detail, code, pointer: fragmentOf(path ?? pathOfKey(field)) }
}

/** A JSON Pointer as a URI fragment (RFC 6901, 6), cut between two characters so that it stays one. */
function fragmentOf(path: Path): string {
  const steps = path.slice(0, maxKeyLength).map((step) => String(step).slice(0, maxKeyLength))
  let fragment = '#'
  for (const [character] of pointerTo(steps)
    .toWellFormed()
    .matchAll(/~[01]|./gsu)) {
    const encoded = character === '#' ? '%23' : encodeURI(character)
    if (fragment.length + encoded.length > maxKeyLength) break
    fragment += encoded
  }
  return fragment
}
