// `jsonBodyPlugin`: a JSON parser that honours the body's encoding, and says where a malformed body is wrong.
import type { FastifyInstance, FastifyPluginAsync, FastifyRequest } from 'fastify'
import fastifyPlugin from 'fastify-plugin'
import { truncate } from '../data/values.js'
import { createBodyError } from '../failures/request-body.js'
import { checkOptions } from '../settings.js'
import { decode, detectCharset } from './decode.js'
import { findSyntaxMistake, toLineAndColumn } from './syntax.js'

type Done = (error: Error | null, body?: unknown) => void
type Parse = (request: FastifyRequest, text: string, done: Done) => void

/** Whether the scope's JSON parser is ours. */
const isActiveKey = Symbol.for('fastify-problem-details.jsonBody')

type Scope = FastifyInstance & { [isActiveKey]?: boolean }

const removeByteOrderMark = (text: string): string => text.replace(/^\ufeff/, '')

// eslint-disable-next-line @typescript-eslint/require-await -- async, so that a bad option rejects `ready()`
async function register(fastify: FastifyInstance, options: Record<never, never>): Promise<void> {
  checkOptions(options, {})
  // The scope has the parser from its parent, or one that replaced it, unless it has removed its parsers since.
  if (isActiveKey in fastify && fastify.hasContentTypeParser('application/json')) return

  // Fastify's own parser still decides what is accepted, and builds the value.
  const { onProtoPoisoning = 'error', onConstructorPoisoning = 'error' } = fastify.initialConfig
  const parse = fastify.getDefaultJsonParser(onProtoPoisoning, onConstructorPoisoning) as Parse
  const parseWithConstructors = fastify.getDefaultJsonParser(onProtoPoisoning, 'ignore') as Parse

  function explainParseError(request: FastifyRequest, text: string): Error {
    const mistake = findSyntaxMistake(text)
    if (mistake)
      return createBodyError({
        key: 'jsonSyntax',
        facts: { cause: mistake.cause, ...toLineAndColumn(text, mistake.offset) }
      })
    // The syntax is fine, so a key was refused. If the body passes once constructors are allowed, that was the key.
    let key = '__proto__'
    parseWithConstructors(request, text, (error) => error ?? (key = 'constructor.prototype'))
    return createBodyError({ key: 'forbiddenKey', facts: { key } })
  }

  fastify.addContentTypeParser(
    'application/json',
    { parseAs: 'buffer' },
    (request, bytes: Buffer, done: Done) => {
      const charset = detectCharset(bytes, request.headers['content-type'] ?? '')
      const decoded = decode(bytes, charset)
      if (!decoded)
        return done(createBodyError({ key: 'unsupportedCharset', facts: { charset: truncate(charset, 40) } }))
      const { text, invalidIn: encoding } = decoded
      if (encoding) {
        const before = removeByteOrderMark(text)
        return done(
          createBodyError({
            key: 'badEncoding',
            facts: { encoding, ...toLineAndColumn(before, before.length) }
          })
        )
      }
      parse(request, text, (error, body) =>
        done(error && text ? explainParseError(request, removeByteOrderMark(text)) : error, body)
      )
    }
  )
  allowReplacing(fastify)
}

/**
 * Fastify lets an app add a JSON parser only in place of the default one. Ours stands in for the default, so it
 * gives way in the same manner: once in each scope.
 */
function allowReplacing(fastify: Scope): void {
  const add = Reflect.get(fastify, 'addContentTypeParser') as (this: Scope, ...given: unknown[]) => void
  fastify[isActiveKey] = true
  fastify.addContentTypeParser = function (this: Scope, ...given: unknown[]) {
    const types = [given[0]].flat().map((type) => String(type).trim().toLowerCase())
    if (this[isActiveKey] && types.includes('application/json')) {
      this.removeContentTypeParser('application/json')
      this[isActiveKey] = false
    }
    return add.apply(this, given)
  }
}

/**
 * Replaces Fastify's JSON parser in its scope. It honours a byte-order mark and `charset`, and gives the line and
 * column of a syntax error.
 * @example await fastify.register(jsonBodyPlugin)
 */
export const jsonBodyPlugin: FastifyPluginAsync = fastifyPlugin(register, {
  name: 'fastify-problem-details-json-body',
  fastify: '5.x'
})
