import type { FastifyInstance, FastifyReply } from 'fastify'
import { replyPrototypeOf, scopesWithin } from '../fastify-internals.js'
import { errorHelper, errorStatuses, validationProblemHelper } from './error-helpers.js'
import { rememberRoute } from './named-routes.js'
import { successHelpers } from './success-helpers.js'

type Helper = (this: FastifyReply, ...given: never[]) => FastifyReply

const errorHelpers = Object.entries(errorStatuses).map(
  ([name, status]) => [name, errorHelper(status)] as const
)

const helpers: Record<string, Helper> = {
  ...successHelpers,
  ...Object.fromEntries(errorHelpers),
  problem: errorHelper(),
  validationProblem: validationProblemHelper
}

/** The scope's replies inherit the helpers, so `decorateReply` stays free to take any of their names, at any time. */
export function addReplyHelpers(fastify: FastifyInstance): void {
  const prototype = replyPrototypeOf(fastify)
  const inherited = Object.getPrototypeOf(prototype) as object
  const layer = Object.create(inherited, Object.getOwnPropertyDescriptors(helpers)) as Record<string, Helper>
  Object.setPrototypeOf(prototype, layer)

  fastify.addHook('onRoute', rememberRoute)
  fastify.addHook('onReady', (done) => {
    // `for…in` also makes V8 optimize the layer as a prototype. Else every use of every reply would be slower.
    for (const name in layer) if (name in inherited) delete layer[name]
    for (const scope of scopesWithin(fastify)) shareWithSensible(replyPrototypeOf(scope), scope === fastify)
    done()
  })
}

/** @fastify/sensible's helpers take one string. They keep those calls, and ours get the rest. */
function shareWithSensible(prototype: object, takesInherited: boolean): void {
  for (const [name, ours] of errorHelpers) {
    if (!takesInherited && !Object.hasOwn(prototype, name)) continue
    const theirs = functionIn(prototype, name)
    if (theirs?.name !== `sensible${name.charAt(0).toUpperCase()}${name.slice(1)}`) continue

    const shared: Helper = function (...given) {
      const [first, second] = given as unknown[]
      const isTheirs = second === undefined && (first === undefined || typeof first === 'string')
      return (isTheirs ? theirs : ours).apply(this, given)
    }
    Object.defineProperty(prototype, name, {
      value: Object.defineProperty(shared, 'name', { value: theirs.name }),
      writable: true,
      configurable: true,
      enumerable: true
    })
  }
}

/** Without calling a getter, which expects a reply. */
function functionIn(owner: object, name: string): Helper | undefined {
  const own = Object.getOwnPropertyDescriptor(owner, name)
  return own ? (own.value as Helper | undefined) : functionIn(Object.getPrototypeOf(owner) as object, name)
}
