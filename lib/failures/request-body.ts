import type { FastifyRequest } from 'fastify'
import { disclosureOf } from '../disclosure/disclosure.js'
import { statusProblem } from '../problem/problem.js'
import type { ProblemDetails } from '../problem/problem.js'
import { cut } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import { appOf } from '../scope.js'
import { emptyBodyError, unreadableBodyError } from '../validation/request-errors.js'
import { validationProblem } from '../validation/validation-problem.js'

const notJson = 'The request body is not valid JSON in UTF-8.'

/** The problem for an error of a body parser's. */
export function bodyProblem(error: UnknownRecord, request: FastifyRequest): ProblemDetails | undefined {
  const unreadable = (message: string): ProblemDetails =>
    validationProblem(request, { errors: [unreadableBodyError(request, message)], status: 400 })

  switch (error.code) {
    case 'FST_ERR_CTP_EMPTY_JSON_BODY':
    case 'FST_ERR_ROUTE_MISSING_CONTENT':
      return validationProblem(request, { errors: [emptyBodyError(request)], status: 400 })
    case 'FST_ERR_CTP_INVALID_JSON_BODY':
      return unreadable(notJson)
    case 'FST_ERR_CTP_INVALID_CONTENT_LENGTH':
      // Node checks the length of a plain body itself. Fastify 5.12.0 miscounts bytes that are not UTF-8.
      return unreadable(
        isPlainJson(request)
          ? notJson
          : 'The request body does not have the length that Content-Length gives.'
      )
    case 'FST_ERR_CTP_BODY_TOO_LARGE':
      return statusProblem(
        413,
        `The request body is larger than the limit of ${appOf(request.server).routes.bodyLimitOf(request)} bytes.`
      )
    case 'FST_ERR_CTP_INVALID_MEDIA_TYPE':
      return statusProblem(415, unsupportedType(request.headers['content-type']))
    default:
      if (isOldJsonError(error, request)) return unreadable(notJson)
      return isMultipartError(error, request)
        ? unreadable('The request body is not a valid multipart form.')
        : undefined
  }
}

/** Before 5.5, Fastify passes on V8's error, which quotes the body. */
function isOldJsonError(error: UnknownRecord, { body, headers, server }: FastifyRequest): boolean {
  if (error.name !== 'SyntaxError' || error.statusCode !== 400 || !/^5\.[0-4]\./.test(server.version))
    return false
  const isUnparsed = body === undefined && /^application\/json/i.test(headers['content-type'] ?? '')
  return isUnparsed && disclosureOf(error, 400) === 'public'
}

/** Busboy's errors have neither a code nor a class. */
function isMultipartError({ message }: UnknownRecord, { headers }: FastifyRequest): boolean {
  return (
    /^multipart\//i.test(headers['content-type'] ?? '') &&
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

function unsupportedType(contentType = ''): string {
  if (!parameters.test(contentType)) return 'The Content-Type header is malformed.'
  const mediaType = contentType.split(';', 1)[0]?.trim()
  return mediaType
    ? `The media type ${cut(mediaType, 100)} is not supported.`
    : 'The request has no Content-Type header.'
}
