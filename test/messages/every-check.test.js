// A new version of a library fails this test until its new checks are listed in checks/.
import { TypeBoxValidatorCompiler } from '@fastify/type-provider-typebox'
import { validatorCompiler as zodCompiler } from 'fastify-type-provider-zod'
import { Type } from '@sinclair/typebox'
import t from 'tap'
import * as provider1 from 'typebox-provider-6'
import * as v from 'valibot'
import { z } from 'zod'
import * as locales from 'fastify-problem-details/locales'
import { buildApp } from '../support/app.js'
import { post } from '../support/validation.js'
import * as typebox from './checks/typebox.js'
import * as typebox1 from './checks/typebox-1.js'
import * as valibot from './checks/valibot.js'
import * as zod from './checks/zod.js'

const valibotCompiler =
  ({ schema }) =>
  (data) => ({ error: v.safeParse(schema, data).issues })

const libraries = {
  Zod: { ...zod, object: z.object, compiler: zodCompiler },
  Valibot: { ...valibot, object: v.object, compiler: valibotCompiler },
  TypeBox: { ...typebox, object: Type.Object, compiler: TypeBoxValidatorCompiler },
  'TypeBox 1': { ...typebox1, object: provider1.Type.Object, compiler: provider1.TypeBoxValidatorCompiler }
}

/** The checks that get a general message in a locale, by reason. The default message has their facts. */
const generalInLocales = {
  'a pattern or its name means nothing to a person':
    'regex RegExp stringFormat templateLiteral TemplateLiteral hash',
  'a person cannot enter such a value': 'null Null json',
  'no form asks for spaces around a text': 'nonTrimmed'
}
const excused = Object.values(generalInLocales).flatMap((names) => names.split(' '))

const isGeneral = (message, locale) =>
  ['invalid', 'type', 'either', 'noForm', 'format', 'pattern'].some((key) => locale[key] === message)

async function buildAppOfChecks(t, { checks, object, compiler }, options) {
  const app = await buildApp(t, options)
  app.setValidatorCompiler(compiler)
  Object.values(checks).forEach(([schema, value], index) => {
    // Files and dates reach a validator through a parser or a hook.
    const preValidation = async (request) => void (request.body = { a: value })
    app.post(`/${index}`, { schema: { body: object({ a: schema }) }, preValidation }, () => ({}))
  })
  return async (index, headers) =>
    Object.values((await post(app, {}, `/${index}`, headers)).json().errors ?? {}).flat()
}

for (const [libraryName, library] of Object.entries(libraries)) {
  const rows = Object.entries(library.checks)

  t.test(`every export of ${libraryName} is checked, or skipped for a reason`, async (t) => {
    const skipped = Object.values(library.skipped).flatMap((names) => names.split(' '))
    const listed = new Set([...skipped, ...rows.map(([name]) => name.split(' ')[0])])
    t.strictSame([...listed].sort(), library.names.toSorted())
  })

  t.test(`each check of ${libraryName} has a message with its facts`, async (t) => {
    const getMessages = await buildAppOfChecks(t, library)
    for (const [index, [name, [, , expected]]] of rows.entries()) {
      const messages = (await getMessages(index)).map((message) => message.replace(/^The a field |\.$/g, ''))
      t.strictSame(messages, [expected], name)
    }
  })

  t.test(`each check of ${libraryName} is translated, and is general only for a reason`, async (t) => {
    const getMessages = await buildAppOfChecks(t, library, { locales: Object.values(locales) })
    for (const [index, [name]] of rows.entries()) {
      const faults = []
      for (const locale of Object.values(locales)) {
        const [message] = await getMessages(index, { 'accept-language': locale.tag })
        const isEnglish =
          locale !== locales.en && /\b(?:the|must|field|invalid|expected|valid)\b/i.test(message)
        if (!message || isEnglish || (isGeneral(message, locale) && !excused.includes(name)))
          faults.push(`${locale.tag}: ${message}`)
      }
      t.strictSame(faults, [], name)
    }
  })
}
