// The errors of one part of a request, from its validator and from an inspection of its schema.
import type { FastifyRequest } from 'fastify'
import type { RequestPart } from '../problem/field-errors.js'
import { pointerTo } from '../problem/field-key.js'
import { isRecord } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import { attempt } from '../send/exchange.js'
import { boundedCopy, tooLarge } from '../schema/bounded-copy.js'
import { ajvSetupOf } from './compiler-hook.js'
import { isUnion, isWithin, rootPlace } from '../schema/finding.js'
import type { Finding } from '../schema/finding.js'
import { focusOn } from '../schema/focus.js'
import { inspect } from '../schema/inspection.js'
import type { Inspected } from '../schema/inspection.js'
import { reportedEntries, reportedFindings } from '../validators/reported.js'
import { checksFor, graphOf, validatorOf } from './validators.js'
import type { Validator } from './validators.js'
import type { AjvSetup, ValueChecks } from '../schema/value-checks.js'

interface Subject {
  request: FastifyRequest
  part: RequestPart
  validator: Validator
  data: unknown
  /** Made on first use, since Zod's and Joi's own errors need none. Gives `tooLarge` where there can be none. */
  copy: () => unknown
  limit: number
}

const nothing = (isComplete: boolean): Inspected => ({ findings: [], isComplete })

/** `refusal` is what Fastify got from this part's validator. The parts after that one have none. */
export function partFindings(
  request: FastifyRequest,
  part: RequestPart,
  limit: number,
  refusal?: UnknownRecord
): Inspected {
  const validator = validatorOf(request, part)
  if (!validator && !refusal) return nothing(true)
  const data = (part === 'querystring' ? request.query : request[part]) ?? null
  if (!validator) return reported(refusal, data, limit)

  let copied: unknown
  const subject: Subject = {
    request,
    part,
    validator,
    data,
    copy: () => (copied ??= boundedCopy(data)),
    limit
  }
  const setup = ajvSetupOf(validator)
  return setup ? ofFastifysValidator(subject, setup, refusal) : ofAppsValidator(subject, refusal)
}

/** The inspection has the same AJV options, so it says what is wrong. */
function ofFastifysValidator(
  subject: Subject,
  setup: AjvSetup,
  refusal: UnknownRecord | undefined
): Inspected {
  const { request, validator, data, limit } = subject
  let own: Finding[] | undefined
  const ownFindings = (): Finding[] => (own ??= refusal ? reported(refusal, data, limit).findings : [])

  const inspected =
    attempt(request, 'Listing the validation errors', () =>
      inspectPart(subject, checksFor(setup, !validator.$async), ownFindings)
    ) ?? nothing(false)
  if (!refusal || inspected.findings.length >= limit || hasPlaceOf(inspected, refusal)) return inspected
  return {
    findings: [...unexplained(ownFindings(), inspected), ...inspected.findings],
    isComplete: inspected.isComplete
  }
}

const exactTypes: AjvSetup = {
  customOptions: { coerceTypes: false, removeAdditional: false, useDefaults: false, $data: true }
}
const coercedTypes: AjvSetup = { customOptions: { ...exactTypes.customOptions, coerceTypes: 'array' } }

/** The app's validator says what is wrong. Where it reads JSON Schema, the inspection puts that into words. */
function ofAppsValidator(subject: Subject, refusal: UnknownRecord | undefined): Inspected {
  const { request, part, validator, data, copy, limit } = subject
  if (!refusal && copy() === tooLarge) return nothing(false)
  const result = refusal ?? attempt(request, 'A validator', () => verdictOf(validator, copy()))
  if (!result) return nothing(true)

  const own = reported(result, data, limit)
  const graph = graphOf(request, part, validator)
  if (!graph) return own
  try {
    const inspected = inspectPart(
      subject,
      checksFor(part === 'body' ? exactTypes : coercedTypes, false),
      () => own.findings
    )
    const entries = reportedEntries(result)
    if (!isCutByTypebox(graph.root, entries))
      return { ...own, findings: reworded(own.findings, inspected.findings) }
    if (inspected.findings.length === 0) return { ...own, isComplete: false }

    const outsideUnions = entries.filter(
      (entry) => !/\/(?:any|one)Of\//.test(String((entry as UnknownRecord).schemaPath))
    )
    return {
      ...inspected,
      findings: [...inspected.findings, ...unexplained(reportedFindings(outsideUnions, data), inspected)]
    }
  } catch {
    // A schema that only the app's validator understands keeps that validator's words.
    return own
  }
}

/** typebox 1.x stops at eight errors, even amid the branches of a union, so there the inspection has to finish. */
function isCutByTypebox(schema: unknown, entries: unknown[]): boolean {
  return entries.length >= 8 && isRecord(schema) && '~kind' in schema
}

function inspectPart(subject: Subject, checks: ValueChecks, ownFindings: () => Finding[]): Inspected {
  const { request, part, validator, data, copy, limit } = subject
  const graph = graphOf(request, part, validator)
  if (!graph) return nothing(false)
  if (copy() !== tooLarge)
    return inspect({ schema: graph.root, place: rootPlace(copy()) }, graph, checks, limit)

  const focus = focusOn(data, ownFindings()[0]?.path ?? [], graph)
  return { findings: focus ? inspect(focus, graph, checks, limit).findings : [], isComplete: false }
}

/** A validator's own errors, where the inspection has nothing to say about their place. */
function unexplained(own: Finding[], { findings }: Inspected): Finding[] {
  return own.filter(({ path }) => !findings.some((finding) => isWithin(finding.path, path)))
}

/** The usual case, told without parsing: Fastify has one error, and the inspection's first is in its place. */
function hasPlaceOf({ findings: [first] }: Inspected, { validation }: UnknownRecord): boolean {
  if (!first || !Array.isArray(validation) || validation.length !== 1) return false
  const { keyword, instancePath } = validation[0] as UnknownRecord
  const path = keyword === 'required' ? first.path.slice(0, -1) : first.path
  return keyword === first.keyword && instancePath === pointerTo(path)
}

/** Asks a validator that Fastify did not reach. An async one is not asked: it may have side effects. */
function verdictOf(validator: Validator, data: unknown): unknown {
  if (validator.$async || validator.constructor.name === 'AsyncFunction') return undefined
  const result = validator(data)
  if (result instanceof Promise) return void result.catch(() => {})
  return result === false ? validator.errors : isRecord(result) && result.error
}

function reported(result: unknown, data: unknown, limit: number): Inspected {
  const entries = reportedEntries(result)
  // Room for the branch errors that unions are about to drop.
  const kept = limit * 5 + 100
  return { findings: reportedFindings(entries.slice(0, kept), data), isComplete: entries.length <= kept }
}

function reworded(own: Finding[], inspected: Finding[]): Finding[] {
  return own.flatMap((finding) => {
    if (finding.text !== undefined) return finding
    const matches = inspected.filter(
      ({ path }) => (path.length === finding.path.length || isUnion(finding)) && isWithin(path, finding.path)
    )
    return matches.length > 0 ? matches : finding
  })
}
