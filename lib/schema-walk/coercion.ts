// Corrects the findings of a visit in which coercion took part, so that they are about the value as it was sent.
// In both functions, the visit's findings are those from index `start` on.
import { isContainer } from '../data/size.js'
import type { Node, Walk } from './interfaces.js'
import type { Place } from './place.js'

/** Coercion inside a union or a condition can make a scalar fail that is valid as it was sent. Its findings are dropped. */
export function spareIfValidAsSent(node: Node, place: Place, start: number, walk: Walk): void {
  if (walk.mode.asSent || walk.mode.isText || place.sent === undefined || isContainer(place.sent)) return
  const findings = walk.withdraw(start)
  if (!walk.passesAsSent(node, place)) for (const finding of findings) walk.keep(finding)
}

/**
 * Coercion has wrapped a value in a list, or taken it out of one. A finding about `tags[0]` would be false where the
 * client sent `"tags": "x"`, so the finding goes to `tags`.
 */
export function blameSentShape(place: Place, start: number, walk: Walk): void {
  if (place.sent === undefined || walk.findings.slice(start).every((finding) => finding.place === place))
    return
  const findings = walk.withdraw(start)
  const isList = Array.isArray(place.value)
  // In a query, a single value is the usual way to send a list of one, so its type is not what is wrong.
  if (isList && walk.mode.isText) for (const finding of findings) walk.keep({ ...finding, place })
  else walk.report(place, { keyword: 'type', params: { type: isList ? 'array' : 'object' } })
}
