// Reads Zod's issues as fastify-type-provider-zod hands them on, reshaped to look like AJV's errors.
import { getValueAt } from '../data/paths.js'
import { asRecord } from '../data/values.js'
import { maxDepth, readListedPath, resolveSteps } from './issue-paths.js'
import type { Issue, Reader } from './reader.js'
import { zodReader } from './zod.js'

const brand = Symbol.for('ZodFastifySchemaValidationError')

export const zodProviderReader: Reader = {
  recognises: (entry) => brand in entry,

  readPath({ params, instancePath }, data) {
    const { issue } = asRecord(params)
    if (issue) return readListedPath(asRecord(issue))
    return resolveSteps(data, splitPath(data, String(instancePath)))
  },

  readText: (issue) => zodReader.readText(restoreIssue(issue)),
  translate: (issue, text) => zodReader.translate(restoreIssue(issue), text)
}

/** The provider for Zod 3 keeps the whole issue under `params.issue`. That for Zod 4 makes its members the params. */
function restoreIssue(issue: Issue): Issue {
  const { keyword: code, message } = issue.entry
  const params = asRecord(issue.entry.params)
  return { ...issue, entry: { ...params, ...asRecord(params.issue), code, message } }
}

/** A name that holds a `/` is looked for only up to this many pieces, and this many characters. */
const nameLimits = { pieces: 16, length: 256 }

/**
 * The provider joins a path's names with `/` and escapes nothing. Only the data can say whether a `/` is part of a
 * name.
 */
function splitPath(data: unknown, joined: string): string[] {
  const pieces = joined === '/' ? [] : joined.split('/', 2 * maxDepth).slice(1)
  const steps: string[] = []
  let holder = data
  while (pieces.length > 0) {
    const step = pieces.splice(0, countPiecesOfName(asRecord(holder), pieces)).join('/')
    steps.push(step)
    holder = getValueAt(holder, [step])
  }
  return steps
}

function countPiecesOfName(holder: object, pieces: string[]): number {
  let name = pieces[0] as string
  for (let count = 1; count <= nameLimits.pieces && name.length <= nameLimits.length; count++) {
    if (Object.hasOwn(holder, name)) return count
    if (count === pieces.length) break
    name += `/${pieces[count]}`
  }
  return 1
}
