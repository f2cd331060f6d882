import type { FastifyRequest } from 'fastify'
import type { FieldError, FieldErrorList, RequestPart } from '../problem/field-errors.js'
import type { UnknownRecord } from '../problem/values.js'
import { isUnreadForm } from './form.js'
import { partFindings } from './part-findings.js'
import { formattersMessage, isVerdict } from './refusal.js'
import { validatorOf } from './route-schemas.js'
import { bodyError, Wording } from './wording.js'

/** In the order that Fastify validates them, stopping at the first that fails. */
const parts: RequestPart[] = ['params', 'body', 'querystring', 'headers']

/** Every error of a request that Fastify has refused, or `undefined` if it was the validator that failed. */
export function requestErrors(request: FastifyRequest, refusal: UnknownRecord): FieldErrorList | undefined {
  // A validator's own error can bring a context that is none of Fastify's.
  const named = parts.indexOf(refusal.validationContext as RequestPart)
  const first = named >= 0 ? named : parts.findIndex((part) => validatorOf(request, part))
  if (first < 0) return undefined
  const refuser = validatorOf(request, parts[first] as RequestPart)
  if (!isVerdict(refuser, refusal)) return undefined

  const wording = new Wording(request)
  const { errors, settings } = wording
  // A schemaErrorFormatter of the app's can choose another 4xx.
  const status = refusal.statusCode === 400 ? undefined : (refusal.statusCode as number)
  const list: FieldErrorList = { errors, isPartial: false, status, detail: formattersMessage(refusal) }

  for (let index = first; index < parts.length && errors.length <= settings.maxErrors; index++) {
    const part = parts[index] as RequestPart
    const validator = index === first ? refuser : validatorOf(request, part)
    if (!validator && index > first) continue
    const { findings, isComplete, data } = partFindings(
      request,
      part,
      validator,
      settings.maxErrors + 1,
      index === first ? refusal : undefined
    )
    if (!isComplete) list.isPartial = true
    if (index === first && findings.length === 0) findings.push({ path: [], keyword: 'schema', params: {} })

    const absent = part === 'body' && findings.length > 0 && absentBodyError(request)
    if (absent) {
      errors.push(absent)
      list.status = 400
    } else {
      wording.add(findings, part, data)
    }
  }
  return list
}

function absentBodyError(request: FastifyRequest): FieldError | undefined {
  const { body, headers } = request
  if (body !== undefined && body !== '') return undefined
  const hasBytes = Number(headers['content-length']) > 0 || headers['transfer-encoding'] !== undefined
  if (!hasBytes) return bodyError(request, 'emptyBody', { key: 'emptyBody', facts: {} })
  return isUnreadForm(request)
    ? bodyError(request, 'unreadForm', { key: 'unreadForm', facts: {} })
    : undefined
}
