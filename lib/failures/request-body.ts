// From a body parser's error to a 400, 413 or 415 that says what is wrong with the body.
import type { FastifyRequest } from 'fastify'
import { isJsonMediaType, truncate } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'
import { decideDisclosure } from '../disclosure/disclosure.js'
import { defaults, formatFieldMessage, formatProblemMessage } from '../messages/index.js'
import type { FieldMessage, ProblemMessage } from '../messages/index.js'
import type { Failure } from '../problem/failure.js'
import { getAppState } from '../scope.js'
import { createPluginFailure } from '../send/translate.js'
import { createBodyFieldError } from '../validation/field-error-collector.js'
import { isMultipart } from '../validation/multipart.js'
import { createValidationProblem } from '../validation/validation-problem.js'

const messageKey = Symbol.for('fastify-problem-details.unreadableBody')

type BodyMessage = FieldMessage | Extract<ProblemMessage, { key: 'unsupportedCharset' }>

/** The error that `jsonBodyPlugin` reports. It has the status and code of Fastify's own, which an error handler may test. */
export function createBodyError(message: BodyMessage): Error {
  const [text, statusCode, code] =
    message.key === 'unsupportedCharset'
      ? [formatProblemMessage(defaults, message), 415, 'FST_ERR_CTP_INVALID_MEDIA_TYPE']
      : [
          formatFieldMessage(defaults, message, { part: 'body', path: [] }),
          400,
          'FST_ERR_CTP_INVALID_JSON_BODY'
        ]
  return Object.assign(new Error(text), { statusCode, code, [messageKey]: message })
}

/** `undefined` if the error is not a body parser's. */
export function failureFromBodyError(error: UnknownRecord, request: FastifyRequest): Failure | undefined {
  if (error.code === 'FST_ERR_CTP_BODY_TOO_LARGE') {
    const bytes = getAppState(request.server).routes.getBodyLimit(request)
    return createPluginFailure(413, { key: 'bodyTooLarge', facts: { bytes } })
  }
  const key = classifyBodyError(error, request)
  const message = (error as { [messageKey]?: BodyMessage })[messageKey] ?? (key && { key, facts: {} })
  if (message?.key === 'unsupportedCharset') return createPluginFailure(415, message)
  if (error.code === 'FST_ERR_CTP_INVALID_MEDIA_TYPE')
    return createPluginFailure(415, explainContentType(request.headers['content-type']))
  if (!message) return undefined

  const keyword =
    message.key === 'emptyBody' || message.key === 'emptyJsonBody' ? 'emptyBody' : 'malformedBody'
  const errors = [createBodyFieldError(request, keyword, message)]
  return { problem: createValidationProblem(request, { errors, status: 400 }) }
}

type BodyErrorKey =
  'emptyBody' | 'emptyJsonBody' | 'badCompression' | 'malformedJson' | 'wrongLength' | 'malformedForm'

function classifyBodyError(error: UnknownRecord, request: FastifyRequest): BodyErrorKey | undefined {
  switch (error.code) {
    case 'FST_ERR_CTP_EMPTY_JSON_BODY':
      return expectsBody(request) ? 'emptyBody' : 'emptyJsonBody'
    case 'FST_ERR_ROUTE_MISSING_CONTENT':
      return 'emptyBody'
    case 'FST_ERR_CTP_INVALID_JSON_BODY':
      return 'malformedJson'
    case 'FST_ERR_CTP_INVALID_CONTENT_LENGTH':
      // Node has checked the length of an uncompressed body. An older Fastify miscounts bytes that are not UTF-8.
      return isUncompressedJson(request) ? 'malformedJson' : 'wrongLength'
    default:
      if (isDecompressionError(error, request)) return 'badCompression'
      if (isOldJsonError(error, request)) return 'malformedJson'
      return isMultipart(request) && busboyMessages.test(String(error.message)) ? 'malformedForm' : undefined
  }
}

function expectsBody({ method, routeOptions }: FastifyRequest): boolean {
  return routeOptions.schema?.body !== undefined || !['DELETE', 'OPTIONS'].includes(method)
}

function isUncompressedJson({ headers }: FastifyRequest): boolean {
  return isJsonMediaType(headers['content-type']) && headers['content-encoding'] === undefined
}

/** zlib's codes for bytes that it cannot read, in gzip or deflate, Brotli and Zstandard. */
const badBytesCodes =
  /^(?:Z_(?:DATA_ERROR|BUF_ERROR|NEED_DICT)$|ERR_(?:BROTLI_DECODER)?_ERROR_FORMAT_|ZSTD_error_(?!memory))/

function isDecompressionError(
  { code, statusCode }: UnknownRecord,
  { body, headers }: FastifyRequest
): boolean {
  // @fastify/compress replaces zlib's code with its own.
  if (code === 'FST_CP_ERR_INVALID_CONTENT') return true
  // Fastify puts a 400 on the error of the stream that it reads the body from. A handler's own zlib error has none.
  const isReadingBody = statusCode === 400 && body === undefined && headers['content-encoding'] !== undefined
  return isReadingBody && badBytesCodes.test(String(code))
}

/** Before 5.5, Fastify passes on the `SyntaxError` of `JSON.parse`, which quotes the body. */
function isOldJsonError(error: UnknownRecord, { body, headers, server }: FastifyRequest): boolean {
  if (error.name !== 'SyntaxError' || error.statusCode !== 400 || !/^5\.[0-4]\./.test(server.version))
    return false
  const isUnparsed = body === undefined && isJsonMediaType(headers['content-type'])
  return isUnparsed && decideDisclosure(error, 400) === 'public'
}

/** Busboy parses forms for @fastify/multipart. Its errors have no code and no class, so only their text tells them. */
const busboyMessages =
  /^(?:Multipart: Boundary not found|Boundary required|The needle cannot .+|(?:\w+ terminated early due to u|U)nexpected end of multipart data)$/

/** A media type whose parameters follow RFC 9110, 5.6.6. */
const wellFormedContentType =
  /^[^;]*(?:;[ \t]*(?:[\w!#$%&'*+.^`|~-]+=(?:[\w!#$%&'*+.^`|~-]+|"(?:[^"\\]|\\.)*")[ \t]*)?)*$/

function explainContentType(contentType = ''): ProblemMessage {
  if (!wellFormedContentType.test(contentType)) return { key: 'malformedContentType', facts: {} }
  const mediaType = truncate(contentType.split(';', 1)[0]?.trim() ?? '', 100)
  return mediaType ? { key: 'unsupportedType', facts: { mediaType } } : { key: 'noContentType', facts: {} }
}
