// What each source of problems (a helper, a thrown value, a missed route, a sent body) hands to the sender.
import type { AnyProblemType } from './define-problem.js'
import type { ProblemDetails } from './problem.js'

/** The error behind a problem. It is an object of its own because `undefined` can be thrown too. */
export interface Cause {
  error: unknown
  /**
   * Overrides the rule that a 4xx is the client's doing and a 5xx the server's. `server`: the error is logged in
   * full even with a 4xx. `request`: the error only says that the request was bad, so its stack is of no use.
   */
  blame?: 'request' | 'server' | undefined
}

export interface Failure {
  /** A new object, which the sender may edit. */
  problem: ProblemDetails
  /** Set where the plugin wrote the `detail`: the message that a locale can put into its own language. */
  detailMessage?: { key: string; facts: object } | undefined
  cause?: Cause | undefined
  /** The declared problem that made it, if one did. */
  problemType?: AnyProblemType | undefined
  /** The `headers` of a thrown error or of a helper's options. They have not been checked. */
  headers?: unknown
  /** The headers of another server's response. The app's error handler may have had Fastify copy them to the reply. */
  upstreamHeaders?: Record<string, string>
  /** The handler was interrupted, so the reply may still have headers for the body that it meant to send. */
  wasThrown?: boolean
}
