import type { FastifyRequest } from 'fastify'
import { disclosureOf } from '../disclosure/disclosure.js'
import { statusProblem } from '../problem/problem.js'
import type { ProblemDetails } from '../problem/problem.js'
import { cut } from '../problem/values.js'
import type { UnknownRecord } from '../problem/values.js'
import { appOf } from '../scope.js'
import { isForm } from '../validation/form.js'
import { validationProblem } from '../validation/validation-problem.js'
import { bodyError } from '../validation/wording.js'

/** The problem for an error of a body parser's. */
export function bodyProblem(error: UnknownRecord, request: FastifyRequest): ProblemDetails | undefined {
  const unreadable = (
    key: 'emptyBody' | 'malformedJson' | 'wrongLength' | 'malformedForm'
  ): ProblemDetails => {
    const keyword = key === 'emptyBody' ? key : 'malformedBody'
    return validationProblem(request, {
      errors: [bodyError(request, keyword, { key, facts: {} })],
      status: 400
    })
  }

  switch (error.code) {
    case 'FST_ERR_CTP_EMPTY_JSON_BODY':
    case 'FST_ERR_ROUTE_MISSING_CONTENT':
      return unreadable('emptyBody')
    case 'FST_ERR_CTP_INVALID_JSON_BODY':
      return unreadable('malformedJson')
    case 'FST_ERR_CTP_INVALID_CONTENT_LENGTH':
      // Node checks the length of a plain body itself. An older Fastify miscounts bytes that are not UTF-8.
      return unreadable(isPlainJson(request) ? 'malformedJson' : 'wrongLength')
    case 'FST_ERR_CTP_BODY_TOO_LARGE':
      return statusProblem(
        413,
        `The request body is larger than the limit of ${appOf(request.server).routes.bodyLimitOf(request)} bytes.`
      )
    case 'FST_ERR_CTP_INVALID_MEDIA_TYPE':
      return statusProblem(415, unsupportedType(request.headers['content-type']))
    default:
      if (isOldJsonError(error, request)) return unreadable('malformedJson')
      return isMultipartError(error, request) ? unreadable('malformedForm') : undefined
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

function unsupportedType(contentType = ''): string {
  if (!parameters.test(contentType)) return 'The Content-Type header is malformed.'
  const mediaType = contentType.split(';', 1)[0]?.trim()
  return mediaType
    ? `The media type ${cut(mediaType, 100)} is not supported.`
    : 'The request has no Content-Type header.'
}
