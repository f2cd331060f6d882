// Puts the helpers on a scope's replies, beside the app's own decorators and those of @fastify/sensible.
import type { FastifyInstance, FastifyReply } from 'fastify'
import { getReplyPrototype, listScopes } from '../fastify-internals.js'
import {
  createErrorHelper,
  errorStatuses,
  toProblemHelper,
  validationProblemHelper
} from './error-helpers.js'
import { rememberRoute } from './named-routes.js'
import { successHelpers } from './success-helpers.js'

type Helper = (this: FastifyReply, ...given: never[]) => unknown

const errorHelpers = Object.entries(errorStatuses).map(
  ([name, status]) => [name, createErrorHelper(status)] as const
)

const helpers: Record<string, Helper> = {
  ...successHelpers,
  ...Object.fromEntries(errorHelpers),
  problem: createErrorHelper(),
  validationProblem: validationProblemHelper,
  toProblem: toProblemHelper
}

/**
 * The helpers go into a layer of their own in the replies' prototype chain. `decorateReply` would take their names
 * for good, whereas now the app can still decorate any of them.
 */
export function addReplyHelpers(fastify: FastifyInstance): void {
  const prototype = getReplyPrototype(fastify)
  const inherited = Object.getPrototypeOf(prototype) as object
  const layer = Object.create(inherited, Object.getOwnPropertyDescriptors(helpers)) as Record<string, Helper>
  Object.setPrototypeOf(prototype, layer)

  fastify.addHook('onRoute', rememberRoute)
  fastify.addHook('onReady', (done) => {
    // A decorator of a parent scope wins over a helper. The `for…in` also makes V8 optimize the layer as a
    // prototype, without which every reply is slower.
    for (const name in layer) if (name in inherited) delete layer[name]
    for (const scope of listScopes(fastify)) shareWithSensible(getReplyPrototype(scope), scope === fastify)
    done()
  })
}

/**
 * @fastify/sensible's helpers take one string or nothing. Where it has a helper's name, it keeps those calls, and
 * ours gets all others.
 */
function shareWithSensible(prototype: object, takesInherited: boolean): void {
  for (const [name, ours] of errorHelpers) {
    if (!takesInherited && !Object.hasOwn(prototype, name)) continue
    const theirs = findMethod(prototype, name)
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

/** Looks a method up without calling a getter, which would expect a real reply as its `this`. */
function findMethod(owner: object, name: string): Helper | undefined {
  const own = Object.getOwnPropertyDescriptor(owner, name)
  return own ? (own.value as Helper | undefined) : findMethod(Object.getPrototypeOf(owner) as object, name)
}
