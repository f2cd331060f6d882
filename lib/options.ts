import type { FastifyReply, FastifyRequest } from 'fastify'
import { defaults } from './messages/index.js'
import type { Locale } from './messages/index.js'
import { isProblemType } from './problem/define-problem.js'
import type { AnyProblemType } from './problem/define-problem.js'
import type { RequestPart } from './problem/field-errors.js'
import type { ProblemDetails } from './problem/problem.js'
import { isErrorStatus } from './problem/statuses.js'
import { isRecord, textOf } from './problem/values.js'

export interface CustomizeContext {
  request: FastifyRequest
  reply: FastifyReply
  /** What was thrown or given to a helper, if anything was. */
  error: unknown
}

export const logLevels = ['trace', 'debug', 'info', 'warn', 'error', 'fatal'] as const

export type LogLevel = (typeof logLevels)[number]

export interface ValidationIssue {
  /** The key in `errors`. */
  field: string
  part: RequestPart
  keyword: string
  params: Record<string, unknown>
  message: string
}

export interface ValidationOptions {
  /** @default 400 */
  status?: number | undefined
  /** @default 'fields' */
  format?: 'fields' | 'pointers' | undefined
  /** @default 200 */
  maxErrors?: number | undefined
  /** Has the last word on each message. `undefined` keeps it. */
  message?: ((issue: ValidationIssue, request: FastifyRequest) => string | undefined) | undefined
}

export interface HtmlOptions {
  /** Limits pages to the requests that pass. */
  when?: ((request: FastifyRequest) => boolean) | undefined
  /** Replaces the built-in pages. Escaping is up to you. */
  render?: ((problem: ProblemDetails, request: FastifyRequest) => string) | undefined
}

export interface ProblemPluginOptions {
  /** Edits every problem in place, last of all. */
  customize?: ((problem: ProblemDetails, context: CustomizeContext) => void) | undefined
  /** @default the request's `traceparent`, or a new id of that form */
  traceId?: false | ((request: FastifyRequest) => string) | undefined
  /** Chooses the level of a problem's log line. `false` writes no line, and `undefined` keeps the default. */
  log?:
    false | ((problem: ProblemDetails, context: CustomizeContext) => LogLevel | false | undefined) | undefined
  /** @default process.env.NODE_ENV === 'development' */
  exposeErrors?: boolean | ((request: FastifyRequest) => boolean) | undefined
  /** @default true */
  methodNotAllowed?: boolean | undefined
  /** @default false */
  rewriteBodies?: boolean | ((request: FastifyRequest, reply: FastifyReply) => boolean) | undefined
  validation?: ValidationOptions | undefined
  /** Declared problems to serve pages for. */
  catalog?: readonly AnyProblemType[] | undefined
  /** @default false */
  html?: boolean | HtmlOptions | undefined
  /** @default false */
  xml?: boolean | undefined
  /** @default false */
  reasonPhrase?: boolean | undefined
  /** Messages for people, from `fastify-problem-details/locales`. The first is the fallback. */
  locales?: readonly Locale[] | undefined
  /** Names one of the `locales` by its tag. `undefined` leaves the choice to `Accept-Language`. */
  language?: ((request: FastifyRequest) => string | undefined) | undefined
}

type Given<Options, Name extends keyof Options> = Exclude<Options[Name], undefined>

export interface ValidationSettings extends Pick<ValidationOptions, 'message'> {
  status: number
  format: Given<ValidationOptions, 'format'>
  maxErrors: number
}

export interface Settings extends Pick<
  ProblemPluginOptions,
  'customize' | 'traceId' | 'log' | 'locales' | 'language'
> {
  exposeErrors: Given<ProblemPluginOptions, 'exposeErrors'>
  methodNotAllowed: boolean
  rewriteBodies: Given<ProblemPluginOptions, 'rewriteBodies'>
  validation: ValidationSettings
  catalog: readonly AnyProblemType[]
  html: HtmlOptions | undefined
  xml: boolean
  reasonPhrase: boolean
}

type Rule = readonly [expected: string, accepts: (value: unknown) => boolean]
type Rules<Options> = Record<keyof Options, Rule>

const isFunction = (value: unknown): boolean => typeof value === 'function'
const isBoolean = (value: unknown): boolean => typeof value === 'boolean'

