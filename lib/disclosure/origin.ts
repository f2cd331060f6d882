// Where an error comes from: the file that created it, and the classes that it belongs to.
import { asText } from '../data/values.js'
import type { UnknownRecord } from '../data/values.js'

/** The file in which the error was created, from the first stack frame that has one. */
export function findOriginFile({ stack, message }: UnknownRecord): string {
  if (typeof stack !== 'string') return ''
  // The frames start after the message, which can hold a user's text with lines that look like frames.
  const text = asText(message) ?? ''
  const start = stack.indexOf(text)
  const frames = stack.slice(start < 0 ? 0 : start + text.length).split('\n    at ', 4)
  const frame = frames.slice(1).find((line) => /:\d+:\d+\)?$/m.test(line)) ?? ''
  return frame.slice(frame.indexOf('(') + 1).replaceAll('\\', '/')
}

interface ErrorClass {
  name: string
  prototype?: object
}

const maxClasses = 7

/** The error's class, and the classes that it extends. */
export function listClasses(error: UnknownRecord): ErrorClass[] {
  const classes: ErrorClass[] = []
  let current: unknown = error.constructor
  for (
    ;
    typeof current === 'function' && classes.length < maxClasses;
    current = Object.getPrototypeOf(current)
  )
    classes.push(current)
  return classes
}

/**
 * Whether the error's class was written to carry an HTTP status. The error itself cannot tell, because Fastify
 * and other plugins put a `statusCode` on any error that they catch. So this reads the class's source.
 */
export function hasStatusInClass(error: UnknownRecord): boolean {
  return listClasses(error).some(
    (errorClass) =>
      ['statusCode', 'status'].some((name) => Object.hasOwn(errorClass.prototype ?? {}, name)) ||
      /\bstatus(?:Code)?\b/.test(Function.prototype.toString.call(errorClass))
  )
}
