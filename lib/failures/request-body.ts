import type { FastifyRequest } from 'fastify'
import { disclosureOf } from '../disclosure/disclosure.js'
import { defaults, say, tell } from '../messages/index.js'
import type { FieldMessage, ProblemMessage } from '../messages/index.js'
import { cut } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import { appOf } from '../scope.js'
import type { Failure } from '../send/prepare.js'
import { ownProblem } from '../send/translate.js'
import { isForm } from '../validation/form.js'
import { validationProblem } from '../validation/validation-problem.js'
import { bodyError } from '../validation/wording.js'

const saidKey = Symbol.for('fastify-problem-details.unreadableBody')

type Unreadable = FieldMessage | Extract<ProblemMessage, { key: 'unsupportedCharset' }>

/** For `jsonBodyPlugin`. It has the status and code of Fastify's own error, which an app's handler may go by. */
export function unreadableBody(said: Unreadable): Error {
  const [message, statusCode, code] =
    said.key === 'unsupportedCharset'
      ? [tell(defaults, said), 415, 'FST_ERR_CTP_INVALID_MEDIA_TYPE']
      : [say(defaults, said, { part: 'body', path: [] }), 400, 'FST_ERR_CTP_INVALID_JSON_BODY']
  return Object.assign(new Error(message), { statusCode, code, [saidKey]: said })
}

/** The failure for an error of a body parser's. */
export function bodyFailure(error: UnknownRecord, request: FastifyRequest): Failure | undefined {
  if (error.code === 'FST_ERR_CTP_BODY_TOO_LARGE') {
    return ownProblem(413, {
      key: 'bodyTooLarge',
      facts: { bytes: appOf(request.server).routes.bodyLimitOf(request) }
    })
  }
  const key = reasonFor(error, request)
  const said = (error as { [saidKey]?: Unreadable })[saidKey] ?? (key && { key, facts: {} })
  if (said?.key === 'unsupportedCharset') return ownProblem(415, said)
  if (error.code === 'FST_ERR_CTP_INVALID_MEDIA_TYPE')
    return ownProblem(415, unsupportedType(request.headers['content-type']))
  if (!said) return undefined

  const errors = [bodyError(request, said.key.startsWith('empty') ? 'emptyBody' : 'malformedBody', said)]
  return { problem: validationProblem(request, { errors, status: 400 }) }
}

function reasonFor(
  error: UnknownRecord,
  request: FastifyRequest
):
  | 'emptyBody'
  | 'emptyJsonBody'
  | 'badCompression'
  | 'malformedJson'
  | 'wrongLength'
  | 'malformedForm'
  | undefined {
  switch (error.code) {
    case 'FST_ERR_CTP_EMPTY_JSON_BODY':
      return expectsBody(request) ? 'emptyBody' : 'emptyJsonBody'
    case 'FST_ERR_ROUTE_MISSING_CONTENT':
      return 'emptyBody'
    case 'FST_ERR_CTP_INVALID_JSON_BODY':
      return 'malformedJson'
    case 'FST_ERR_CTP_INVALID_CONTENT_LENGTH':
      // Node checks the length of a plain body itself. An older Fastify miscounts bytes that are not UTF-8.
      return isPlainJson(request) ? 'malformedJson' : 'wrongLength'
    default:
      if (isDecompressionError(error, request)) return 'badCompression'
      if (isOldJsonError(error, request)) return 'malformedJson'
      return isMultipartError(error, request) ? 'malformedForm' : undefined
  }
}

function expectsBody({ method, routeOptions }: FastifyRequest): boolean {
  return routeOptions.schema?.body !== undefined || !['DELETE', 'OPTIONS'].includes(method)
}

/** zlib's codes for bytes that it cannot read, in gzip or deflate, Brotli and Zstandard. */
const badBytes =
  /^(?:Z_(?:DATA_ERROR|BUF_ERROR|NEED_DICT)$|ERR_(?:BROTLI_DECODER)?_ERROR_FORMAT_|ZSTD_error_(?!memory))/

/** Fastify gives a 400 to the error of the stream that it reads the body from. A handler's own zlib error has none. */
function isDecompressionError(
  { code, statusCode }: UnknownRecord,
  { body, headers }: FastifyRequest
): boolean {
  const isReadingBody = statusCode === 400 && body === undefined && headers['content-encoding'] !== undefined
  // @fastify/compress replaces zlib's code with its own.
  return code === 'FST_CP_ERR_INVALID_CONTENT' || (isReadingBody && badBytes.test(String(code)))
}

/** Before 5.5, Fastify passes on V8's error, which quotes the body. */
function isOldJsonError(error: UnknownRecord, { body, headers, server }: FastifyRequest): boolean {
  if (error.name !== 'SyntaxError' || error.statusCode !== 400 || !/^5\.[0-4]\./.test(server.version))
    return false
  const isUnparsed = body === undefined && /^application\/json/i.test(headers['content-type'] ?? '')
  return isUnparsed && disclosureOf(error, 400) === 'public'
}

/** Busboy's errors have neither a code nor a class. */
function isMultipartError({ message }: UnknownRecord, request: FastifyRequest): boolean {
  return (
    isForm(request) &&
    /^(?:Multipart: Boundary not found|Boundary required|The needle cannot .+|(?:\w+ terminated early due to u|U)nexpected end of multipart data)$/.test(
      String(message)
    )
  )
}

function isPlainJson({ headers }: FastifyRequest): boolean {
  return /^[^;]*json/i.test(headers['content-type'] ?? '') && headers['content-encoding'] === undefined
}

/** RFC 9110, 5.6.6. */
const parameters =
  /^[^;]*(?:;[ \t]*(?:[\w!#$%&'*+.^`|~-]+=(?:[\w!#$%&'*+.^`|~-]+|"(?:[^"\\]|\\.)*")[ \t]*)?)*$/

function unsupportedType(contentType = ''): ProblemMessage {
  if (!parameters.test(contentType)) return { key: 'malformedContentType', facts: {} }
  const mediaType = cut(contentType.split(';', 1)[0]?.trim() ?? '', 100)
  return mediaType ? { key: 'unsupportedType', facts: { mediaType } } : { key: 'noContentType', facts: {} }
}
