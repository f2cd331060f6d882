import type { FastifyReply } from 'fastify'
import { statusProblem } from '../problem/problem.js'
import { isLocalUrl } from '../problem/values.js'
import { sendProblem } from '../send/send.js'
import { urlOfRoute } from './named-routes.js'
import type { RouteParams } from './named-routes.js'

export type Location = string | URL | undefined

/** Leaves `%` alone, so that a location that is encoded already stays as it is. */
function encodeLocation(location: string): string {
  return location.toWellFormed().replace(/[^\x21-\x7e]+/g, encodeURIComponent)
}

function sendWithLocation(
  reply: FastifyReply,
  status: number,
  location: Location,
  body?: unknown
): FastifyReply {
  if (location !== undefined && location !== null) reply.header('location', encodeLocation(String(location)))
  return reply.code(status).send(body)
}

function redirectLocally(reply: FastifyReply, status: number, url: unknown): FastifyReply {
  if (isLocalUrl(url)) return sendWithLocation(reply, status, url)
  return sendProblem(reply.removeHeader('location'), {
    problem: statusProblem(400, 'The URL to redirect to is not local.')
  })
}

export const successHelpers = {
  ok(this: FastifyReply, body?: unknown): FastifyReply {
    return this.code(200).send(body)
  },
  created(this: FastifyReply, location: Location, body?: unknown): FastifyReply {
    return sendWithLocation(this, 201, location, body)
  },
  accepted(this: FastifyReply, location?: Location, body?: unknown): FastifyReply {
    return sendWithLocation(this, 202, location, body)
  },
  createdAtRoute(this: FastifyReply, name: string, params: RouteParams, body?: unknown): FastifyReply {
    return sendWithLocation(this, 201, urlOfRoute(this.server, name, params), body)
  },
  acceptedAtRoute(this: FastifyReply, name: string, params: RouteParams, body?: unknown): FastifyReply {
    return sendWithLocation(this, 202, urlOfRoute(this.server, name, params), body)
  },
  noContent(this: FastifyReply): FastifyReply {
    return this.code(204).send()
  },
  notModified(this: FastifyReply): FastifyReply {
    return this.code(304).send()
  },
  localRedirect(this: FastifyReply, url: string): FastifyReply {
    return redirectLocally(this, 302, url)
  },
  localRedirectPermanent(this: FastifyReply, url: string): FastifyReply {
    return redirectLocally(this, 301, url)
  }
}
