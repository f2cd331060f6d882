// The errors of one part of a request, from its validator and from a walk of its schema.
import type { FastifyRequest } from 'fastify'
import type { RequestPart } from '../problem/field-errors.js'
import { isWithin, valueIn } from '../problem/field-key.js'
import type { Path } from '../problem/field-key.js'
import { isRecord, recordOf } from '../problem/values.js'
import { deepCopy, isKnownKeyword, isUnion, sizeOf } from '../schema/index.js'
import type { Finding, Inspected, PreparedSchema } from '../schema/index.js'
import { attempt, logSetback } from '../send/exchange.js'
import { entriesOf, findingsOf } from '../validators/index.js'
import { sourceOf } from './ajv-hook.js'
import type { Validator } from './ajv-hook.js'
import { asFormFields, formIn, isForm } from './form.js'
import { holdsInternalError } from './refusal.js'
import { schemaOf } from './route-schemas.js'
import { warnOfSelfRefusal } from './self-refusal.js'

/** One part of a request, and the two that can say what is wrong with it. */
class Subject {
  #own: Inspected | undefined

  constructor(
    readonly request: FastifyRequest,
    readonly part: RequestPart,
    /** As it was sent, where that is known. */
    readonly data: unknown,
    readonly isText: boolean,
    readonly result: unknown,
    readonly schema: PreparedSchema | null,
    readonly limit: number
  ) {}

  /** What the validator said. Read on first use, since the walk nearly always says more. */
  own(): Inspected {
    return (this.#own ??= this.result
      ? reported(this.result, this.data, this.limit, this.schema)
      : nothing(true))
  }

  firstPath(): Path {
    return this.own().findings[0]?.path ?? []
  }

  inspect(isExact = false): Inspected {
    return (this.schema as PreparedSchema).inspect(this.data, this, isExact)
  }
}

const nothing = (isComplete: boolean): Inspected => ({ findings: [], isComplete })

/** `refusal` is what Fastify got from this part's validator. The parts after that one have none. */
export function partFindings(
  request: FastifyRequest,
  part: RequestPart,
  validator: Validator | undefined,
  limit: number,
  refusal?: object
): Inspected & { data?: unknown } {
  const current = (part === 'querystring' ? request.query : request[part]) ?? null
  if (!validator) return reported(refusal, current, limit)

  const source = sourceOf(validator)
  const { validation, errors } = recordOf(refusal)
  const kept = refusal && source?.sentFor?.(Array.isArray(validation) ? validation : errors)
  const isMultipart = part === 'body' && isForm(request)
  const sent = kept ? kept.value : current
  const data = isMultipart ? formIn(sent) : sent

  // An `$async` validator may have side effects, so there the walk alone judges.
  const asks = !refusal && !(source && validator.$async)
  if (asks && sizeOf(data) === Infinity) return nothing(false)
  const judged = asks ? deepCopy(data) : current
  const result = asks ? attempt(request, 'A validator', () => verdictOf(validator, judged)) : refusal
  if (asks && !result) return nothing(true)

  const schema = schemaOf(request, part, validator)
  const subject = new Subject(request, part, data, part !== 'body' || isMultipart, result, schema, limit)
  const inspected = source
    ? ofFastifysValidator(subject, kept || (asks && source.sentFor) ? judged : undefined)
    : schema
      ? ofAppsValidator(subject, schema)
      : subject.own()
  const findings = isMultipart ? asFormFields(inspected.findings, data, schema) : inspected.findings
  return { findings, isComplete: inspected.isComplete, data }
}

