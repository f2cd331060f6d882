// From a request that Fastify has refused to all of its field errors. Start reading validation/ here.
import type { FastifyRequest } from 'fastify'
import type { UnknownRecord } from '../data/values.js'
import type { FieldError, FieldErrorList, RequestPart } from '../problem/field-errors.js'
import type { Inspection } from '../problem/finding.js'
import { createBodyFieldError, FieldErrorCollector } from './field-error-collector.js'
import { isUnreadMultipart } from './multipart.js'
import { inspectRefusedPart, inspectSkippedPart } from './part-findings.js'
import { getFormatterMessage, hasOverflowedValidator, isAboutRequest } from './refusal.js'
import { getValidator } from './route-schemas.js'

/** In the order in which Fastify validates them. It stops at the first that fails. */
const parts: RequestPart[] = ['params', 'body', 'querystring', 'headers']

/** `refusal` is Fastify's validation error. The result is `undefined` if the validator broke, and gave no verdict. */
export function collectRequestErrors(
  request: FastifyRequest,
  refusal: UnknownRecord
): FieldErrorList | undefined {
  // An error that a validator returns can bring a `validationContext` of its own, which names no part.
  const refusedPart =
    parts.find((part) => part === refusal.validationContext) ??
    parts.find((part) => getValidator(request, part))
  if (!refusedPart) return undefined
  const refuser = getValidator(request, refusedPart)
  // A validator that catches every error reports its own overflow as a refusal, which Fastify answers with a 400.
  const hasOverflowed = refusal.statusCode === 400 && hasOverflowedValidator(request, refusal)
  if (!hasOverflowed && !isAboutRequest(refusal, refuser)) return undefined

  const collector = new FieldErrorCollector(request)
  const { errors } = collector
  // One more than can be sent, to know whether any are left out.
  const maxFindings = collector.settings.maxErrors + 1
  // The app's `schemaErrorFormatter` can choose another 4xx.
  const status = refusal.statusCode === 400 ? undefined : (refusal.statusCode as number)
  const list: FieldErrorList = { errors, isPartial: false, status, detail: getFormatterMessage(refusal) }

  const addPart = (part: RequestPart, { findings, isComplete }: Inspection): void => {
    if (!isComplete) list.isPartial = true
    const absentBody = part === 'body' && findings.length > 0 && explainAbsentBody(request)
    if (!absentBody) return collector.add(findings, part)
    errors.push(absentBody)
    list.status = 400
  }

  const first: Inspection = hasOverflowed
    ? { findings: [], isComplete: false }
    : inspectRefusedPart(request, refusedPart, refuser, maxFindings, refusal)
  // A refused request always gets at least one message.
  if (first.findings.length === 0) first.findings.push({ path: [], keyword: 'schema', params: {} })
  addPart(refusedPart, first)

  for (const part of parts.slice(parts.indexOf(refusedPart) + 1)) {
    const validator = errors.length < maxFindings && getValidator(request, part)
    if (validator) addPart(part, inspectSkippedPart(request, part, validator, maxFindings))
  }
  return list
}

/** A request without a body gets one message, in place of all that the schema says about a missing value. */
function explainAbsentBody(request: FastifyRequest): FieldError | undefined {
  const { body, headers } = request
  if (body !== undefined && body !== '') return undefined
  const hasBytes = Number(headers['content-length']) > 0 || headers['transfer-encoding'] !== undefined
  if (!hasBytes) return createBodyFieldError(request, 'emptyBody', { key: 'emptyBody', facts: {} })
  return isUnreadMultipart(request)
    ? createBodyFieldError(request, 'unreadForm', { key: 'unreadForm', facts: {} })
    : undefined
}
