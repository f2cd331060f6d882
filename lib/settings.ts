// Checks the options at boot, and fills in their defaults. The result is called the settings.
import { asText, isRecord } from './data/values.js'
import { defaults } from './messages/index.js'
import type { Locale } from './messages/index.js'
import type { HtmlOptions, ProblemPluginOptions, ValidationOptions } from './options.js'
import { isProblemType } from './problem/define-problem.js'
import type { AnyProblemType } from './problem/define-problem.js'
import { isErrorStatus } from './problem/statuses.js'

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
  undeclared: Given<ProblemPluginOptions, 'undeclared'>
  catalog: readonly AnyProblemType[]
  html: HtmlOptions | undefined
  xml: boolean
  reasonPhrase: boolean
}

/** What an option must be: in words for the error message, and as a test. */
type Rule = readonly [expected: string, accepts: (value: unknown) => boolean]
type Rules<Options> = Record<keyof Options, Rule>

const isFunction = (value: unknown): boolean => typeof value === 'function'
const isBoolean = (value: unknown): boolean => typeof value === 'boolean'

export const booleanRule: Rule = ['a boolean', isBoolean]
const functionRule: Rule = ['a function', isFunction]
const booleanOrFunctionRule: Rule = [
  'a boolean or a function',
  (value) => isBoolean(value) || isFunction(value)
]
const falseOrFunctionRule: Rule = ['false or a function', (value) => value === false || isFunction(value)]

const pluginRules: Rules<ProblemPluginOptions> = {
  customize: functionRule,
  traceId: falseOrFunctionRule,
  log: falseOrFunctionRule,
  exposeErrors: booleanOrFunctionRule,
  methodNotAllowed: booleanRule,
  rewriteBodies: booleanOrFunctionRule,
  validation: ['an object', isRecord],
  undeclared: ["false, 'warn' or 'fail'", (value) => value === false || value === 'warn' || value === 'fail'],
  catalog: [
    'an array of types from defineProblem',
    (value) => Array.isArray(value) && value.every(isProblemType)
  ],
  html: ['a boolean or an object', (value) => isBoolean(value) || isRecord(value)],
  xml: booleanRule,
  reasonPhrase: booleanRule,
  locales: [
    'an array of one or more locales',
    (value) => Array.isArray(value) && value.length > 0 && value.every(isRecord)
  ],
  language: functionRule
}

const validationRules: Rules<ValidationOptions> = {
  status: ['an integer from 400 to 499', (value) => isErrorStatus(value) && value < 500],
  format: ["'fields' or 'pointers'", (value) => value === 'fields' || value === 'pointers'],
  maxErrors: ['a positive integer', (value) => Number.isInteger(value) && (value as number) > 0],
  message: functionRule
}

const htmlRules: Rules<HtmlOptions> = { when: functionRule, render: functionRule }

/** Options that any plugin can be given: Fastify's own, and the one that fastify-cli's test helper adds. */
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

/** A locale may lack messages, because a later release can add some. Other messages then stand in for them. */
function checkLocale({ tag, titles, ...messages }: Locale, index: number): void {
  const name = `locales[${index}]`
  if (!/^[a-z]{2,8}(?:-[a-z\d]{1,8})*$/i.test(String(tag ?? '')))
    refuseOption(`${name}.tag`, 'must be a language tag')
  if (!isRecord(titles)) refuseOption(`${name}.titles`, 'must be an object')
  for (const [key, words] of Object.entries(messages)) {
    if (!Object.hasOwn(defaults, key)) refuseOption(`${name}.${key}`, 'is no message')
    if (!asText(words) && !isFunction(words))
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
    undeclared: options.undeclared ?? false,
    catalog,
    html,
    xml: options.xml ?? false,
    reasonPhrase: options.reasonPhrase ?? false,
    locales: options.locales,
    language: options.language
  }
}
