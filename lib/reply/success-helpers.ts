// The helpers that send a success or a redirect.
import type { FastifyReply } from 'fastify'
import { isLocalUrl } from '../data/values.js'
import { dropLateReply, hasRequestFailed, sendProblem } from '../lifecycle/send-problem.js'
import { getFieldErrorList } from '../problem/field-errors.js'
import type { ValidationErrorsLike } from '../problem/field-errors.js'
import { createPluginFailure } from '../send/translate.js'
import { buildRouteUrl } from './named-routes.js'

export type Location = string | number | URL | undefined

const redirectStatuses = [301, 302, 303, 307, 308] as const
export type RedirectStatus = (typeof redirectStatuses)[number]

function checkRedirectStatus(status: RedirectStatus): RedirectStatus {
  if (redirectStatuses.includes(status)) return status
  throw new TypeError(`The status of a redirect must be one of ${redirectStatuses.join(', ')}.`)
}

/** Leaves `%` alone, so that a location that is encoded already stays as it is. */
function encodeLocation(location: unknown): string {
  if (typeof location !== 'string' && !Number.isFinite(location) && !(location instanceof URL)) {
    throw new TypeError(
      `A location must be a string or a URL, and this one is of the type ${typeof location}. To send a body without a Location, pass undefined first.`
    )
  }
  return String(location)
    .toWellFormed()
    .replace(/[^\x21-\x7e]+/g, encodeURIComponent)
}

function respond(reply: FastifyReply, status: number, location?: Location, body?: unknown): FastifyReply {
  if (hasRequestFailed(reply)) return dropLateReply(reply)
  if (location !== undefined && location !== null) reply.header('location', encodeLocation(location))
  // The helper says that the request succeeded, so here field errors are data.
  const isFieldErrors = getFieldErrorList(body) && !(body instanceof Error)
  return reply.code(status).send(isFieldErrors ? (body as ValidationErrorsLike).toJSON() : body)
}

function redirectLocally(reply: FastifyReply, status: number, url: unknown): FastifyReply {
  if (isLocalUrl(url)) return respond(reply, status, url)
  return sendProblem(reply.removeHeader('location'), createPluginFailure(400, { key: 'notLocal', facts: {} }))
}

export const successHelpers = {
  ok(this: FastifyReply, body?: unknown): FastifyReply {
    return respond(this, 200, undefined, body)
  },
  created(this: FastifyReply, location?: Location, body?: unknown): FastifyReply {
    return respond(this, 201, location, body)
  },
  accepted(this: FastifyReply, location?: Location, body?: unknown): FastifyReply {
    return respond(this, 202, location, body)
  },
  createdAtRoute(this: FastifyReply, name: string, params: object, body?: unknown): FastifyReply {
    return respond(this, 201, buildRouteUrl(this.server, name, params), body)
  },
  acceptedAtRoute(this: FastifyReply, name: string, params: object, body?: unknown): FastifyReply {
    return respond(this, 202, buildRouteUrl(this.server, name, params), body)
  },
  noContent(this: FastifyReply): FastifyReply {
    return respond(this, 204)
  },
  notModified(this: FastifyReply): FastifyReply {
    return respond(this, 304)
  },
  localRedirect(this: FastifyReply, url: string, status: RedirectStatus = 302): FastifyReply {
    return redirectLocally(this, checkRedirectStatus(status), url)
  },
  localRedirectPermanent(this: FastifyReply, url: string): FastifyReply {
    return redirectLocally(this, 301, url)
  },
  redirectToRoute(
    this: FastifyReply,
    name: string,
    params?: object,
    status: RedirectStatus = 302
  ): FastifyReply {
    return respond(this, checkRedirectStatus(status), buildRouteUrl(this.server, name, params))
  }
}
