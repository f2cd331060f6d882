// Builds the `exception` member that the `exposeErrors` option adds to a problem.
import { readFileSync, statSync } from 'node:fs'
import { isAbsolute } from 'node:path'
import { fileURLToPath } from 'node:url'
import { asText, isRecord, truncate } from '../data/values.js'
import { isAppFrame } from '../problem/exception.js'
import type { Exception, SourceLine, StackFrame } from '../problem/exception.js'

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

interface Budget {
  seen: Set<unknown>
  /** How many more frames may get their source lines. */
  sources: number
}

/** Reads only names, messages and stacks, because an error's other members can hold a request's headers or body. */
export function describeException(
  error: unknown,
  budget: Budget = { seen: new Set(), sources: limits.sources },
  depth = 1
): Exception {
  budget.seen.add(error)
  if (!isRecord(error)) {
    const isPrimitive = Object(error) !== error
    return {
      name: 'NonError',
      message: truncate(isPrimitive ? String(error) : '', limits.message),
      stack: []
    }
  }

  const message = asText(error.message) ?? ''
  const exception: Exception = {
    name: truncate(asText(error.name) ?? 'NonError', limits.line),
    message: truncate(message, limits.message),
    stack: parseStack(asText(error.stack) ?? '', message, budget)
  }
  const hasRoomFor = (inner: unknown): boolean =>
    inner !== undefined && depth < limits.depth && budget.seen.size < limits.errors && !budget.seen.has(inner)

  if (hasRoomFor(error.cause)) exception.cause = describeException(error.cause, budget, depth + 1)
  if (error instanceof AggregateError && Array.isArray(error.errors)) {
    exception.errors = []
    for (const inner of error.errors.slice(0, limits.errors)) {
      if (hasRoomFor(inner)) exception.errors.push(describeException(inner, budget, depth + 1))
    }
  }
  return exception
}

function parseStack(stack: string, message: string, budget: Budget): StackFrame[] {
  // The message can hold a user's text, with lines that look like frames and name any file. So only what follows
  // the message is parsed. If the end of the message cannot be found, no source file is read.
  const start = stack.indexOf(`${message}\n    at `)
  const lines = stack.slice(start < 0 ? 0 : start + message.length).split('\n', 200)
  const frames = lines.flatMap((line) => parseFrame(line) ?? []).slice(0, limits.frames)
  if (start < 0 || stack.slice(0, start).includes('\n')) return frames

  for (const frame of frames.filter(isAppFrame).slice(0, Math.min(3, budget.sources))) {
    budget.sources--
    const source = readSourceAround(frame)
    if (source) frame.source = source
  }
  return frames
}

function parseFrame(text: string): StackFrame | undefined {
  const match = text.length < 1000 && /^ {4}at (?:async )?(?:(.+?) \()?(.+):(\d+):(\d+)\)?$/.exec(text)
  if (!match) return undefined
  const [, name = '<anonymous>', file = '', line, column] = match
  return { function: name, file: toFilePath(file), line: Number(line), column: Number(column) }
}

function toFilePath(file: string): string {
  try {
    return file.startsWith('file:') ? fileURLToPath(file) : file
  } catch {
    return file
  }
}

function readSourceAround({ file, line }: StackFrame): SourceLine[] | undefined {
  try {
    if (!isAbsolute(file) || !/\.[cm]?[jt]sx?$/.test(file) || statSync(file).size > limits.file)
      return undefined
    const first = Math.max(1, line - limits.context)
    return readFileSync(file, 'utf8')
      .split(/\r?\n/)
      .slice(first - 1, line + limits.context)
      .map((text, index) => ({ line: first + index, text: truncate(text, limits.line) }))
  } catch {
    // A bundled or deleted file has no source to show.
    return undefined
  }
}