/** The walk has the same AJV options, so it says what is wrong. `changed` is what AJV has left of the value. */
function ofFastifysValidator(subject: Subject, changed: unknown): Inspected {
  const { request, part, data } = subject
  let walked: Inspected
  try {
    walked = subject.inspect()
  } catch (error) {
    logSetback(request, 'Listing the validation errors failed', error)
    walked = nothing(false)
  }
  const { findings, isComplete, hasGaps } = walked
  if (!isComplete || hasGaps)
    return { findings: [...unexplained(subject.own().findings, findings), ...findings], isComplete }
  if (findings.length > 0) return walked
  if (changed === undefined) return subject.own()

  // What coercion, a default or removal makes valid is only to blame where the validator refused it.
  const refused = subject.firstPath()
  const exact = subject
    .inspect(true)
    .findings.filter(({ path }) => isWithin(path, refused) || isWithin(refused, path))
  if (exact.length > 0) return part === 'body' ? { findings: exact, isComplete } : subject.own()
  warnOfSelfRefusal(request, part, valueIn(data, refused), valueIn(changed, refused))
  return { findings: [{ path: [], keyword: 'unacceptable', params: {} }], isComplete }
}

/** The app's validator says what is wrong, and the walk says it better. */
function ofAppsValidator(subject: Subject, schema: PreparedSchema): Inspected {
  const [own, entries] = [subject.own(), entriesOf(subject.result)]
  let walked: Inspected
  try {
    walked = subject.inspect()
  } catch {
    // A schema that only the app's validator understands keeps that validator's words.
    return own
  }
  // typebox 1.x stops at eight errors, even amid the branches of a union, so there the walk has to finish.
  if (entries.length < 8 || !('~kind' in recordOf(schema.graph.root)))
    return { ...own, findings: reworded(own.findings, walked) }
  if (walked.findings.length === 0) return { ...own, isComplete: false }
  const outsideUnions = entries.filter(
    (entry) => !/\/(?:any|one)Of\//.test(String(recordOf(entry).schemaPath))
  )
  return {
    ...walked,
    findings: [
      ...walked.findings,
      ...unexplained(schema.guarded(findingsOf(outsideUnions, subject.data)), walked.findings)
    ]
  }
}

function reworded(own: Finding[], { findings, isComplete }: Inspected): Finding[] {
  const explained = own.flatMap((finding) => {
    const { path, keyword, text, predicate } = finding
    if (text !== undefined || (predicate && !isKnownKeyword(keyword) && keyword !== 'false schema'))
      return finding
    const sumsUp = isUnion(finding) || keyword === 'contains'
    const matches = findings.filter(
      (one) => (sumsUp || one.path.length === path.length) && isWithin(one.path, path)
    )
    // What a failed schema would have evaluated is only unevaluated because of that failure.
    const isConsequence = keyword.startsWith('unevaluated') && isComplete && findings.length > 0
    return matches.length > 0 || isConsequence ? matches : finding
  })
  return explained.length > 0 ? explained : findings
}

/** A validator's own errors, where the walk has nothing to say about their place. */
function unexplained(own: Finding[], findings: Finding[]): Finding[] {
  const explains = ({ path, keyword }: Finding, place: Path): boolean =>
    isWithin(path, place) || (keyword === 'type' && isWithin(place, path))
  return own.filter(({ path }) => !findings.some((finding) => explains(finding, path)))
}

const promising = new WeakSet<Validator>()

/** Asks a validator that Fastify did not reach. An async one is not asked: it may have side effects. */
function verdictOf(validator: Validator, data: unknown): unknown {
  if (validator.$async || validator.constructor.name === 'AsyncFunction' || promising.has(validator))
    return undefined
  const result = validator(data)
  if (result instanceof Promise) {
    promising.add(validator)
    return void result.catch(() => {})
  }
  if (result === false) return validator.errors
  const error: unknown = isRecord(result) && result.error
  if (holdsInternalError(error)) throw error
  return error
}

function reported(result: unknown, data: unknown, limit: number, schema?: PreparedSchema | null): Inspected {
  const entries = entriesOf(result)
  // Room for the branch errors that unions are about to drop.
  const kept = limit * 5 + 100
  const findings = findingsOf(entries.slice(0, kept), data)
  return { findings: schema?.guarded(findings) ?? findings, isComplete: entries.length <= kept }
}
