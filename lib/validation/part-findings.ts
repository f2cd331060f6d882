// Finds what is wrong with one part of a request. It gets the validator's verdict, and then hands it to the
// explanation for that kind of validator.
import type { FastifyRequest } from 'fastify'
import { deepCopy } from '../data/copy.js'
import { countValues } from '../data/size.js'
import { asRecord, isRecord } from '../data/values.js'
import type { RequestPart } from '../problem/field-errors.js'
import type { Inspection } from '../problem/finding.js'
import { getLocale, runGuarded } from '../send/request-context.js'
import { getAjvSource } from './ajv-hook.js'
import type { Validator } from './ajv-hook.js'
import { treatBlanksAsMissing } from './blanks.js'
import { readVerdict, toInspectOptions } from './checked-part.js'
import type { CheckedPart, Recheck } from './checked-part.js'
import { explainAppValidator } from './explain-app-validator.js'
import { explainFastifyAjv } from './explain-fastify-ajv.js'
import { detachFields, isMultipart, moveFindingsToFields } from './multipart.js'
import { addQueryHints } from './query-hints.js'
import { holdsInternalError } from './refusal.js'
import { getSchema } from './route-schemas.js'

/** For the part that Fastify refused. `refusal` is the error that Fastify made of the validator's result. */
export function inspectRefusedPart(
  request: FastifyRequest,
  part: RequestPart,
  validator: Validator | undefined,
  maxFindings: number,
  refusal: object
): Inspection {
  const refused = readPart(request, part, maxFindings)
  refused.verdict = refusal
  if (!validator) return readVerdict(refused)

  const { validation, errors } = asRecord(refusal)
  const snapshot = getAjvSource(validator)?.findSnapshot(Array.isArray(validation) ? validation : errors)
  if (snapshot) {
    refused.changed = refused.sent
    refused.sent = snapshot.value
  }
  if (isForm(refused)) refused.sent = detachFields(refused.sent)
  return explain(refused, validator)
}

/** For a part that Fastify never validated, because it had refused an earlier one. */
export function inspectSkippedPart(
  request: FastifyRequest,
  part: RequestPart,
  validator: Validator,
  maxFindings: number
): Inspection {
  const skipped = readPart(request, part, maxFindings)
  if (isForm(skipped)) skipped.sent = detachFields(skipped.sent)
  const source = getAjvSource(validator)
  // An `$async` schema's keywords may have side effects, so it is not run. The walk checks its standard keywords.
  if (source && validator.$async) return explain(skipped, validator)
  if (countValues(skipped.sent) === Infinity) return { findings: [], isComplete: false }

  // The validator gets a copy, because it may change the value.
  const copy = deepCopy(skipped.sent)
  skipped.verdict = runGuarded(request, 'A validator', () => runValidator(validator, copy))
  if (!skipped.verdict) return { findings: [], isComplete: true }
  if (source?.schema.mayChangeValues) skipped.changed = copy
  return explain(skipped, validator)
}

function readPart(request: FastifyRequest, part: RequestPart, maxFindings: number): CheckedPart {
  const sent = (part === 'querystring' ? request.query : request[part]) ?? null
  const isText = part !== 'body' || isMultipart(request)
  return { request, part, sent, changed: undefined, verdict: undefined, isText, maxFindings }
}

function isForm({ part, isText }: CheckedPart): boolean {
  return part === 'body' && isText
}

function explain(refused: CheckedPart, validator: Validator): Inspection {
  const { request, part, sent } = refused
  const schema = getSchema(request, part, validator)
  // Zod, Joi and their like have no JSON Schema to walk, so their own errors are all that there is.
  const inspection = !schema
    ? readVerdict(refused)
    : getAjvSource(validator)
      ? explainFastifyAjv(refused, schema)
      : explainAppValidator(refused, schema)

  let { findings } = inspection
  // Without a schema the validator itself runs again, which is not risked where its errors have reached a limit.
  const recheck: Recheck = (createValue) =>
    schema || inspection.isComplete ? checkVariant(refused, validator, createValue) : undefined
  if (isForm(refused)) findings = moveFindingsToFields(findings, sent, schema)
  if (part === 'querystring') findings = addQueryHints(findings, sent, recheck)
  if (getLocale(request)) findings = treatBlanksAsMissing(findings, sent, recheck)
  return { findings, isComplete: inspection.isComplete }
}

function checkVariant(
  refused: CheckedPart,
  validator: Validator,
  createValue: () => unknown
): ReturnType<Recheck> {
  if (countValues(refused.sent) === Infinity) return undefined
  const variant = { ...refused, sent: createValue(), verdict: undefined as unknown }
  const schema = getSchema(refused.request, refused.part, validator)
  try {
    if (schema) return schema.inspect(variant.sent, toInspectOptions(variant)).findings
    variant.verdict = runValidator(validator, variant.sent)
    return isAsynchronous(validator) ? undefined : readVerdict(variant).findings
  } catch {
    // The client never sent this value, so a failure on it is nobody's error. The first messages stay.
    return undefined
  }
}

/** Validators that are not declared `async`, and have been seen to return a promise. */
const promiseReturners = new WeakSet<Validator>()

function isAsynchronous(validator: Validator): boolean {
  return (
    Boolean(validator.$async) ||
    validator.constructor.name === 'AsyncFunction' ||
    promiseReturners.has(validator)
  )
}

/** Returns the validator's errors, if it has any. An asynchronous one is not run, because it may have side effects. */
function runValidator(validator: Validator, data: unknown): unknown {
  if (isAsynchronous(validator)) return undefined
  const result = validator(data)
  if (result instanceof Promise) {
    promiseReturners.add(validator)
    return void result.catch(() => {})
  }
  if (result === false) return validator.errors
  const error: unknown = isRecord(result) && result.error
  if (holdsInternalError(error)) throw error
  return error
}
