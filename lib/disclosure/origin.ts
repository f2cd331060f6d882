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

const builtInClass = /^(?:Object|(?:Aggregate|Eval|Range|Reference|Syntax|Type|URI)?Error)$/

/** Whether the error has an HTTP status, and a class that somebody wrote for errors of its kind. */
export function hasStatusAndClass(error: UnknownRecord): boolean {
  const { statusCode, status, constructor } = error
  return (
    (statusCode ?? status) !== undefined &&
    typeof constructor === 'function' &&
    !builtInClass.test(constructor.name)
  )
}
