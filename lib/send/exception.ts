import { readFileSync, statSync } from 'node:fs'
import { isAbsolute } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { Exception, SourceLine, StackFrame } from '../problem/exception.js'
import { isOwnFrame } from '../problem/exception.js'
import { cut, isRecord, textOf } from '../problem/values.js'

const limits = {
  errors: 10,
  depth: 5,
  message: 2000,
  frames: 25,
  sources: 8,
  line: 200,
  context: 3,
  file: 2 ** 21
}

interface Allowance {
  seen: Set<unknown>
  sources: number
}

/** Only names, messages and stacks are read. An error's other members can hold a request's headers or body. */
export function describeException(
  error: unknown,
  allowance: Allowance = { seen: new Set(), sources: limits.sources },
  depth = 1
): Exception {
  allowance.seen.add(error)
  if (!isRecord(error)) {
    const isPrimitive = Object(error) !== error
    return { name: 'NonError', message: cut(isPrimitive ? String(error) : '', limits.message), stack: [] }
  }

  const message = textOf(error.message) ?? ''
  const exception: Exception = {
    name: cut(textOf(error.name) ?? 'NonError', limits.line),
    message: cut(message, limits.message),
    stack: framesOf(textOf(error.stack) ?? '', message, allowance)
  }
  const hasRoomFor = (inner: unknown): boolean =>
    inner !== undefined &&
    depth < limits.depth &&
    allowance.seen.size < limits.errors &&
    !allowance.seen.has(inner)

  if (hasRoomFor(error.cause)) exception.cause = describeException(error.cause, allowance, depth + 1)
  if (error instanceof AggregateError && Array.isArray(error.errors)) {
    exception.errors = []
    for (const inner of error.errors.slice(0, limits.errors)) {
      if (hasRoomFor(inner)) exception.errors.push(describeException(inner, allowance, depth + 1))
    }
  }
  return exception
}

function framesOf(stack: string, message: string, allowance: Allowance): StackFrame[] {
  // A message can hold a user's text, and so lines that look like frames and name any file. Only what follows
  // the message is trusted, and where its end cannot be found, no file is read.
  const start = stack.indexOf(`${message}\n    at `)
  const lines = stack.slice(start < 0 ? 0 : start + message.length).split('\n', 200)
  const frames = lines.flatMap((line) => parseFrame(line) ?? []).slice(0, limits.frames)
  if (start < 0 || stack.slice(0, start).includes('\n')) return frames

  for (const frame of frames.filter(isOwnFrame).slice(0, Math.min(3, allowance.sources))) {
    allowance.sources--
    const source = sourceAround(frame)
    if (source) frame.source = source
  }
  return frames
}

function parseFrame(text: string): StackFrame | undefined {
  const match = text.length < 1000 && /^ {4}at (?:async )?(?:(.+?) \()?(.+):(\d+):(\d+)\)?$/.exec(text)
  if (!match) return undefined
  const [, name = '<anonymous>', file = '', line, column] = match
  return { function: name, file: pathOf(file), line: Number(line), column: Number(column) }
}

function pathOf(file: string): string {
  try {
    return file.startsWith('file:') ? fileURLToPath(file) : file
  } catch {
    return file
  }
}

function sourceAround({ file, line }: StackFrame): SourceLine[] | undefined {
  try {
    if (!isAbsolute(file) || !/\.[cm]?[jt]sx?$/.test(file) || statSync(file).size > limits.file)
      return undefined
    const first = Math.max(1, line - limits.context)
    return readFileSync(file, 'utf8')
      .split(/\r?\n/)
      .slice(first - 1, line + limits.context)
      .map((text, index) => ({ line: first + index, text: cut(text, limits.line) }))
  } catch {
    // A bundled or deleted file has no source to show.
    return undefined
  }
}
