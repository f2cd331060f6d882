// What differs between the Fastify versions that the tests run on.
import Fastify from 'fastify'

const [major, minor] = Fastify().version.split('.').map(Number)

export const since = (wantedMajor, wantedMinor) =>
  major > wantedMajor || (major === wantedMajor && minor >= wantedMinor)

export const routerOptions = (options) => (since(5, 5) ? { routerOptions: options } : options)

export const requestLogging = (disableRequestLogging) =>
  Fastify.LogController
    ? { logController: new Fastify.LogController({ disableRequestLogging }) }
    : { disableRequestLogging }

/** Test options for what an older Fastify cannot do. */
export const needs = (wantedMajor, wantedMinor) => ({
  skip: !since(wantedMajor, wantedMinor) && `needs Fastify ${wantedMajor}.${wantedMinor}`
})