export const aBoolean: Rule = ['a boolean', isBoolean]
const aFunction: Rule = ['a function', isFunction]
const aSwitch: Rule = ['a boolean or a function', (value) => isBoolean(value) || isFunction(value)]
const falseOrFunction: Rule = ['false or a function', (value) => value === false || isFunction(value)]

const pluginRules: Rules<ProblemPluginOptions> = {
  customize: aFunction,
  traceId: falseOrFunction,
  log: falseOrFunction,
  exposeErrors: aSwitch,
  methodNotAllowed: aBoolean,
  rewriteBodies: aSwitch,
  validation: ['an object', isRecord],
  catalog: [
    'an array of types from defineProblem',
    (value) => Array.isArray(value) && value.every(isProblemType)
  ],
  html: ['a boolean or an object', (value) => isBoolean(value) || isRecord(value)],
  xml: aBoolean,
  reasonPhrase: aBoolean,
  locales: [
    'an array of one or more locales',
    (value) => Array.isArray(value) && value.length > 0 && value.every(isRecord)
  ],
  language: aFunction
}

const validationRules: Rules<ValidationOptions> = {
  status: ['an integer from 400 to 499', (value) => isErrorStatus(value) && value < 500],
  format: ["'fields' or 'pointers'", (value) => value === 'fields' || value === 'pointers'],
  maxErrors: ['a positive integer', (value) => Number.isInteger(value) && (value as number) > 0],
  message: aFunction
}

const htmlRules: Rules<HtmlOptions> = { when: aFunction, render: aFunction }

/** Fastify's own, and the one that fastify-cli's test helper hands to every plugin. */
const registerOptions = ['prefix', 'logLevel', 'logSerializers', 'skipOverride']

export function checkOptions(options: object, rules: Record<string, Rule>, parent = ''): void {
  for (const [name, value] of Object.entries(options)) {
    if (!parent && registerOptions.includes(name)) continue
    const rule = Object.hasOwn(rules, name) ? rules[name] : undefined
    if (!rule)
      refuseOption(parent + name, `is unknown. The options are ${Object.keys(rules).join(', ') || 'none'}`)
    const [expected, accepts] = rule
    if (value !== undefined && !accepts(value)) refuseOption(parent + name, `must be ${expected}`)
  }
}

function refuseOption(name: string, reason: string): never {
  throw new TypeError(`fastify-problem-details: the option "${name}" ${reason}.`)
}

/** A message that a later release adds is not asked of an app's own locale: the default words stand in. */
function checkLocale({ tag, titles, ...messages }: Locale, index: number): void {
  const name = `locales[${index}]`
  if (!/^[a-z]{2,8}(?:-[a-z\d]{1,8})*$/i.test(String(tag ?? '')))
    refuseOption(`${name}.tag`, 'must be a language tag')
  if (!isRecord(titles)) refuseOption(`${name}.titles`, 'must be an object')
  for (const [key, words] of Object.entries(messages)) {
    if (!Object.hasOwn(defaults, key)) refuseOption(`${name}.${key}`, 'is no message')
    if (!textOf(words) && !isFunction(words))
      refuseOption(`${name}.${key}`, 'must be a sentence or a function')
  }
}

export function resolveOptions(options: ProblemPluginOptions): Settings {
  checkOptions(options, pluginRules)
  const { validation = {}, catalog = [] } = options
  const html = options.html === true ? {} : options.html || undefined
  checkOptions(validation, validationRules, 'validation.')
  checkOptions(html ?? {}, htmlRules, 'html.')

  const repeated = catalog.find(
    ({ type }, index) => catalog.findIndex((other) => other.type === type) < index
  )
  if (repeated) refuseOption('catalog', `has two problems of the type "${repeated.type}"`)

  options.locales?.forEach(checkLocale)
  if (options.language && !options.locales) refuseOption('language', 'needs the option "locales"')

  return {
    customize: options.customize,
    traceId: options.traceId,
    log: options.log,
    exposeErrors: options.exposeErrors ?? process.env.NODE_ENV === 'development',
    methodNotAllowed: options.methodNotAllowed ?? true,
    rewriteBodies: options.rewriteBodies ?? false,
    validation: {
      status: validation.status ?? 400,
      format: validation.format ?? 'fields',
      maxErrors: validation.maxErrors ?? 200,
      message: validation.message
    },
    catalog,
    html,
    xml: options.xml ?? false,
    reasonPhrase: options.reasonPhrase ?? false,
    locales: options.locales,
    language: options.language
  }
}
