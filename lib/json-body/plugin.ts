import type { FastifyInstance, FastifyPluginAsync, FastifyRequest } from 'fastify'
import fastifyPlugin from 'fastify-plugin'
import { unreadableBody } from '../failures/request-body.js'
import { checkOptions } from '../options.js'
import { cut } from '../problem/values.js'
import { charsetOf, decode } from './decode.js'
import { positionOf, syntaxFaultIn } from './syntax.js'

type Done = (error: Error | null, body?: unknown) => void
type Parse = (request: FastifyRequest, text: string, done: Done) => void

/** Whether the scope's JSON parser is ours. */
const isActiveKey = Symbol.for('fastify-problem-details.jsonBody')

type Scope = FastifyInstance & { [isActiveKey]?: boolean }

const withoutMark = (text: string): string => text.replace(/^\ufeff/, '')

// eslint-disable-next-line @typescript-eslint/require-await
async function register(fastify: FastifyInstance, options: Record<never, never>): Promise<void> {
  checkOptions(options, {})
  if (isActiveKey in fastify) return

  // Fastify's own parser still gives the verdict and the value.
  const { onProtoPoisoning = 'error', onConstructorPoisoning = 'error' } = fastify.initialConfig
  const parse = fastify.getDefaultJsonParser(onProtoPoisoning, onConstructorPoisoning) as Parse
  const parseWithConstructors = fastify.getDefaultJsonParser(onProtoPoisoning, 'ignore') as Parse

  function explained(request: FastifyRequest, text: string): Error {
    const fault = syntaxFaultIn(text)
    if (fault)
      return unreadableBody({
        key: 'jsonSyntax',
        facts: { cause: fault.cause, ...positionOf(text, fault.offset) }
      })
    let key = '__proto__'
    parseWithConstructors(request, text, (error) => error ?? (key = 'constructor.prototype'))
    return unreadableBody({ key: 'forbiddenKey', facts: { key } })
  }

  fastify.addContentTypeParser(
    'application/json',
    { parseAs: 'buffer' },
    (request, bytes: Buffer, done: Done) => {
      const charset = charsetOf(bytes, request.headers['content-type'] ?? '')
      const decoded = decode(bytes, charset)
      if (!decoded)
        return done(unreadableBody({ key: 'unsupportedCharset', facts: { charset: cut(charset, 40) } }))
      const { text, invalidIn: encoding } = decoded
      if (encoding) {
        const before = withoutMark(text)
        return done(
          unreadableBody({ key: 'badEncoding', facts: { encoding, ...positionOf(before, before.length) } })
        )
      }
      parse(request, text, (error, body) =>
        done(error && text ? explained(request, withoutMark(text)) : error, body)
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

/** Replaces Fastify's JSON parser in its scope with one that honours the encoding, and says what is wrong and where. */
export const jsonBodyPlugin: FastifyPluginAsync = fastifyPlugin(register, {
  name: 'fastify-problem-details-json-body',
  fastify: '5.x'
})
